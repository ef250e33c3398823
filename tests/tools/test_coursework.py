"""Programs as students and textbooks write them. The host's gcc says what each should print."""
import os
import re
import subprocess

import pytest
from conftest import ROOT

from syncore_tool.build.builder import USER, Build

COURSEWORK = ROOT / "tests/coursework"
HEADERS = ROOT / "user/libs/include"
STANDARD_HEADERS = sorted({str(path.relative_to(HEADERS)) for path in HEADERS.rglob("*.h")}
                          - {"ulib.h", "proc.h", "sync.h"})


def on_the_host(sources, folder):
    """What the program prints on both its streams."""
    subprocess.run(["gcc", "-w", "-std=gnu17", "-fpermissive", "-pthread", *sources, "-lm", "-o",
                    folder / "host"], check=True, capture_output=True)
    return subprocess.run([folder / "host"], stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          env={**os.environ, "TZ": "UTC"}, text=True, check=True).stdout


@pytest.mark.parametrize("name", ["averages.c", "forgot_includes.c", "header_helpers.c",
                                  "kitchen_sink.c", "long_options.c", "odds_and_ends.c",
                                  "wrappers", "without_pthread_h.c"])
def test_it_prints_what_it_does_on_the_host(syncore, tmp_path, name):
    path = COURSEWORK / name
    done = syncore("run", path)
    assert done.returncode == 0, done.stderr
    assert done.stdout == on_the_host(sorted(path.glob("*.c")) or [path], tmp_path)


def test_only_lacking_functions_that_can_be_reached_are_named(syncore):
    done = syncore("run", "wrappers", "-DSERVE", cwd=COURSEWORK)
    assert done.returncode == 2
    assert re.findall(r"^wrappers/wrap.c:\d+: (\w+) is not in syncore's", done.stderr, re.M) == [
        "gai_strerror", "getaddrinfo", "socket", "bind", "listen"]
    assert "opendir" not in done.stderr and "yours" not in done.stderr


def test_what_is_not_reached_may_share_a_name_or_a_table_with_what_is(syncore, c_file):
    used = c_file("static int step(void) { return 0; } int one = 1; int main() { return step(); }")
    unused = c_file("""
        int socket(), fine = 1;
        static int step(void) { return socket(); }
        int (*table[])(void) = {step};
        __attribute__((constructor)) void early(void) { fine++; }""", "unused.c")
    assert syncore("run", used, unused).returncode == 0


def test_the_programs_own_function_is_never_called_a_lack_of_syncores(syncore, c_file):
    slip = syncore("run", c_file("int main() { eat(); return typo; }\nint eat() { return 0; }"))
    alone = syncore("run", c_file("void eat(void);\nint main() { eat(); }"))
    assert "'typo' undeclared" in slip.stderr and "c-library.md" not in slip.stderr
    assert "program.c:2: eat is not defined in any of the files given" in alone.stderr


def test_a_header_that_we_lack_matters_only_if_it_is_used(syncore, c_file, tmp_path):
    c_file("""
        #include "linux/kernel.h"
        #ifdef _WIN32
        #include <windows.h>
        #endif
        #if __has_include(<optional.h>)
        #include <optional.h>
        #error it is not there
        #endif
        #include <ncurses.h>
        int main(void) { return STATUS; }""")
    unused = syncore("run", "program.c", "-DSTATUS=0", cwd=tmp_path)
    assert (unused.returncode, unused.stderr.splitlines()) == (0, [
        f"program.c:{line}: warning: syncore has no header <{name}>; going on without it"
        for line, name in [(1, "linux/kernel.h"), (9, "ncurses.h")]])
    used = syncore("run", "program.c", "-DSTATUS=COLOR_RED", cwd=tmp_path)
    assert used.returncode == 2 and "program.c:9: syncore has no header <ncurses.h>" in used.stderr


