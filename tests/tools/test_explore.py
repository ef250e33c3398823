"""`explore` and `replay`, as a student would use them."""
import json
import re

import pytest

from syncore_tool.errors import ToolError
from syncore_tool.explorer import tokens
from syncore_tool.explorer.tokens import Schedule

HEADERS = "".join(f"#include <{name}.h>\n" for name in
                  "assert mutex sem stdio string thread".split())


def two_threads(first, second, declarations="", before="", after=""):
    """Each piece has a line to itself: `first` is on line 8 and `second` on line 9."""
    return HEADERS + f"""{declarations}
int first(void *arg) {{ {first} return 0; }}
int second(void *arg) {{ {second} return 0; }}
int main(void) {{
    {before}
    int t = thread_create(first, 0), u = thread_create(second, 0);
    thread_join(t, 0); thread_join(u, 0);
    {after}
    return 0;
}}
"""


def load(name):
    return f"__atomic_load_n(&{name}, __ATOMIC_SEQ_CST)"


def store(name, value):
    return f"__atomic_store_n(&{name}, {value}, __ATOMIC_SEQ_CST);"


DEADLOCK = two_threads("down(&p); down(&q); up(&q); up(&p);", "down(&q); down(&p); up(&p); up(&q);",
                       "semaphore_t p, q;", "sem_init(&p, 1); sem_init(&q, 1);")
LOST_UPDATE = two_threads("n++;", "n++;", "int n;", after="assert(n == 2);")
NEEDS_THREE = two_threads(
    f"{store('x', 1)} a = {load('y')}; {store('x', 2)} c = {load('y')}; {store('x', 3)}",
    f"b = {load('x')}; {store('y', 1)} d = {load('x')}; {store('y', 2)}",
    "int x, y, a, b, c, d;", after="assert(!(a == 1 && b == 1 && c == 2 && d == 2));")
PETERSON = ("want[{0}] = 1; turn = {1}; while (want[{1}] && turn == {1}); "
            "assert(++inside == 1); inside--; want[{0}] = 0;")
LOCKED = ("mutex_t m; int ready;", "mutex_init(&m, 0);")
RAISE = "mutex_lock(&m); ready = 1; mutex_unlock(&m);"

FAILURES = {
    "deadlock": (DEADLOCK, "deadlock"),
    "race": (LOST_UPDATE, "race"),
    "race in memset": (two_threads("memset(b, 1, 9);", "b[8] = 2;", "char b[9];"), "race"),
    "fault": (two_threads(f"{store('p', 0)}", f"if ({load('p')}) *{load('p')} = 1;",
                          "int n, *p = &n;"), "fault"),
    "misuse": (two_threads("mutex_lock(&m); mutex_unlock(&m);",
                           "if (mutex_is_locked(&m)) mutex_unlock(&m);", *LOCKED), "misuse"),
    "exit": (two_threads(store("n", 1), store("n", 0), "int n;", after="return n;"), "exit"),
    "early time-out": (two_threads("assert(down_timed(&s, timeout_in(SECOND)) == 0);", "up(&s);",
                                   "semaphore_t s;", "sem_init(&s, 0);"), "assertion"),
    "missed pulse": (two_threads(f"while (!{load('f')}) thread_yield();",
                                 store("f", 1) + store("f", 0), "int f;"), "livelock"),
}
PASSES = {
    "neighbouring bytes": (two_threads("b[0]++;", "b[1]++;", "char b[2];"), "exhausted"),
    "spin": (two_threads(f"while (!{load('f')}); assert(n);", "n = 1;" + store("f", 1),
                         "int f, n;"), "exhausted"),
    "yield loop": (two_threads(f"while (!{load('f')}) thread_yield();", store("f", 1), "int f;"),
                   "exhausted"),
    "polling under a lock": (two_threads(
        "for (int r = 0; !r;) { mutex_lock(&m); r = ready; mutex_unlock(&m); }", RAISE, *LOCKED),
        "exhausted"),
    "polling with tries": (two_threads("while (!try_down(&s));", "up(&s);", "semaphore_t s;",
                                       "sem_init(&s, 0);"), "exhausted"),
    "counted spin": (two_threads(f"while (!{load('f')}) n++;", store("f", 1), "int f, n;"),
                     "bounded"),
    "watching the clock": (two_threads(
        "nanos_t end = time_now() + SECOND; while (time_now() < end);", ""), "bounded"),
}


@pytest.fixture
def explore(syncore, c_file):
    def run(source, *options):
        done = syncore("explore", c_file(source), "--json", "--first", "--seconds", 60, *options)
        report = json.loads(done.stdout)
        assert done.returncode == (report["verdict"] == "failed"), done.stderr
        assert report["schedules"] > 0 and report["seconds"] > 0
        return report
    return run


@pytest.mark.parametrize("side", [[], ["--kernel"]], ids=["user", "kernel"])
@pytest.mark.parametrize("case", FAILURES)
def test_failure_is_found_and_its_token_replays_it(explore, syncore, tmp_path, case, side):
    source, kind = FAILURES[case]
    report = explore(source, "--bound", 2, *side)
    assert (report["verdict"], report.get("kind")) == ("failed", kind)
    again = syncore("replay", tmp_path / "program.c", report["token"], *side)
    assert again.returncode == 1 and report["message"] in again.stdout


@pytest.mark.parametrize("side", [[], ["--kernel"]], ids=["user", "kernel"])
@pytest.mark.parametrize("case", PASSES)
def test_right_program_raises_no_alarm(explore, case, side):
    source, verdict = PASSES[case]
    report = explore(source, "--bound", 30 if verdict == "exhausted" else 1, *side)
    assert report["verdict"] == verdict, report
    assert report["fair_only"] == (case == "counted spin")


