"""`syncore play`, driven by piped input."""
import re

import pytest
from conftest import ROOT, run_syncore

# At lost_update's first choice the moves are main, ada and ben. Whoever has just run comes first
# from then on, so these have ada read the balance and then ben.
BOTH_READ = ["2", "2"]


def play(*answers, program=("lost_update",)):
    return run_syncore("play", *program, input="".join(f"{answer}\n" for answer in answers))


def token_of(done):
    return re.search(r"^the token is (\S+)$", done.stdout, re.M)[1]


def questions(done):
    return re.findall(r"^Who takes step \d+\?\n(?:  \d\. .*\n)+", done.stdout, re.M)


@pytest.fixture(scope="module")
def broken():
    return play(*BOTH_READ, "f")


@pytest.mark.parametrize("words", [[], ["--list"]])
def test_puzzles_are_listed_without_their_repairs(syncore, words):
    done = syncore("play", *words)
    listed = dict(re.findall(r"^(\w+)  +(.+)$", done.stdout, re.M))
    repairs = (ROOT / "tests/museum").glob("*_fixed.c")
    assert done.returncode == 0
    assert set(listed) == {path.stem.removesuffix("_fixed") for path in repairs}
    assert listed["lost_update"] == "A bank account."


def test_each_move_says_what_the_thread_would_do(broken):
    first, second, _ = questions(broken)
    assert re.search(r"2\. ada +lost_update\.c:\d+ reads balance", first)
    assert re.search(r"1\. ada +lost_update\.c:\d+ writes balance", second)
    assert re.search(r"2\. ben +lost_update\.c:\d+ reads balance", second)


def test_the_right_choices_break_an_exhibit(broken):
    assert broken.returncode == 1
    assert "You broke it.\nassertion failed: account_close() == 130" in broken.stdout


def test_the_printed_command_replays_the_failure(syncore, broken):
    assert f"replay lost_update {token_of(broken)}\n" in broken.stdout
    done = syncore("replay", "lost_update", token_of(broken))
    assert done.returncode == 1
    assert "assertion failed: account_close() == 130" in done.stdout + done.stderr


def test_undo_takes_back_the_fatal_choice(syncore):
    done = play("u", *BOTH_READ, "undo", "f")
    asked = questions(done)
    assert "There is nothing to undo." in done.stdout
    assert asked[4] == asked[2] != asked[3]
    assert done.returncode == 0
    assert "The program got through this schedule." in done.stdout
    assert syncore("replay", "lost_update", token_of(done)).returncode == 0


def test_enter_takes_the_first_move_until_the_program_ends():
    done = play(*[""] * 10)
    assert done.returncode == 0
    assert "The program got through this schedule." in done.stdout


@pytest.mark.parametrize("ending", [["q"], []], ids=["quit", "end_of_input"])
def test_stopping_gives_a_token_for_the_choices_so_far(broken, ending):
    done = play(*BOTH_READ, *ending)
    assert done.returncode == 0
    assert "Stopped." in done.stdout and "You broke it" not in done.stdout
    assert token_of(done) == token_of(broken)


def test_bad_input_is_explained_and_changes_nothing(broken):
    nonsense = ["0", "4", "-1", "1.5", "2 2", "ada", "\N{SUPERSCRIPT TWO}", "9" * 5000]
    done = play(*nonsense, *BOTH_READ, "f")
    assert done.stdout.count("Type a number") == 1 + len(nonsense)
    assert token_of(done) == token_of(broken)


def test_schedule_shows_the_steps_so_far():
    shown = play("2", "s", "q").stdout.partition("> s\n")[2].partition("Who takes")[0]
    assert re.match(r"step +main +ada\n", shown)
    assert "reads balance" in shown and "writes balance" not in shown


def test_a_kernel_program_can_be_played_into_a_deadlock(syncore):
    done = play("3", "f", program=["nested_monitors", "--kernel"])
    assert done.returncode == 1
    assert "You broke it.\ndeadlock" in done.stdout
    assert syncore("replay", "nested_monitors", token_of(done), "--kernel").returncode == 1


def test_a_move_names_the_call_that_the_program_makes():
    done = play("f", program=["stale_permission"])
    assert "in cond_has_waiters" in done.stdout


def test_an_unknown_puzzle_is_a_usage_error():
    done = play(program=["lost_updat"])
    assert done.returncode == 2
    assert "Did you mean lost_update" in done.stderr
