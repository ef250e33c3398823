"""Processes, files and signals: against the host, and as the tool passes files in and out."""
import contextlib
import os
import re
import signal
import subprocess

import pytest
from conftest import ROOT
from syncore_tool.machine import files

PROGRAMS = sorted((ROOT / "tests/tools/as_on_linux").glob("*.c"))

COPIER = r"""
    #include <stdio.h>
    #include <string.h>
    #include <unistd.h>
    int main(int argc, char **argv) {
        for (int i = 1; i + 1 < argc; i += 2) {
            FILE *in = fopen(strchr(argv[i], '=') ? strchr(argv[i], '=') + 1 : argv[i], "r");
            FILE *out = in ? fopen(argv[i + 1], "a") : NULL;
            if (!out)
                return perror(argv[i]), 1;
            char block[5000];
            for (size_t size; (size = fread(block, 1, sizeof block, in));)
                if (write(fileno(out), block, size) < 0)
                    return perror("write"), 1;
        }
        if (argc % 2 == 0)
            pause();
    }"""


def heed_interrupts():
    """A shell starts a job in the background with these ignored, and children inherit that."""
    for each in signal.SIGINT, signal.SIGQUIT:
        signal.signal(each, signal.SIG_DFL)


def output_on_the_host(source, folder, *flags):
    """In a session of its own, so that a signal to its process group reaches nobody else."""
    subprocess.run(["gcc", "-w", "-pthread", *flags, source, "-lrt", "-o", folder / "host"],
                   check=True)
    with subprocess.Popen([folder / "host"], cwd=folder, stdin=subprocess.DEVNULL, text=True,
                          stdout=subprocess.PIPE, start_new_session=True,
                          preexec_fn=heed_interrupts) as program:
        try:
            return program.communicate(timeout=60)[0], program.returncode
        except BaseException:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(program.pid, signal.SIGKILL)
            raise


def test_every_fork_on_the_host_is_checked(tmp_path, c_file):
    for source in PROGRAMS:
        text = subprocess.check_output(["gcc", "-E", "-P", source], text=True)
        assert not re.search(r"\bv?fork *\(\)", text.replace("pid_t child = fork()", "", 1)), source
    failing = c_file("""
        #include "checked_fork.h"
        int __wrap_fork(void) { return -1; }
        int main(void) { printf("went on with %d", fork()); }
    """)
    assert output_on_the_host(failing, tmp_path, "-Wl,--wrap=fork", f"-I{PROGRAMS[0].parent}") == (
        "", 1)


@pytest.mark.parametrize("source", PROGRAMS, ids=lambda path: path.stem)
def test_a_program_prints_what_it_does_on_the_host(syncore, tmp_path, source):
    expected, status = output_on_the_host(source, tmp_path)
    assert status == 0 and expected.count("\n") >= 5
    done = syncore("run", source, "--cpus", 1 + 3 * (PROGRAMS.index(source) % 2))
    assert (done.stdout.splitlines(), done.returncode) == (expected.splitlines(), 0)


@pytest.fixture(scope="module")
def copier(tmp_path_factory):
    path = tmp_path_factory.mktemp("copier") / "copier.c"
    path.write_text(COPIER)
    return path


def tree(folder):
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def test_files_go_in_by_argument_or_option_and_changed_ones_come_out(syncore, copier, tmp_path):
    given = {"odd, name": bytes(range(256)) * 40, "flag.txt": b"two", "d/e/deep": b"three",
             "elsewhere": b"four", "log": b"old "}
    for name, data in given.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(data)
    copies = ["./odd, name", "a", "--in=flag.txt", "/tmp/b", "d/e/deep", "log", "alias", "log"]
    options = ["--file", "d/", "--file", "alias=elsewhere", "--", *copies]
    assert syncore("run", copier, *options, cwd=tmp_path).returncode == 0
    assert tree(tmp_path) == given
    done = syncore("run", copier, "--stats", "--save", "out/new", *options, "hang", cwd=tmp_path)
    assert done.returncode == 1 and "deadlock" in done.stdout + done.stderr
    assert tree(tmp_path / "out/new") == {"a": given["odd, name"], "tmp/b": b"two",
                                          "log": b"old threefour"}
    assert (tmp_path / "log").read_bytes() == b"old "


