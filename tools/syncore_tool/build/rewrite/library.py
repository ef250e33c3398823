"""What the C library does with the values that a program gives it. A function that is not named
here may let any of them decide something. None of this applies to a program's own function of the
same name."""
from __future__ import annotations

import re

# Their results come from outside the program.
DICE = ("rand", "random", "lrand48")
DRAWS = (*DICE, "drand48", "mrand48", "arc4random", "rand_r")
CLOCKS = ("time", "clock", "gettimeofday", "clock_gettime", "timespec_get", "gettime_msec")
SOURCES = (*DRAWS, *CLOCKS, "pthread_self")

SEEDS = ("srand", "srandom", "srand48")
SLEEPS = ("sleep", "usleep")
WAITS_FOR_CHILD = ("wait", "waitpid")
FORMAT_AT = {"printf": 0, "cprintf": 0, "fprintf": 1}
# With these, what has been printed to a file may come back; and with the second, any printing.
READS_FILE = re.compile(r"(v?fscanf|fgets|f?getc|getline|getdelim|fread|p?readv?|ftello?|[lf]?stat|"
                        r"lseek)(_unlocked)?$|exec[lv]|spawn")
REDIRECTS = re.compile(r"dup[23]?$|freopen$")
PURE = re.compile(r"(l?l?abs|difftime|"
                  r"(fabs|sqrt|log|exp|pow|floor|ceil|l?round|fmod|fm(in|ax))f?)$")
COPIERS = ("memcpy", "memmove", "realloc", "localtime", "gmtime", "localtime_r", "gmtime_r")

PRIMITIVE = re.compile(r"pthread_|sem_|(sem|shm|msg)(op|ctl|get|snd|rcv|timedop)$|mq_|mtx_|cnd_")
MAY_FAIL = re.compile(r".*(try|timed|clock|barrier_wait|unlink|self|equal|exit|open|get$|specific|"
                      r"cancel|receive|rcv|once|ctl)")  # or has a result that is no error code
NEEDS_SET_ARGUMENTS = re.compile(rf"{PRIMITIVE.pattern}|u?sleep$|(m|c|re)alloc$|free$|mem...$")
READS_TEXT = re.compile(r"str(?!uct)|ato[fil]|f?puts$|\w*printf$|sscanf$")
OBJECT = r"(pthread_(mutex|cond|rwlock|spin|barrier|\w*attr)|sem|mtx|cnd)_"
CONVERSION = re.compile(r"%[-+ #0']*(\*|\d*)(?:\.(\*|\d*))?(hh?|ll?|[jztLq]|)(.)")


def name_of(symbol: str) -> str:
    """A few of POSIX's functions have another symbol, since ucore has one of the same name."""
    return symbol.removeprefix("posix_")


def printed_words(text: str, first: int) -> set[int]:
    """The words that a format only prints. Its arguments begin with the word `first`."""
    words: set[int] = set()
    for width, precision, size, letter in CONVERSION.findall(text):
        first += (width == "*") + (precision == "*")
        if letter in "%m":
            continue
        if letter == "n":  # it stores how long the others were
            return set()
        if letter not in "diouxXcpeEfFgGaAs":
            break
        is_real = letter in "eEfFgGaA"
        count = 3 if is_real and size == "L" else 1 + (is_real or size in ("ll", "j", "q", "L"))
        words.update(range(first, first + count) if letter != "s" else ())
        first += count
    return words


def objects_given(callee: str) -> list[int]:
    """The arguments that must be NULL or point to something which has been initialized."""
    if re.fullmatch(r"pthread_(create|(mutex|cond|rwlock|barrier)_init)", callee):
        return [1]
    if not re.match(OBJECT, callee) or callee.endswith(("_init", "_open", "_unlink")):
        return []
    return [0, 1] if re.match(r"(pthread_cond|cnd)_\w*wait", callee) else [0]
