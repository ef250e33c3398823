"""The C library and the POSIX layer: against the host's own, and as seen from outside."""
import re
import subprocess

import pytest
from conftest import ROOT
from syncore_tool.build.builder import Build

HEADERS = ROOT / "user/libs/include"
NATIVE_HEADERS = {"ulib.h", "proc.h", "sync.h"}


def host_build(output, *words):
    subprocess.run(["gcc", "-pthread", "-fno-builtin", *map(str, words), "-lm", "-latomic",
                    "-o", str(output)], check=True)
    return str(output)


def output_of(result):
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.mark.parametrize("source", sorted(ROOT.glob("tests/checks/user/portable_*.c")),
                         ids=lambda path: path.stem)
def test_the_portable_checks_pass_on_the_hosts_library(source, tmp_path):
    program = host_build(tmp_path / "checks", source, "-Dcprintf=printf", "-idirafter",
                         ROOT / "tests/checks", "-idirafter", ROOT / "libs")
    names = re.findall(r"^CHECK\((\w+),", source.read_text(), re.M)
    assert names
    assert [name for name in names if subprocess.run([program, name], timeout=60).returncode] == []


def test_numbers_are_printed_parsed_and_computed_as_on_the_host(syncore, tmp_path):
    program = host_build(tmp_path / "numbers", ROOT / "tests/programs/print_numbers.c")
    expected = subprocess.run([program], capture_output=True, text=True, check=True).stdout
    assert len(expected.splitlines()) == 2000
    assert output_of(syncore("run", "print_numbers")).splitlines() == expected.splitlines()


def test_the_standard_headers_leave_ordinary_names_to_the_program(syncore, c_file):
    headers = sorted({str(path.relative_to(HEADERS)) for path in HEADERS.rglob("*.h")}
                     - NATIVE_HEADERS)
    names = """bool true false mutex_t monitor_t barrier_t semaphore_t list_link_t timeout_t up down
               NAME INT SECOND FOREVER fail panic current yield schedule thread_create mutex_lock
               library_lock output_flush likely container_of""".split()
    source = "".join(f"#define {word} ?\n" for word in
                     "mutex thread lock value attr n N size left text format".split())
    source += "".join(f"#include <{header}>\n" for header in [*headers, "assert.h"])
    source += "".join(f"char {name} = 1;\n" for name in names)
    source += 'int main(void) { printf("%d\\n", ' + " + ".join(names) + "); }\n"
    assert output_of(syncore("run", c_file(source))) == f"{len(names)}\n"


def test_every_function_of_the_library_is_in_the_manual():
    build = Build()
    library = build.plan_library()
    build.update()
    symbols = subprocess.run([build.toolchain.tool("nm"), library], capture_output=True, text=True)
    headers = [path for path in HEADERS.rglob("*.h") if path.name not in NATIVE_HEADERS]
    names = {name for path in headers
             for name in re.findall(r"^\w[\w *]*?\b([a-z]\w+)\(", path.read_text(), re.M)}
    names &= set(re.findall(r" T (\w+)$", symbols.stdout, re.M))
    assert len(names) > 200
    manual = (ROOT / "labcodes-docs/c-library.md").read_text()
    patterns = [word.replace("*", r"\w*") for word in re.findall(r"`(\w[\w*]*)`", manual)]
    assert sorted(name for name in names if not re.fullmatch("|".join(patterns), name)) == []


@pytest.mark.parametrize("cpus", [1, 4])
def test_lines_built_in_pieces_do_not_interleave(syncore, c_file, cpus):
    program = c_file(r"""
        #include <pthread.h>
        #include <stdio.h>
        void *write_lines(void *letter) {
            for (int line = 0; line < 5; line++) {
                for (int i = 0; i < 100; i++) {
                    putchar(*(char *)letter);
                    fprintf(stderr, "%.1s", (char *)letter);
                    sched_yield();
                }
                puts("");
            }
        }
        int main(void) {
            pthread_t thread;
            for (int i = 0; i < 3; i++)
                pthread_create(&thread, NULL, write_lines, "abc" + i);
            pthread_exit(NULL);
        }""")
    lines = output_of(syncore("run", program, "--cpus", cpus)).splitlines()
    assert sorted(lines) == [letter * 200 for letter in "abc" for _ in range(5)]


def test_incomplete_lines_come_out_once_and_in_the_order_of_synchronization(syncore, c_file):
    program = c_file(r"""
        #include <assert.h>
        #include <pthread.h>
        #include <semaphore.h>
        #include <stdio.h>
        #include <sys/wait.h>
        #include <unistd.h>
        sem_t turn[2];
        void *say(void *arg) {
            for (int i = 0, me = (int)arg; i < 3; i++) {
                sem_wait(&turn[me]);
                printf(me ? "bar" : "foo");
                sem_post(&turn[!me]);
            }
            printf(arg ? "." : "");
        }
        int main(void) {
            pthread_t other;
            printf("%*s", 20000, "<");
            pthread_create(&other, NULL, say, (void *)1);
            sem_post(&turn[0]);
            say(0);
            pthread_join(other, NULL);
            printf("fork");
            if (fork() == 0)
                return printf("child");
            wait(NULL);
            printf(">");
            assert(!"reached");
        }""")
    result = syncore("run", program)
    assert result.stdout.startswith(" " * 19999 + "<foobarfoobarfoobar.forkchild>")


def test_input_is_scanned_and_read_to_its_end(syncore, c_file):
    program = c_file(r"""
        #include <stdio.h>
        int main(void) {
            int count;
            double share;
            char line[8];
            printf("%d ", scanf("%d%lf", &count, &share));
            printf("%d %g %c ", count, share, ungetc(getchar(), stdin));
            while (fgets(line, sizeof line, stdin))
                printf("[%s]", line);
            printf(" %d %d\n", feof(stdin), scanf("%d", &count));
        }""")
    result = syncore("run", program, input=" 12\n2.5x\na long line\nend")
    assert output_of(result) == "2 12 2.5 x [x\n][a long ][line\n][end] 1 -1\n"


def test_clocks_and_seeds_repeat_and_sleep_costs_nothing(syncore, c_file):
    program = c_file(r"""
        #include <stdio.h>
        #include <stdlib.h>
        #include <time.h>
        #include <unistd.h>
        int main(void) {
            time_t start = time(NULL);
            srand(start);
            sleep(7);
            printf("%ld %d\n", time(NULL) - start, rand());
        }""")
    first, second = (output_of(syncore("run", program)) for _ in range(2))
    assert first == second and first.startswith("7 ")


def test_ulib_has_ucores_processes(syncore, c_file):
    program = c_file(r"""
        #include <stdio.h>
        #include <ulib.h>
        int main(void) {
            int code, parent = getpid(), pid = fork();
            unsigned start = gettime_msec();
            if (pid == 0) {
                assert(getpid() != parent);
                sleep(20);
                exit(-7000);
            }
            assert(waitpid(pid, &code) == 0 && gettime_msec() - start >= 190);
            if ((pid = fork()) == 0)
                for (;;)
                    yield();
            assert(kill(pid) == 0 && wait() == 0 && wait() < 0);
            cprintf("%d %d\n", code, exec("absent", (char *[]){"absent", 0}) == -E_NOT_FOUND);
        }""")
    assert output_of(syncore("run", program)) == "-7000 1\n"
