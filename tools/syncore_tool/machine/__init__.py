"""Boots what was built in QEMU, and makes sense of what it says."""
