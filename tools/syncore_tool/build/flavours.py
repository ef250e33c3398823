"""Which files go into each flavour of the build, and with which flags."""
from __future__ import annotations

# Without statement frontiers, GDB steps through inlined calls more nearly as they are written.
FLAVOURS = {
    "plain": ["-O2"],
    "debug": ["-Og", "-DOBSERVE", "-fno-inline", "-gno-statement-frontiers"],
    "explore": ["-O2", "-DOBSERVE", "-DEXPLORE", "-fno-optimize-sibling-calls"],
}

# For the kernel's side of the plain flavour. Arguments go in registers, which GDB could not do when
# it calls a function. An emulator gains nothing from padding, from reordering, or from splitting an
# instruction in two as gcc's peephole pass does. A frame is made first, so that a fault finds it.
PLAIN_KERNEL = """
    -mregparm=3 -mtune=generic -fno-align-loops -fno-align-jumps
    -fno-schedule-insns2 -fno-peephole2 -fno-shrink-wrap
""".split()

# The path from a primitive to the context switch is written for reading, in small functions and
# several files. In the plain flavour those are optimized as one when they are linked.
CORE = """
    kern/sync/monitor.c kern/sync/monitor_disciplines.c kern/sync/sem.c kern/sync/mutex.c
    kern/sync/permit.c kern/sync/object.c kern/schedule/wait.c kern/schedule/sched.c
""".split()
# Early inlining dissolves a timeout_t into its fields. The last line keeps gcc from doing ahead of
# time, on the path that does not wait, the work of the one that does.
LINK_TIME = """
    -flto -flto-partition=one -fno-partial-inlining -fno-reorder-blocks-and-partition
    --param=early-inlining-insns=200 --param=max-inline-insns-auto=250
    --param=inline-unit-growth=1000 --param=large-function-growth=1000
    --param=large-stack-frame-growth=10000 -finline-functions
    -fno-move-loop-invariants -fno-tree-pre -fno-code-hoisting -fno-if-conversion
""".split()

# Much of this undoes what some distribution's gcc does by default.
COMMON = """
    -m32 -march=i686 -mno-sse -mno-mmx -mpreferred-stack-boundary=2 -nostdinc
    -g -gdwarf-4 -fno-omit-frame-pointer -fno-asynchronous-unwind-tables -fno-pic -fno-pie
    -fno-common -fno-stack-protector -fno-stack-clash-protection -fcf-protection=none
    -fno-strict-aliasing -U_FORTIFY_SOURCE -pipe -Wa,--noexecstack
""".split()
# A gcc for bare machines makes int32_t a long, which neither our formats nor a program's expect.
COMMON += ["-U__INT32_TYPE__", "-D__INT32_TYPE__=int",
           "-U__UINT32_TYPE__", "-D__UINT32_TYPE__=unsigned"]
DIALECT = "-std=gnu11"
SYSTEM = ["-ffreestanding"]
# Hosted C, in which main may fall off its end. A large frame touches each of its pages in turn, so
# that it cannot leap over the guard into another thread's stack.
PROGRAM = ["-fno-builtin", "-fstack-clash-protection"]
# A user program that was written for x86-64 Linux. Its arithmetic is done as there, in SSE and not
# in the x87's wider registers. Each function has a section, so that ld can tell which are reached.
HOMEWORK = """
    -msse2 -mfpmath=sse -ffunction-sections -fdata-sections -Wformat -D__linux__ -D__unix__
""".split()
KEEP_APART = ["--unique=.text.*", "--unique=.rodata.*", "--unique=.data.*"]
# Two links. The first drops what cannot be reached, and fails if the rest needs something that is
# missing. The second keeps everything, for the debugger.
IF_REACHED = [["--gc-sections"], ["--unresolved-symbols=ignore-all"]]
WARNINGS = ["-Wall", "-Wextra"]
INSTRUMENT = ["-fsanitize=thread", "--param=tsan-instrument-func-entry-exit=0"]

SHARED_HEADERS = ["libs", "libs/include", "libs/include/zoo", "libs/calls", "libs/sync"]
FORMAT1_HELPERS = "tools/format1"  # the kernel's private headers of release 1.0.0
PROGRAM_ENTRY = "kern/init/program_entry.c"
ONLY_IN = {
    "kern/explore/": ("explore",),
    "libs/instrument": ("explore",),
    "user/libs/explore/": ("explore",),
    "kern/debug/observe/": ("debug", "explore"),
    PROGRAM_ENTRY: (),
}

INSTRUMENTED = ("kern/sync/", "libs/sync/", "libs/heap.c", "libs/map.c")
EXPLORER_ATTACHES_AT = ("kern/sync/object.c",)
# This only reads arguments, starts threads and draws. Watching it would slow every schedule.
SCAFFOLDING = "user/classics/common/"
# A program's calls of these go to explore_NAME, which reports the bytes that they touch.
WATCHED_FUNCTIONS = """
    memcpy memmove memset memcmp strlen strcmp strncmp strchr strstr strcpy strncpy strcat strncat
    snprintf
""".split()
WATCHED_USER_FUNCTIONS = "sprintf printf puts strdup atoi qsort free".split()


def belongs(source: str, flavour: str) -> bool:
    return all(flavour in only for prefix, only in ONLY_IN.items() if source.startswith(prefix))


def is_instrumented(source: str) -> bool:
    return source.startswith(INSTRUMENTED) and source not in EXPLORER_ATTACHES_AT
