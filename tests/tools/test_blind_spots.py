"""Looks for accesses that the explorer cannot see, in the machine code itself.

objdump knows nothing of the pass that rewrites the assembly, and in Intel's syntax it states the
size of every operand. So whatever the compiler emits, each use of memory must be found logged.
"""
import re
import subprocess

from conftest import ROOT
from syncore_tool.build.builder import Build
from syncore_tool.build.programs import find_program
from syncore_tool.host.requirements import find_toolchain

AWKWARD = r"""
#include <stdarg.h>
#include <stdio.h>
struct wide { long long a; double b; char c[70]; unsigned d : 3, e : 11; } one, other;
long double extended; float single; short half; volatile long long big;
typedef int four __attribute__((vector_size(16))); four vector;
__thread int own; int lock, (*handlers[2])(void);
struct wide by_value(struct wide w) { w.e++; return w; }
int sum(int n, ...) { va_list l; va_start(l, n); n += va_arg(l, int); va_end(l); return n; }
int main(int argc, char **argv)
{
    char local[argc + 3];
    int reached = 1, *pointer = &reached;
    reached += *pointer;
    one = by_value(other); other = (struct wide){0};
    extended += single * half / big; vector += vector; own++; big >>= half;
    switch (argv[0][0]) { case 1: half++; case 2: big++; case 3: own--; case 4: single++; case 5:; }
    asm volatile("xchg %0, %1; lock; xaddl %0, %1; btsl $1, %1" : "+r"(argc), "+m"(lock));
    asm volatile("rep movsb; incw (%%edi); sete 1(%%esi)" : : "S"(local), "D"(argv), "c"(1));
    return handlers[lock]() + sum(1, local[1]) + printf("%f", one.b);
}
"""
# What is meant to be unseen: the records of blocks and of threads, the hooks, the stubs of calls,
# and the judges of histories. The reads in ONLY_WRITES are of a POSIX object, and the call as a
# whole counts as one. The library's thread-local variables are no other thread's.
UNWATCHED = re.compile("|".join([r"(calls|malloc|proc|word_lock)\.c", r".*\.S", *(
    path.name for folder in ("libs/explore", "user/libs/explore", "libs/linearize", "libs/scenes")
    for path in (ROOT / folder).rglob("*.c"))]))
ONLY_WRITES = re.compile(r"(object|mutex|condition|semaphore)\.c")
SIZES = {"BYTE": 1, "WORD": 2, "DWORD": 4, "QWORD": 8, "TBYTE": 10, "XMMWORD": 16}
OPERAND = re.compile(r"(?:(\w+) PTR )?(?:[de]s:)?(\[[^]]*\]|(?<=ds:)0x\w+)")
FRAME = re.compile(r"\[e[bs]p([-+]0x\w+)?\]")
ERASING = r"(?m)^test BYTE.*@\.explore_nodes.*\nje .*\n(mov .*,0x0( \w*@.*)?\n)*"
TAKES_FRAME = re.compile(r"lea (?!esp)\w+,\[e[bs]p|(mov|add) (?!e[bs]p).*,e[bs]p$|push esp")


def functions(path):
    """Yields (object, function, instructions). An instruction ends with the symbols it names."""
    listing = subprocess.run([find_toolchain().tool("objdump"), "-dr", "-Mintel",
                              "--no-show-raw-insn", path], capture_output=True, text=True).stdout
    for name, text in re.findall(r"(?ms)^(\S+):\s+file format(.*?)(?=^\S+:\s+file format|\Z)",
                                 listing):
        for section in text.split("Disassembly of section "):
            for function, body in re.findall(r"<([^>]+)>:\n((?:.+\n)+)", section):
                body = re.sub(r"\n\s+\w+: R_386_(TLS)?\w+\s+", r" \1@", body)
                code = [" ".join(line.split()[1:]) for line in body.splitlines()]
                if not section.startswith(".text.0untracked"):
                    yield name, function, code


def unlogged(code, knows_variables):
    """The instructions that use memory which another thread could reach, and do not say so."""
    text = re.sub(r"(?m)^nop.*\n", "", "\n".join(code))
    code = re.sub(ERASING, "", text).splitlines()
    logs = [at for at, line in enumerate(code) if "@explore_log_" in line]
    own = {at - back for at in logs for back in (1, 2, 3)}
    own |= {at - back for at, line in enumerate(code) if "@explore_unset" in line
            for back in (1, 2)}
    takers = [line for at, line in enumerate(code)
              if at not in own and TAKES_FRAME.match(line) and "@explore_" not in line]
    logged = []
    for at, line in enumerate(code):
        if at in logs:
            operand = OPERAND.search(code[at - 2 - ("[esp" in code[at - 3])])[2]
            logged.append((operand, int(code[at - 1].split()[1], 16) >> 16))
        is_clearing = re.fullmatch(r"mov DWORD PTR \[esp[^]]*\],0x0", line)
        is_preview = "@explore_compared" in "".join(code[at + 2:at + 3])  # of the next comparison
        if re.search(r"^(lea|nop|cs nop|ret)|@explore_|gs:", line) or is_clearing or is_preview:
            continue
        uses = OPERAND.findall(line)
        for size, operand in uses:
            is_taken = any(operand in taker or not knows_variables for taker in takers)
            if not (FRAME.fullmatch(operand) and not is_taken) and not any(
                    operand == seen and SIZES.get(size, length) == length
                    for seen, length in logged):
                yield line
        logged = [] if uses else logged


def test_every_use_of_memory_is_logged(c_file):
    program, build = find_program([str(c_file(AWKWARD))]), Build("explore")
    build.image([program])
    newest = max((build.folder / "user-objects").glob("program-*.o"),
                 key=lambda path: path.stat().st_mtime)
    missed, checked = [], 0
    for path in newest, build.folder / "libuser.a":
        for name, function, code in functions(path):
            if not UNWATCHED.match(name):
                checked += sum("@explore_log_" in line for line in code)
                missed += [(name, function, line) for line in unlogged(code, path == newest)
                           if (path == newest or "TLS@" not in line)
                           and (not ONLY_WRITES.match(name) or re.match(r"mov \w+ PTR", line))]
    assert not missed
    assert checked > 1000
