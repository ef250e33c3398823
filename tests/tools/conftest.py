"""Fixtures for the tests of the host tools, which drive the real tools/syncore."""
import contextlib
import os
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from browser import Browser

ROOT = Path(__file__).resolve().parents[2]
SYNCORE = ROOT / "tools" / "syncore"
sys.path.insert(0, str(ROOT / "tools"))  # so that tests can import syncore_tool

# The tests start the tool thousands of times. It should not be compiled each time, even where
# Python is told to leave no bytecode beside the source.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
os.environ["PYTHONPYCACHEPREFIX"] = str(ROOT / ".build/bytecode")


def pytest_configure(config):
    config.addinivalue_line("markers", "long: builds a kernel of its own; only in make test-all")


def run_syncore(*words, cwd=ROOT, input="", timeout=120, tool=SYNCORE, env=None):
    """Returns the finished process, with its output as text. The python3 on PATH is passed by, as
    it may be a version manager's slow script; the tests that run make go through it."""
    return subprocess.run([sys.executable, tool, *map(str, words)], cwd=cwd, input=input, env=env,
                          timeout=timeout, capture_output=True, encoding="utf-8", errors="replace")


@pytest.fixture
def syncore():
    """syncore("run", "philosophers", cwd=..., input=...)"""
    return run_syncore


@pytest.fixture
def c_file(tmp_path):
    """c_file(source, name="program.c") saves a file in tmp_path and returns its path."""
    def save(source, name="program.c"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(source).lstrip("\n"), encoding="utf-8")
        return path
    return save


@pytest.fixture(scope="session")
def chromium(tmp_path_factory):
    with contextlib.closing(Browser(tmp_path_factory.mktemp("profile"))) as started:
        yield started


@pytest.fixture
def browser(chromium):
    """The one tab that all tests share. Its last page must not complain, or fetch anything."""
    chromium.emulate()
    yield chromium
    chromium.evaluate("0")
    assert chromium.errors == [] and len(chromium.requests) == 1


def copy_tree(destination, skip=()):
    """Copies the project, less the files under the folders `skip`. Returns its tools/syncore."""
    from syncore_tool.tree import project_files
    for name in project_files():
        if not name.startswith(tuple(skip)):
            (destination / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, destination / name)
    return destination / "tools" / "syncore"
