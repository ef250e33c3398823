"""From source files to a kernel, user programs and a disk."""
