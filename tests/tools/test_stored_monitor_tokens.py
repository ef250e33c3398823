"""A --kernel token counts the steps inside the primitives. These are in format 2, and pass through
monitors of every discipline. Each message says in which order its run's events came.

Never remake stored_tokens/monitor_tokens.json: people's notes have such tokens too.
"""
import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).with_name("stored_tokens")
STORED = json.loads((FOLDER / "monitor_tokens.json").read_text())["tokens"]


@pytest.mark.parametrize("stored", STORED, ids=lambda stored: stored["token"])
def test_token_takes_the_same_way_through_a_monitor(syncore, stored):
    done = syncore("replay", FOLDER / stored["file"], stored["token"], "--kernel", "--",
                   *stored["arguments"])
    assert done.returncode == 1 and stored["message"][0] + "\n" in done.stdout, done.stderr
