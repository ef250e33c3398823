"""Builds an image with some files changed, in a scratch folder. Only what depends on them is
made again; the rest comes from the ordinary build, which is read and never written."""
from __future__ import annotations

from pathlib import Path
from typing import Mapping, Sequence

from ..build import steps
from ..build.builder import Build, Image
from ..build.steps import Step
from ..paths import digest


class RecordedBuild(Build):
    """Remembers its steps, in the order in which they can be done, with every file they read."""
    recipe: Sequence[Step] = ()

    def joins_core(self) -> bool:
        """That would be most of the time that a mutant takes."""
        return False

    def update(self) -> None:
        planned = list(self.steps.values())
        super().update()
        self.recipe = [step._replace(inputs=steps.files_read(step)) for step in planned]


class Overlay:
    """The tree at `root`, with these texts in place of the files that they are named for."""

    def __init__(self, root: Path, sources: Mapping[str, str], folder: Path) -> None:
        self.folder = folder
        self.runner = steps.Runner(root)
        self.stand_ins: dict[str, str] = {}
        self.flags: list[str] = []
        for name, source in sources.items():
            copy = folder / "source" / name
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_text(source, encoding="utf-8")
            self.stand_ins[name] = str(copy)
            self.flags += ["-I", str(copy.parent), "-iquote", str(Path(name).parent)]

    def redo(self, step: Step) -> None:
        output = str(self.folder / digest(step.output))
        commands = [[self.stand_ins.get(word, word) for word in command]
                    for command in step.commands]
        first = commands[0]
        if "-c" in first:  # with no warnings, and no debugging information, which only costs time
            commands[0] = [first[0], *self.flags, *first[1:], "-w", "-g0"]
        elif "-T" in first:
            first.append("--strip-debug")
        self.runner.perform(Step(output, commands, []))
        self.stand_ins[step.output] = output

    def image(self, original: Image, recipe: Sequence[Step]) -> Image:
        """Raises BuildError if the change does not compile."""
        for step in recipe:
            if step.output not in self.stand_ins and self.stand_ins.keys() & step.inputs:
                self.redo(step)
        return original._replace(
            kernel=self.stand_in(original.kernel),
            modules={name: self.stand_in(path) for name, path in original.modules.items()})

    def stand_in(self, path: Path) -> Path:
        return Path(self.stand_ins.get(str(path), path))
