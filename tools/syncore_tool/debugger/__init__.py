"""Runs a program under GDB.

QEMU's own GDB server knows only CPUs. So GDB talks to us, and we talk to QEMU and show GDB the
kernel's threads instead. GDB's own `info threads`, `thread N`, `next` and `run` then just work.

    GDB, with tools/gdb/  <->  server.py -> control.py -> threads.py -> guest.py  <->  QEMU
"""