def test_report_has_the_cause_the_table_and_the_command(syncore, c_file, tmp_path):
    c_file(DEADLOCK)
    done = syncore("explore", "program.c", cwd=tmp_path)
    assert re.search(r"thread-1 +holds semaphore p \(program.c:8\), waits for semaphore q",
                     done.stdout)
    assert re.search(r"step +main +thread-1 +thread-2", done.stdout)
    assert "program.c:9 downs q" in done.stdout and "with 1 preemption;" in done.stdout
    command = re.search(r"run it again: +\S+ (.*)", done.stdout)[1]
    assert "deadlock" in syncore(*command.split(), cwd=tmp_path).stdout


def test_race_names_both_accesses(explore):
    assert re.search(r"use n .*\n  thread-1  writes it \(.*:8\)\n  thread-2  reads it \(.*:9\)",
                     explore(LOST_UPDATE)["message"])


def test_allowed_races_become_preemption_points(explore, syncore, tmp_path):
    report = explore(LOST_UPDATE, "--races", "allow")
    assert (report["kind"], report["preemptions"]) == ("assertion", 1)
    assert "n == 2" in syncore("replay", tmp_path / "program.c", report["token"]).stdout


def test_petersons_lock_is_told_from_one_with_two_lines_swapped(explore):
    def program(lock):
        return two_threads(lock.format(0, 1), lock.format(1, 0), "int want[2], turn, inside;")

    swapped = PETERSON.replace("want[{0}] = 1; turn = {1};", "turn = {1}; want[{0}] = 1;")
    right = explore(program(PETERSON), "--races", "allow")
    assert right["verdict"] == "bounded" and "--memory x86" in right["caveats"][0]
    assert explore(program(swapped), "--races", "allow")["kind"] == "assertion"


def test_verdict_claims_only_what_was_covered(explore):
    assert explore(NEEDS_THREE, "--bound", 2)["verdict"] == "bounded"
    assert explore(NEEDS_THREE, "--bound", 9, "--schedules", 5)["verdict"] == "sampled"
    assert explore(NEEDS_THREE, "--bound", 9)["preemptions"] > 2
    for further in [], ["--cores", 1], ["--search", "complete"], ["--search", "random"]:
        assert explore(NEEDS_THREE, *further)["verdict"] == "failed"


@pytest.mark.parametrize("loop", [
    "for (;;) { mutex_lock(&m); ready++; mutex_unlock(&m); }", "for (;;);",
    'for (;;) cprintf("again\\n");', "for (;;) thread_sleep(timeout_in(SECOND));"])
def test_endless_program_is_explored_to_a_stated_depth(explore, loop):
    report = explore(two_threads(loop, RAISE, *LOCKED), "--bound", 1, "--depth", 30)
    assert report["verdict"] == "bounded" and report["never_ends"] and report["depth"] in (30, None)


def test_loop_that_counts_its_turns_is_never_called_a_livelock(explore):
    source = two_threads(f"{store('f', 1)} {store('f', 0)}", f"if ({load('f')}) "
                         f"for (int i = 0; {load('f')} < 2; i++) thread_yield();", "int f;")
    report = explore(source, "--bound", 2)
    assert report["verdict"] == "bounded" and report["never_ends"]


def test_program_that_does_not_repeat_itself_is_reported(explore):
    source = two_threads(
        "for (int i = __builtin_ia32_rdtsc() / 64 % 5; i >= 0; i--) " + store("f", 1),
        store("f", 2) * 3, "int f;")
    report = explore(source, "--bound", 3)
    assert "does not repeat itself" in report["message"] and not report["cut_short"]


def test_replay_says_when_the_program_has_changed(explore, syncore, c_file):
    token = explore(DEADLOCK)["token"]
    moved = c_file(DEADLOCK.replace("\n", "\r\n"), "elsewhere/copy.c")
    assert syncore("replay", moved, token).returncode == 1
    mended = c_file(DEADLOCK.replace("sem_init(&p, 1)", "sem_init(&p, 2)"))
    refused = syncore("replay", mended, token)
    assert refused.returncode == 2 and "has changed" in refused.stderr
    assert "does not fail" in syncore("replay", mended, token, "--force").stdout


def test_replay_says_where_its_own_options_go(syncore, c_file):
    refused = syncore("replay", c_file(DEADLOCK), "1-aal410234", "--", "--gdb")
    assert refused.returncode == 2 and "put --gdb before" in refused.stderr


def test_tokens_of_version_1_still_replay(syncore, c_file):
    assert "deadlock" in syncore("replay", c_file(DEADLOCK), "1-aal410234").stdout
    assert "n == 2" in syncore("replay", c_file(LOST_UPDATE), "1-imn014012323u").stdout


def test_token_holds_its_schedule_and_damage_is_noticed():
    choices = (0, 3), (17, 0), (18, 255), (20, 1), (22, 1), (24, 1), (9999, 4097)
    schedule = Schedule(choices, 134, (0, 18, 400), 2000, (7, 30, 4, 2), (1, 4))
    token = tokens.encode(schedule, "ab12")
    assert tokens.decode(token) == (schedule, "ab12")
    for damaged in token[:-2], token.replace("ab12", "ab13"), "", "1-", "dine.c":
        with pytest.raises(ToolError, match="not a replay token"):
            tokens.decode(damaged)
    with pytest.raises(ToolError, match="later release"):
        tokens.decode(f"{tokens.VERSION + 1}{token[1:]}")
