"""`replay --gdb`: going to any step of a failing schedule, forwards and backwards."""
import json
import re

import pytest
from debugging import debug, source_line, value

LOST_UPDATE = """
    #include <assert.h>
    #include <sem.h>
    #include <thread.h>
    semaphore_t lock;
    int balance;
    int deposit(void *unused)
    {
        down(&lock);
        int seen = balance;
        up(&lock);
        down(&lock);
        balance = seen + 1;
        return up(&lock);
    }
    int main(void)
    {
        sem_init(&lock, 1);
        int other = thread_create(deposit, 0);
        deposit(0);
        thread_join(other, 0);
        assert(balance == 2);
    }
"""


def failing_token(syncore, *words):
    return json.loads(syncore("explore", "--json", *words).stdout)["token"]


@pytest.mark.parametrize("side", [[], ["--kernel"]], ids=["user", "kernel"])
def test_each_step_is_the_same_from_either_direction(syncore, c_file, side):
    program = c_file(LOST_UPDATE)
    words = [program, failing_token(syncore, program, *side), *side]
    steps = int(re.findall(r"^ *(\d+) ", syncore("replay", *words).stdout, re.M)[-1])
    _, *forwards, failure, late, back, _, early, hit, _, _, revived = debug(
        [*words, "--gdb"], "break program.c:12", *["next-step"] * steps, "next-step",
        "print balance", "previous-step", "goto-step 2", "print balance", "continue", "delete",
        "python gdb.execute('continue'); gdb.execute('continue')", "goto-step 3", command="replay")
    assert [re.search(r"Step (\d+)", each)[1] for each in forwards] == [
        str(number + 1) for number in range(steps)]
    first_of_other = next(each for each in forwards if ": thread-1" in each)
    assert "main (" in forwards[0] and "deposit (" in first_of_other
    assert f"fails in step {steps}" in failure and source_line(failure) == "assert(balance == 2);"
    assert (value(late), value(early)) == ("1", "0")
    assert back == forwards[-2]
    assert "Breakpoint 1, deposit" in hit
    assert revived.endswith(forwards[2])


def test_stepping_does_not_change_the_schedule(syncore, c_file):
    program = c_file(LOST_UPDATE)
    token = failing_token(syncore, program, "--", "word")
    _, _, *stepped, _, failure = debug(
        [program, token, "--gdb", "--", "word"], "break deposit", "continue", *["next"] * 3,
        "delete", "continue", command="replay")
    assert list(map(source_line, stepped)) == ["int seen = balance;", "up(&lock);", "down(&lock);"]
    assert source_line(failure) == "assert(balance == 2);"
