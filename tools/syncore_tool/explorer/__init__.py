"""The host's half of the schedule explorer; the kernel's half is in kern/explore/."""
