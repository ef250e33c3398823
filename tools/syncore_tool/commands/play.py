"""Be the scheduler: choose which thread takes each step, and try to break the program.

At each choice it shows what every thread that can run would do next. Type a number to pick one,
Enter for the first, `u` to undo, `s` to see the schedule so far, `f` to finish with no more
preemptions, or `q` to quit.

examples:
  syncore play                 list the puzzles
  syncore play lost_update
  syncore play homework.c
"""
from __future__ import annotations

import argparse
import sys

from ..build.programs import MUSEUM, bundled_programs
from ..errors import FAILED, PASSED
from ..explorer import telling
from ..explorer.game import Game, Position
from ..explorer.subject import add_subject_options, chosen_subject
from ..explorer.table import table
from ..paths import command_name
from ..sources import read_source

KEYS = "a number, Enter for 1, u(ndo), s(chedule), f(inish) or q(uit)"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_subject_options(parser, required=False)
    parser.add_argument("--list", action="store_true", help="list the puzzles of the bug museum")
    parser.add_argument("--races", choices=("fail", "allow"), default="allow",
                        help="fail: a data race ends the game (default: its accesses are steps)")


def list_puzzles() -> None:
    """Each exhibit, with the comment on its first line."""
    puzzles = {name: program.sources[0]
               for name, program in bundled_programs(folders=[MUSEUM]).items()
               if not name.endswith("_fixed")}
    if not puzzles:
        print(f"There are no puzzles in {MUSEUM}/.")
    for name, path in puzzles.items():
        title = read_source(path).partition("\n")[0].strip("/* ")
        print(f"{name:{max(map(len, puzzles))}}  {title}")
    print(f"\nTo play one, or a C file of your own:  {command_name()} play PROG")


def show_news(position: Position, since: Position | None) -> None:
    """What has happened since the last choice."""
    for step in position.story.steps[len(since.story.steps) if since else 0:]:
        print(f"  step {step.number}: {step.name}: {'; '.join(step.sentences())}")
    printed = position.story.printed[len(since.story.printed) if since else 0:]
    for line in printed.decode(errors="replace").splitlines():
        print(f"  | {line}")


def show_moves(position: Position) -> None:
    print(f"\nWho takes step {len(position.story.steps) + 1}?")
    width = max(len(move.name) for move in position.moves)
    for number, move in enumerate(position.moves, 1):
        print(f"  {number}. {move.name:{width}}  {move.preview}")


def ask() -> str:
    try:
        answer = input("> ")
    except EOFError:
        answer = "q"
    if not sys.stdin.isatty():
        print(answer)
    return answer.strip().lower() or "1"


def play(game: Game) -> Position:
    """Returns the position at which the program, or the player, stopped."""
    history = [game.start()]
    show_news(history[0], None)
    while history[-1].moves:
        position = history[-1]
        show_moves(position)
        answer = ask()
        numbers = [str(number + 1) for number in range(len(position.moves))]
        if answer in (*numbers, "f", "finish"):
            history.append(game.after(position, position.moves[int(answer) - 1])
                           if answer in numbers else game.finish(position))
            show_news(history[-1], position)
        elif answer in ("u", "undo"):
            print("Undone." if len(history) > 1 else "There is nothing to undo.")
            history = history[:-1] or history
        elif answer in ("s", "schedule"):
            print(table(position.story.steps))
        elif answer in ("q", "quit"):
            break
        else:
            print(f"Type {KEYS}.")
    return history[-1]


def main(options: argparse.Namespace) -> int:
    if options.list or not options.program:
        list_puzzles()
        return PASSED
    subject = chosen_subject(options, takes_input=False)
    print(f"You are the scheduler. Can you break {' '.join(options.program)}?\nType {KEYS}.\n")
    game = Game(subject, options.races == "allow")
    position = play(game)
    if position.moves:
        print("\nStopped. A replay goes on from here with no more preemptions.")
    else:
        print(f"\n{telling.describe_schedule(position.outcome, position.story)}\n")
        print("The program got through this schedule." if position.outcome.passed else
              f"You broke it.\n{position.outcome.diagnostic.rstrip()}")
    token = game.token(position)
    print(f"\nthe token is {token}\nrun it again:  {subject.replay_command(token)}")
    return PASSED if position.outcome.passed else FAILED
