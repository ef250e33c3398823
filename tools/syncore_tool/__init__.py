"""The host's side of syncore: builds it, boots it in QEMU and reads what it says."""

VERSION = "1.1.0"
