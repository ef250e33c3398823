"""What the explorer makes of processes, files, signals and Linux's less forgiving locks."""
import functools
import json

import pytest

from searching import FOLDER
from syncore_tool.cli import make_parser
from syncore_tool.explorer.subject import chosen_subject
from syncore_tool.machine.session import Session, last_mark

# How the wrong form of each program in these files fails.
FAILURES = {
    "processes.c": {
        "counter": ("race", "process-"),
        "private_semaphore": ("deadlock", "waits for semaphore global"),
        "unshared_mutex": ("misuse", "not initialized as process-shared"),
        "open_end": ("deadlock", "a pipe has data"),
        "crossed_sets": ("deadlock", "semop can go on"),
        "own_message": ("assertion", "letter[1] == 42"),
        "file_counter": ("assertion", "count == 2"),
        "early_unmap": ("race", "thread-1"),
    },
    "signals.c": {
        "lost_signal": ("deadlock", "waits for a signal"),
        "late_handler": ("assertion", "WIFEXITED"),
        "watchdog": ("exit", "was ended by signal 14"),
    },
    "streams.c": {
        "shared_stream": ("assertion", "abab"),
        "two_files": ("misuse", "FILE that has been closed"),
    },
    "strict_locks.c": {
        "fork_while_locked": ("deadlock", "a lock held at the fork"),
        "canceled_printer": ("deadlock", "a dead thread's lock"),
        "canceled_closer": ("deadlock", "a dead thread's lock"),
        "canceled_in_flock": ("deadlock", "the end of thread-1"),
        "dead_reader": ("deadlock", "a dead reader's lock"),
        "nested_reader": ("deadlock", "a writer that it blocks"),
        "ceiling": ("assertion", "pthread_mutex_lock(&mutex) == 0"),
    },
}


@functools.lru_cache(maxsize=None)
def outcomes(file):
    """Searches both forms of every program in the file, in one boot."""
    options = make_parser("explore").parse_args(["explore", str(FOLDER / file)])
    options.rest = []
    subject = chosen_subject(options, takes_input=False)
    forms = [(name, *mended) for name in FAILURES[file] for mended in ((), ("mended",))]
    keys = {"explore": "bounded", "bound": 2, "go_on": 1}
    jobs = [subject._replace(arguments=form).job(keys, 120) for form in forms]
    return dict(zip(forms, Session(subject.image).run(jobs)))


@pytest.mark.parametrize("file, name",
                         [(file, name) for file in FAILURES for name in FAILURES[file]])
def test_the_wrong_form_fails_and_the_right_one_does_not(file, name):
    right, wrong = outcomes(file)[name, "mended"], outcomes(file)[name, ]
    kind, words = FAILURES[file][name]
    assert right.passed and last_mark(right, "search")["finished"] > 0, right.diagnostic
    assert wrong.kind == kind and words in wrong.diagnostic


def test_every_schedule_has_the_same_files_and_input_and_the_token_covers_them(
        syncore, c_file, tmp_path):
    program = c_file(r"""
        #include <assert.h>
        #include <pthread.h>
        #include <stdio.h>
        int first, second, last;
        void *reads(void *into) { assert(scanf("%d", (int *)into) == 1); return 0; }
        int main(void) {
            pthread_t other;
            pthread_create(&other, 0, reads, &second);
            reads(&first);
            pthread_join(other, 0);
            FILE *file = fopen("data", "r+");
            assert(fscanf(file, "%d", &last) == 1 && last == 7 && first + second == 3);
            rewind(file), fputs("8", file), fclose(file);
            assert(first == 1);
        }""")
    (tmp_path / "data").write_text("7")

    def tool(*words, input="1 2"):
        return syncore(*words, "--file", "data", cwd=tmp_path, input=input)

    report = json.loads(tool("explore", program, "--json", "--cores", 1).stdout)
    assert "first == 1" in report["message"] and report["schedules"] > 1
    assert "first == 1" in tool("replay", program, report["token"]).stdout
    assert tool("replay", program, report["token"], input="2 1").returncode == 2
