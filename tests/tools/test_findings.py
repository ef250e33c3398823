"""One run tells all that is wrong: each failure, each misuse of memory, and what is only odd."""
import re

import pytest
from searching import Snippets, explore, report

SHARED = """
#include <sys/mman.h>
static int visits, marks[2], *slot, four = 4, row[4], *past = row + 4;
static struct account { int limits[2], owed; } account;
static sem_t turn;
static atomic_int wallet = 50;

static void *careless(void *number) {
    visits++;
    marks[0] = marks[1] = 1;
    if (visits == 7) visits = 0;
    return NULL;
}
static void *spends(void *unused) { if (wallet >= 30) wallet -= 30; return NULL; }
static void *idles(void *unused) { return NULL; }
static void poke(int *at) { *at = 1; }
static struct account half_set(void) { struct account made; made.owed = 1; return made; }
"""
# Each has what its report must say; or None, if it is right. A local can be named only if its
# function is still there at the next scheduling point.
MEMORY = {
    "past_an_array": ("row[four] = 1", r"index 4 of .*row.*made\.c:\d+.* 0 to 3"),
    "before_an_array": ("int mine[3] = {0}; visits = mine[3 - four]", r"index -1 of .*mine"),
    "within_a_struct": ("account.limits[four - 2] = 1", r"index 2 of .*limits"),
    "past_a_block": ("poke((int *)malloc(16) + four)", r"(?s)past the end of a block.*16 bytes"),
    "before_a_block": ("poke((int *)malloc(16) - 1)", "before the start of a block"),
    "past_a_global": ("poke(past)", r"past the end of row"),
    "past_a_local": ("int mine[4]; poke(mine + four)", r"past the end of .*mine"),
    "copied_too_far": ("memcpy(malloc(15), row, four * 4)", "past the end of a block"),
    "unset_local": ("int n; if (four > 4) n = 0; if (n) visits++", r"uses .*\bn\b.* never set"),
    "unset_byte": ("bool *done = malloc(1); if (*done) visits++", "never set"),
    "unset_field": ("struct account copy = half_set(); if (copy.limits[1]) visits++",
                    r"limits\[1\].* never set"),
    "unset_address": ("int *to; if (four > 4) to = row; *to = 1", r"uses .*\bto\b.* never set"),
    "unset_mutex": ("pthread_mutex_lock(malloc(sizeof lock))", "never initialized"),
    "unset_attribute": ("pthread_t id; pthread_attr_t how; pthread_create(&id, &how, idles, NULL)",
                        r"how.* never initialized"),
    "last_of_each": ("int mine[4]; poke(mine + four - 1); poke(past - 1); row[four - 1] = 1; "
                     "poke((int *)malloc(16) + 3); slot = &row[four]", None),
    "half_set_copy": ("account = half_set(); struct account again; "
                      "memcpy(&again, &account, sizeof again); assert(again.owed)", None),
    "grown": ("int *block = malloc(8); block[0] = 1; block = realloc(block, 400); block[99] = 2; "
              "assert(block[0] + block[99] == 3)", None),
    "cleared": ("int *block = calloc(2, 4); assert(!block[1])", None),
    "every_byte": ("unsigned char *all = malloc(256); for (int i = 0; i < 256; i++) all[i] = i; "
                   "for (int i = 0; i < 256; i++) assert(all[i] == i)", None),
    "set_by_a_call": ('int n, m; sscanf("3", "%d", &n); sem_init(&turn, 0, n); '
                      "sem_getvalue(&turn, &m); assert(m == 3)", None),
}
OTHERS = {
    "three_faults": "together(2, careless); assert(visits == 2)",
    "overdraft": 'together(2, spends); printf("closing\\nleft: %d\\n", wallet)',
    "one_result": 'together(2, idles); printf("left: %d\\n", wallet)',
    "vain_call": "together(2, idles); sem_init(&turn, 0, -1)",
    "own_copies": "sem_init(&turn, 1, 1); int child = fork(); sem_wait(&turn); part(child)",
    "one_copy": "sem_t *one = mmap(0, sizeof turn, 3, MAP_SHARED | MAP_ANONYMOUS, -1, 0); "
                "sem_init(one, 1, 2); int child = fork(); sem_wait(one); part(child)",
    "long_sum": 'together(2, idles); long big = four * 500000000L; printf("%ld", big + big)',
}


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    return Snippets(tmp_path_factory.mktemp("findings") / "made.c", SHARED,
                    {**{name: body for name, (body, _) in MEMORY.items()}, **OTHERS})


@pytest.mark.parametrize("name", MEMORY)
def test_use_of_memory(program, name):
    wanted = MEMORY[name][1]
    for result in program.search("explore=bounded", "explore=states", names=MEMORY)[name]:
        assert result.verdict == ("fault" if wanted else "exhausted"), result
        assert not wanted or re.search(wanted, result.message), result.message


@pytest.fixture(scope="module")
def faults(program):
    return report(program.path, "three_faults")


def test_gravest_comes_first_and_a_variable_has_one_race(faults):
    gravest, *races = faults["findings"]
    assert (gravest["kind"], gravest["race"]) == ("assertion", "visits")
    assert [re.search(r"use (\w+)", race["message"])[1] for race in races] == ["visits", "marks"]
    assert (faults["kind"], faults["token"]) == ("race", races[0]["token"])  # the first found


def test_each_token_replays_its_own_finding(syncore, program, faults):
    for finding in faults["findings"]:
        again = syncore("replay", program.path, finding["token"], "--", "three_faults")
        assert again.returncode == 1
        assert finding["message"].splitlines()[0] in again.stdout + again.stderr


def test_report_opens_with_the_list_and_is_the_same_on_two_cores(syncore, program, faults):
    done = syncore("explore", program.path, "--cores", 2, "--", "three_faults")
    assert done.returncode == 1
    assert re.match(r"3 findings, the gravest first:\n  1\. assert.*comes of the race on visits\)\n"
                    r"  2\. race.*visits.*\n  3\. race.*marks", done.stdout), done.stdout
    assert all(finding["token"] in done.stdout for finding in faults["findings"])


def test_first_stops_at_one(program, faults):
    first = report(program.path, "three_faults", "--first")
    assert [finding["token"] for finding in first["findings"]] == [faults["token"]]


def test_results_that_depend_on_the_schedule_are_a_note(syncore, program):
    done = explore(program.path, "overdraft")
    shown = dict(re.findall(r"  (left: .*)\n.* replay \S+ (\S+)", done.stdout))
    assert done.returncode == 0 and set(shown) == {"left: 20", "left: -10"}, done.stdout
    assert "closing" not in done.stdout
    for line, token in shown.items():
        assert line in syncore("replay", program.path, token, "--", "overdraft").stdout


@pytest.mark.parametrize("name, wanted", [
    ("vain_call", r"sem_init \(.*made\.c:\d+\) failed every time, with EINVAL"),
    ("own_copies", r".*turn.* is not in shared memory"), ("one_copy", ""), ("one_result", "")])
def test_call_that_cannot_be_doing_its_job_is_a_note(program, name, wanted):
    found = report(program.path, name)
    assert (found["verdict"], found["results"]) == ("exhausted", [])
    assert len(found["notes"]) == bool(wanted) and re.match(wanted, "".join(found["notes"]))


def test_long_that_overflows_only_here_is_a_caveat(program):
    found = report(program.path, "long_sum")
    assert found["verdict"] == "bounded" and "does not fit in a long" in found["caveats"][0]
