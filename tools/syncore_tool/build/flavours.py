"""Which files go into each flavour of the build, and with which flags."""
from __future__ import annotations

from .rewrite import modes

# Without statement frontiers, GDB steps through inlined calls more nearly as they are written.
FLAVOURS = {
    "plain": ["-O2"],
    "debug": ["-Og", "-DOBSERVE", "-fno-inline", "-gno-statement-frontiers"],
    "explore": ["-O2", "-DOBSERVE", "-DEXPLORE"],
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
    kern/sync/hoare.c kern/sync/baton.c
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

# All of the explore flavour is compiled so, whatever else is asked for. No register keeps a value
# over a call, and no argument stays on the stack after one: so a thread's frames are its state.
# Tuned for the i686, gcc would read a `short` by loading its neighbour too, and seem to race.
EXPLORABLE = """
    -fcall-used-ebx -fcall-used-esi -fcall-used-edi -fno-ipa-ra -fno-omit-frame-pointer
    -mno-accumulate-outgoing-args -fno-defer-pop -fno-combine-stack-adjustments
    -fno-optimize-sibling-calls -fno-shrink-wrap -fno-reorder-blocks-and-partition
    -mno-tls-direct-seg-refs -ftls-model=local-exec -masm=att -mtune=generic
""".split()
# This turns atomic operations into calls, which know their memory orders.
ATOMICS_AS_CALLS = ["-fsanitize=thread", "-Wno-tsan", "--param=tsan-instrument-func-entry-exit=0"]
# gcc explains its debugging information, from which the pass learns where the variables are. With
# less alignment, it would find the arguments of a function that has a `double` through a pointer.
FOLLOWABLE = ["-g", "-gdwarf-4", "-dA", "-fsanitize=bounds-strict", "-mpreferred-stack-boundary=3"]
WATCHED_AS = "--watched-as="  # among a file's flags, but not for gcc: one of rewrite/modes.py

SHARED_HEADERS = ["libs", "libs/include", "libs/include/zoo", "libs/calls", "libs/sync",
                  "libs/explore"]
FORMAT1_HELPERS = "tools/format1"  # the kernel's private headers of release 1.0.0
PROGRAM_ENTRY = "kern/init/program_entry.c"
ONLY_IN = {
    "kern/explore/": ("explore",),
    "libs/explore/": ("explore",),
    "user/libs/explore/": ("explore",),
    "kern/debug/observe/": ("debug", "explore"),
    PROGRAM_ENTRY: (),
}

# How the explorer sees a file of the system's: by the first of these that its name starts with.
WATCHING = {
    # No thread is ever stopped inside these.
    (*(f"kern/explore/{part}/" for part in ("step", "detect", "state", "search")),
     *(f"kern/explore/runtime/{name}.c" for name in (
         "facts", "frames", "heap", "idle", "live", "locals", "memory", "options", "order",
         "outputs", "shadow",
         "sites", "snapshot", "uses"))): "",
    ("libs/explore/", "user/libs/explore/", "user/libs/calls.c", "user/libs/malloc.c",
     "user/libs/word_lock.c"): modes.UNWATCHED,
    ("kern/sync/object.c", "libs/linearize/", "libs/scenes/", "user/libs/proc.c"):
        modes.HIDDEN,
    ("kern/sync/", "libs/sync/", "libs/heap.c", "libs/map.c"): modes.PROGRAM,
    tuple(f"user/libs/posix/{name}.c" for name in ("object", "mutex", "condition", "semaphore")):
        modes.OBJECTS,
    ("libs/", "user/"): modes.LIBRARY,
    ("",): modes.HIDDEN,
}
# This only reads arguments, starts threads and draws. Watching it would slow every schedule.
SCAFFOLDING = "user/classics/common/"
# Where students write programs of their own, an index outside its array is a failure.
BOUNDS_CHECKED = ("user/classics/", "user/examples/reading_room/", "tests/museum/")
# To replay a token of format 1, a program's calls of these go to format1_NAME.
FORMAT_1_CALLS = """
    memcpy memmove memset memcmp strlen strcmp strncmp strchr strstr strcpy strncpy strcat strncat
    snprintf
""".split()
FORMAT_1_USER_CALLS = "sprintf printf puts strdup atoi qsort".split()


def belongs(source: str, flavour: str) -> bool:
    return all(flavour in only for prefix, only in ONLY_IN.items() if source.startswith(prefix))


def watched_as(mode: str) -> list[str]:
    return [WATCHED_AS + mode]


def system_mode(source: str) -> str:
    return next(mode for starts, mode in WATCHING.items() if source.startswith(starts))


def for_the_explorer(source: str, flags: list[str]) -> tuple[str, list[str]]:
    """Returns the last mode among the flags, or "", and the flags that gcc is to have."""
    given = [flag[len(WATCHED_AS):] for flag in flags if flag.startswith(WATCHED_AS)]
    mode = modes.HIDDEN if SCAFFOLDING in source else given[-1] if given else ""
    has_atomics = mode in (modes.PROGRAM, modes.FOLLOWED, modes.FORMAT_1) or (
        mode in (modes.LIBRARY, modes.OBJECTS) and source.startswith("user/"))
    if source.endswith(".S"):  # the hooks have no lines, so that GDB steps over them
        mode, flags = "", flags + ["-g0"] * source.startswith("libs/explore/")
    if mode == modes.PROGRAM and any(folder in source for folder in BOUNDS_CHECKED):
        flags = [*flags, "-fsanitize=bounds"]
    flags = flags + FOLLOWABLE * (mode == modes.FOLLOWED)
    return mode, [*(flag for flag in flags if not flag.startswith(WATCHED_AS)), *EXPLORABLE,
                  *ATOMICS_AS_CALLS * has_atomics]