def test_a_variable_in_two_files_needs_extern_or_fcommon(syncore, c_file, tmp_path):
    c_file("int seats;\ninline int twice(int n) { return 2 * n; }", "both.h")
    c_file('#include "both.h"\nvoid sit(void) { seats = twice(2); }', "sit.c")
    c_file('#include "both.h"\nvoid sit(void);\nint main() { sit(); return seats - twice(2); }')
    refused = syncore("run", "program.c", "sit.c", cwd=tmp_path)
    assert refused.stderr.splitlines()[1].startswith("seats is defined in two files, at both.h:1.")
    assert len(refused.stderr.splitlines()) == 2
    assert syncore("run", "program.c", "-fcommon", "sit.c", cwd=tmp_path).returncode == 0


def test_the_dialect_is_the_compilers_own_unless_it_is_named(syncore, c_file):
    program = c_file('#include <stdio.h>\nint main() { printf("%ld", __STDC_VERSION__); }')
    own = subprocess.run([Build().toolchain.tool("gcc"), "-E", "-P", "-xc", "-"], text=True,
                         input="__STDC_VERSION__", capture_output=True).stdout
    assert syncore("run", program).stdout == own.strip("L\n")
    assert syncore("run", "-std=c99", "-l", "m", program, "-g3", "-o", "a").stdout == "199901"


def test_each_thread_and_process_keeps_its_own_sse_registers(syncore, c_file):
    done = syncore("run", "-O2", "--cpus", 2, c_file(r"""
        #include <assert.h>
        #include <pthread.h>
        #include <sys/wait.h>
        #include <unistd.h>
        void *count(void *arg) {
            assert(__builtin_ia32_stmxcsr() == 0x1f80);
            double step = (int)arg, sum = 0;
            unsigned rounding = 0x1f80 | (int)arg % 4 << 13;
            __builtin_ia32_ldmxcsr(rounding);
            for (int i = 0; i < 500000; i++)
                sum += step;
            assert(sum == step * 500000 && __builtin_ia32_stmxcsr() == rounding);
            return NULL;
        }
        int main(void) {
            pthread_t threads[3];
            int child = fork(), status;
            for (int i = 0; i < 3; i++)
                pthread_create(&threads[i], NULL, count, (void *)(i + 1 + 3 * !child));
            for (int i = 0; i < 3; i++)
                pthread_join(threads[i], NULL);
            return child && (wait(&status) != child || status != 0);
        }"""))
    assert (done.returncode, done.stderr) == (0, "")


def test_constants_have_the_values_of_linux(syncore, c_file, tmp_path):
    lists = {name: re.findall(r"^enum \{([^}]*)\}", (HEADERS / name).read_text(), re.M)
             for name in STANDARD_HEADERS}
    names = re.findall(r"\b[A-Z]\w+", " ".join(each for found in lists.values() for each in found))
    names += re.findall(r"#define (E\w+)", (HEADERS / "errno.h").read_text())
    assert len(names) > 300
    source = c_file("#define _GNU_SOURCE\n#include <errno.h>\n#include <stdio.h>\n"
                    + "".join(f"#include <{name}>\n" for name in lists if lists[name])
                    + "int main(void) {\n"
                    + "".join(f'printf("{name} %d\\n", {name});\n' for name in names) + "}")
    assert syncore("run", source).stdout == on_the_host([source], tmp_path)


def test_each_header_compiles_alone_and_all_together_in_every_dialect(c_file):
    build = Build()
    gcc = [build.toolchain.tool("gcc"), *build.flags(USER), "-fsyntax-only", "-Wall", "-Werror"]
    lines = [f"#include <{name}>\n" for name in STANDARD_HEADERS]
    subprocess.run([*gcc, *(c_file(line, f"{i}.c") for i, line in enumerate(lines))], cwd=ROOT,
                   check=True)
    for dialect in (["-std=c89"], ["-std=c99", "-D_XOPEN_SOURCE=700"], ["-std=c2x"],
                    ["-std=gnu2x", "-D_GNU_SOURCE"]):
        subprocess.run([*gcc, *dialect, c_file("".join(lines))], cwd=ROOT, check=True)
