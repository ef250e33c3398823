"""Tokens in formats 1 and 2, as their releases printed them, still replay to the same failures.

stored_tokens/ holds the tokens and their programs. Never remake it: if a token stops fitting, then
so have those in people's notes and bug reports.
"""
import functools
import json
import re
from pathlib import Path

import pytest

from syncore_tool.cli import make_parser
from syncore_tool.explorer import tokens
from syncore_tool.explorer.subject import chosen_subject
from syncore_tool.explorer.telling import KINDS
from syncore_tool.machine.session import Session, last_mark

FOLDER = Path(__file__).with_name("stored_tokens")
STORED = [stored for name in ("tokens.json", "tokens2.json")
          for stored in json.loads((FOLDER / name).read_text())["tokens"]]
OUR_PLACE = r"\b(kern|libs|user)/\S+:\d+"


def programs_part(lines):
    """A message without what depends on the kernel's own files, or on the current folder."""
    return [re.sub(OUR_PLACE, "...", re.sub(rf"[^\s(]*{FOLDER.name}/", "", line))
            for line in lines if not re.fullmatch(rf"  \w+ \({OUR_PLACE}\)", line)]


@functools.lru_cache(maxsize=None)
def replays(file, in_kernel, version):
    """Builds one program and replays all its tokens. Maps each to a fingerprint and an outcome."""
    options = make_parser("explore").parse_args(
        ["explore", str(FOLDER / file), *["--kernel"] * in_kernel])
    options.rest = []
    built = chosen_subject(options, tokens.FORMAT_1 if version == "1" else 0, False)
    subjects = {stored["token"]: built._replace(arguments=stored["arguments"]) for stored in STORED
                if (stored["file"], stored["kernel"], stored["token"][0])
                == (file, in_kernel, version)}
    outcomes = Session(built.image).run([subject.replay_job(tokens.decode(token)[0], go_on=1)
                                         for token, subject in subjects.items()])
    return {token: (subject.fingerprint, outcome)
            for (token, subject), outcome in zip(subjects.items(), outcomes)}


@pytest.mark.parametrize("stored", STORED, ids=lambda stored: "-".join(
    [stored["file"], *stored["arguments"], stored["token"]]))
def test_stored_token_replays_to_the_same_failure(stored):
    fingerprint, outcome = replays(stored["file"], stored["kernel"],
                                   stored["token"][0])[stored["token"]]
    assert tokens.decode(stored["token"])[1] == fingerprint
    assert not last_mark(outcome, "misfit")
    assert KINDS.get(outcome.kind, outcome.kind) == stored["kind"]
    said = outcome.diagnostic.rstrip().splitlines()  # of version 2, the first line was stored
    assert programs_part(said if stored["token"][0] == "1" else said[:1]) == programs_part(
        stored["message"])


def test_token_whose_races_come_after_a_primitives_instructions_is_migrated(syncore):
    done = syncore("replay", FOLDER / "after_primitives.c", "1-qlqb125633z", "--kernel")
    assert done.returncode == 1 and "assertion failed: total == 2" in done.stdout, done.stderr


@pytest.mark.parametrize("scene, token", [
    ("fork", "1-u1b40530"),
    ("forkfirst", "1-57fo063k"),
    ("print", "1-edyi093z"),
    ("async", "1-qmuk043x"),
])
def test_token_from_before_fork_and_cancellation_were_as_on_linux(syncore, scene, token):
    done = syncore("replay", FOLDER / "forks_and_cancels.c", token, "--", scene)
    assert done.returncode == 1 and "\ndeadlock: " in done.stdout, done.stdout + done.stderr
