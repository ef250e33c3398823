"""Brings files up to date, in parallel. Knows nothing of C.

Beside each output lies a stamp: the commands that made it, and the time and size of every file
that they read. Any difference remakes it. An output appears by a rename, so that nobody ever
reads half of one.
"""
from __future__ import annotations

import contextlib
import fcntl
import hashlib
import importlib
import json
import os
import re
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable, Iterator, NamedTuple, Sequence

from ..errors import BuildError
from ..host.toolchain import tool_environment

STAMP_VERSION = 1
KEEP_SECONDS = 7 * 24 * 3600  # outputs that nobody has needed for so long are deleted
OUTPUT = "{output}"  # in a command: the file to write
DEPENDENCIES = "{dependencies}"  # in a command: where to list the files read, as gcc -MD does
SCRATCH = "{scratch}"  # in a command: a file for the next command
CALL = "{call}"  # a command that starts so names a module of ours, whose `main` gets the rest


class Step(NamedTuple):
    output: str
    commands: list[list[str]]
    inputs: list[str]
    lenient: bool = False  # its warnings are never fatal, and are given again each time
    explain: Callable[[str], str] = str  # rewrites the tools' messages for the user


def cores() -> int:
    """How many things to do at once. SYNCORE_JOBS overrides it."""
    if re.fullmatch(r"[1-9]\d*", os.environ.get("SYNCORE_JOBS", "")):
        return int(os.environ["SYNCORE_JOBS"])
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def read_dependencies(path: str) -> list[str]:
    if not os.path.exists(path):
        return []
    rule = os.fsdecode(Path(path).read_bytes()).replace("\\\n", " ").partition(": ")[2]
    os.unlink(path)
    return [re.sub(r"\\([ #])", r"\1", word).replace("$$", "$")
            for word in re.findall(r"(?:\\ |[^ \n])+", rule)]


def files_read(step: Step) -> list[str]:
    """All that a step read when it was last performed, headers included."""
    return list(json.loads(Path(step.output + ".stamp").read_bytes())["inputs"])


class Runner:
    """Runs steps in the folder `root`. With SYNCORE_STRICT set, warnings are errors. With
    SYNCORE_BY_CONTENT, stamps have checksums too, and so stay good when the tree is copied."""

    def __init__(self, root: Path) -> None:
        self.root = str(root)
        self.strict = bool(os.environ.get("SYNCORE_STRICT"))
        self.by_content = bool(os.environ.get("SYNCORE_BY_CONTENT"))
        self.sums: dict[tuple[object, ...], str] = {}
        self.seen: dict[str, list[int]] = {}
        self.warnings: list[str] = []

    def signature(self, path: str) -> list[int]:
        if path not in self.seen:
            try:
                status = os.stat(os.path.join(self.root, path))
                self.seen[path] = [status.st_mtime_ns, status.st_ctime_ns, status.st_size]
            except OSError:
                return []
        return self.seen[path]

    def checksum(self, path: str) -> str:
        key = (path, *self.signature(path))
        if key not in self.sums and self.signature(path):
            self.sums[key] = hashlib.sha256(Path(self.root, path).read_bytes()).hexdigest()
        return self.sums.get(key, "")

    def is_unchanged(self, path: str, signature: list[int], sums: dict[str, str]) -> bool:
        return self.signature(path) == signature or (path in sums
                                                     and self.checksum(path) == sums[path])

    def is_current(self, step: Step) -> bool:
        try:
            with open(step.output + ".stamp", "rb") as file:
                stamp = json.load(file)
                os.utime(file.fileno())
        except (OSError, ValueError):
            return False
        current = (stamp["version"] == STAMP_VERSION and stamp["commands"] == step.commands
                   and not (self.strict and stamp["warned"]) and os.path.exists(step.output)
                   and all(self.is_unchanged(path, old, stamp.get("sums", {}))
                           for path, old in stamp["inputs"].items()))
        if current and step.lenient and stamp.get("said"):
            self.warnings.append(step.explain(stamp["said"]))
        return current

    def perform(self, step: Step) -> None:
        names = {OUTPUT: step.output + ".new", DEPENDENCIES: step.output + ".d",
                 SCRATCH: step.output + ".scratch"}
        os.makedirs(os.path.dirname(step.output), exist_ok=True)
        for stale in (names[OUTPUT], step.output + ".stamp"):
            Path(stale).unlink(missing_ok=True)
        inputs = {path: self.signature(path) for path in step.inputs}
        said = ""
        for command in step.commands:
            words = [names.get(word, word) for word in command]
            if words[0] == CALL:
                importlib.import_module(words[1]).main(words[2:])
                continue
            done = subprocess.run(words, cwd=self.root, env=tool_environment(),
                                  stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                  stderr=subprocess.STDOUT)
            said += done.stdout.decode(errors="replace")
            if done.returncode or (said and self.strict and not step.lenient):
                raise BuildError("the build failed\n" + step.explain(said).rstrip())
        Path(names[SCRATCH]).unlink(missing_ok=True)
        if said:
            self.warnings.append(step.explain(said))
        inputs.update({path: self.signature(path)
                       for path in read_dependencies(names[DEPENDENCIES])})
        os.replace(names[OUTPUT], step.output)
        self.seen.pop(step.output, None)
        stamp = {"version": STAMP_VERSION, "commands": step.commands, "inputs": inputs,
                 "warned": bool(said) and not step.lenient, "said": said,
                 "sums": {path: self.checksum(path) for path in inputs if self.by_content}}
        Path(step.output + ".stamp").write_text(json.dumps(stamp))

    def perform_all(self, steps: list[Step]) -> None:
        from concurrent.futures import ThreadPoolExecutor
        pool = ThreadPoolExecutor(cores())
        try:
            list(pool.map(self.perform, steps))
        finally:
            pool.shutdown(cancel_futures=True)

    def update(self, steps: Sequence[Step]) -> None:
        """Works in rounds: each takes the steps that wait for no other. Warnings are shown only
        if all goes well, so that they never bury an error."""
        waiting = {step.output: step for step in steps}
        while waiting:
            ready = [step for step in waiting.values() if waiting.keys().isdisjoint(step.inputs)]
            stale = [step for step in ready if not self.is_current(step)]
            if stale:
                self.perform_all(stale)
            for step in ready:
                del waiting[step.output]
        sys.stderr.write("".join(self.warnings))


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keeps other processes and threads from building in this folder."""
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def sweep(folder: Path) -> None:
    """Now and then, deletes what was built for programs that are no longer run."""
    long_ago, swept = time.time() - KEEP_SECONDS, folder / "swept"
    if not swept.exists() or swept.stat().st_mtime < long_ago:
        swept.touch()
        for stamp in list(folder.rglob("*.stamp")):
            if stamp.stat().st_mtime < long_ago:
                stamp.with_suffix("").unlink(missing_ok=True)
                stamp.unlink()


def update(steps: Sequence[Step], root: Path, folder: Path) -> None:
    """Makes every output that is out of date, under the lock of `folder`."""
    with locked(folder):
        Runner(root).update(steps)
        sweep(folder)