def test_nothing_is_saved_outside_the_folder(syncore, copier, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "source").write_text("new")
    (tmp_path / "precious").write_text("old")
    (tmp_path / "out/up").symlink_to(tmp_path)
    (tmp_path / "out/soft").symlink_to(tmp_path / "precious")
    os.link(tmp_path / "precious", tmp_path / "out/hard")
    targets = ["../escaped", "up/escaped", "soft", "hard", "fine"]
    done = syncore("run", copier, "--save", "out", "--",
                   *(word for target in targets for word in ("source", target)), cwd=tmp_path)
    assert done.returncode == 2 and done.stderr.count("would lie outside") == 3
    assert not (tmp_path / "escaped").exists() and (tmp_path / "precious").read_text() == "old"
    assert [(tmp_path / "out" / name).read_text() for name in ("hard", "fine")] == ["new", "new"]


def test_too_much_or_a_missing_file_is_refused_by_name(syncore, copier, tmp_path):
    with open(tmp_path / "large", "wb") as large:
        large.truncate(files.BYTES_MAX + 1)
    for words, complaint in ((["--", "large", "a"], "large is too large"),
                             (["--file", "absent"], "there is no file absent")):
        done = syncore("run", copier, *words, cwd=tmp_path)
        assert done.returncode == 2 and complaint in done.stderr


def test_a_file_stops_growing_at_the_limit(syncore, c_file):
    done = syncore("run", c_file(f"""
        #include <fcntl.h>
        #include <stdio.h>
        #include <unistd.h>
        int main(void) {{
            int file = creat("f", 0600);
            lseek(file, {files.BYTES_MAX} - 1, SEEK_SET);
            printf("%d ", write(file, "x", 1));
            printf("%d %m\\n", write(file, "x", 1));
        }}"""))
    assert done.stdout == "1 -1 File too large\n"


def test_descriptors_and_named_objects_outlive_exec(syncore, c_file):
    """The speaker itself calls nothing but printf."""
    speaker = c_file('#include <stdio.h>\nint main(int n, char **v) { printf("%s", v[1]); }',
                     "speaker.c")
    done = syncore("run", c_file(r"""
        #include <fcntl.h>
        #include <semaphore.h>
        #include <stdio.h>
        #include <unistd.h>
        int main(int argc, char **argv) {
            int ends[2];
            char text[20] = "";
            if (argc > 1) {
                sem_wait(sem_open("/go", 0));
                return execlp("speaker", "speaker", "spoken", NULL);
            }
            sem_t *go = sem_open("/go", O_CREAT, 0600, 0);
            int closing[2];
            pipe(ends), pipe(closing);
            fcntl(closing[1], F_SETFD, FD_CLOEXEC);
            if (fork() == 0)
                return dup2(ends[1], 1), execl("./program", "program", "child", NULL);
            close(ends[1]), close(closing[1]);
            printf("%d ", read(closing[0], text, 1));
            sem_post(go);
            printf("[%s]\n", fgets(text, sizeof text, fdopen(ends[0], "r")));
        }"""), "--with", speaker)
    assert done.stdout == "0 [spoken]\n"


def test_a_process_that_is_killed_at_any_moment_leaves_no_call_half_done(syncore, c_file):
    done = syncore("run", c_file(r"""
        #include <assert.h>
        #include <signal.h>
        #include <sys/sem.h>
        #include <sys/wait.h>
        #include <unistd.h>
        int main(void) {
            int set = semget(IPC_PRIVATE, 1, 0600), child;
            struct sembuf up_and_down[400];
            for (int i = 0; i < 400; i++)
                up_and_down[i] = (struct sembuf){0, i < 200 ? 1 : -1, 0};
            for (int round = 0; round < 20; round++) {
                if ((child = fork()) == 0)
                    for (;;)
                        semop(set, up_and_down, 400);
                usleep(3000 + 37 * round);
                kill(child, SIGKILL);
                wait(NULL);
                assert(semctl(set, 0, GETPID) == child && semctl(set, 0, GETVAL) == 0);
            }
        }"""))
    assert done.returncode == 0, done.stdout


def test_piped_input_comes_before_a_watchdog_and_is_read_once(syncore, c_file):
    done = syncore("run", c_file(r"""
        #include <stdio.h>
        #include <sys/wait.h>
        #include <unistd.h>
        int main(void) {
            char word[9] = "";
            alarm(5);
            if (fork() == 0)
                return read(0, word, 3) != 3;
            wait(NULL);
            while (scanf("%8s", word) == 1)
                printf("[%s]", word);
        }"""), input="one two" + " " * 30000 + "three")
    assert (done.stdout, done.returncode) == ("[two][three]", 0)
