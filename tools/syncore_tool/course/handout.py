"""Makes a student's tree out of the reference solution."""
from __future__ import annotations

import fnmatch
import hashlib
import os
import posixpath
import re
from pathlib import Path
from typing import Dict, Iterable, NamedTuple

from ..build.programs import BUILT_WITH
from ..grading.checks import CHECKS_FOLDER
from ..paths import ROOT
from ..tree import files_under, project_files
from .assignment import CHECKS, HANDOUT_RECORD, SKELETON, TOOL, Assignment, checks_of, is_hidden
from .cutting import Cut, cut_file
from .descriptions import DESCRIPTION
from .labs import LABS, handout_record, write_record

# These may tell of any lab's answers, and go out only if its checks need them. So may an example,
# unless the lab's description says otherwise.
NEVER_HANDED_OUT = ("tests/*", "labcodes-docs/museum.md", "labcodes-docs/instructors.md",
                    "labcodes-docs/assignments.md", "labcodes-docs/first-class.md", "*mutant*",
                    ".ci/*")
EXAMPLES = "user/examples/"
REFERENCE_TARGETS = re.compile(rb"^(test|handout|bench|mutants|torture|fuzz):.*\n(\t.*\n)*", re.M)
NOT_IN_A_HANDOUT = rb"\1:\n\t$(error a lab's handout has no `make $@`; try `make help`)\n"
# What goes with an instructor's own assignment, so that students need install no syncore.
CHECK_HEADERS = (f"{CHECKS_FOLDER}/check.h", f"{CHECKS_FOLDER}/scenes.h")
TOOL_FILES = ("boot/*", "kern/*", "libs/*", "user/libs/*", "tools/*", ".gitignore",
              *CHECK_HEADERS,
              *(f"labcodes-docs/{page}.md"
                for page in "c-library explorer gdb specifications".split()))
TEMPLATES = ROOT / "tools/templates"
WORKFLOW = ".github/workflows/grade.yml"
LINK = re.compile(r"\[([^]\n]*)\]\((?!https?:)([^)#\s]+)[^)]*\)")
README = """\
# syncore, lab {lab.number}: {lab.title}

Read [the lab]({lab.page}), and then edit these files:

{files}

```sh
make grade     # what passes so far, and why the rest does not
make handin    # packs those files, for you to hand in
make help      # everything else
```

[Getting started](labcodes-docs/getting-started.md) says what to install. The rest of the manual is
beside it. Where it speaks of a program or a check that is not here, that would have given the
answer away.
"""


class File(NamedTuple):
    data: bytes
    executable: bool = False


Tree = Dict[str, File]


def read_files(root: Path, names: Iterable[str]) -> Tree:
    return {name: File((root / name).read_bytes(), os.access(root / name, os.X_OK))
            for name in names}


def read_tree(root: Path) -> Tree:
    return read_files(root, project_files(root))


def write_tree(tree: Tree, root: Path) -> None:
    """Leaves just these files in `root`. Those that are right already are not touched, so what was
    built from them stays good."""
    for name in set(files_under(root, ".")) - set(tree):
        (root / name).unlink()
    for name, file in tree.items():
        path = root / name
        if not path.exists() or path.read_bytes() != file.data:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(file.data)
            if file.executable:
                path.chmod(0o755)


def fingerprint(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def fits(name: str, patterns: Iterable[str]) -> bool:
    return any(fnmatch.fnmatchcase(name, pattern) for pattern in patterns)


def beside(name: str, relative: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(name), relative))


def needed_by(names: Iterable[str], tree: Tree) -> list[str]:
    """These files, and all that they include or are built with. Of `a[_fixed].c` that is a.c."""
    needed = list(dict.fromkeys(names))
    for name in needed:
        text = tree[name].data.decode()
        words = re.findall(r'#include "(.+?)"', text) + " ".join(BUILT_WITH.findall(text)).split()
        others = {beside(name, re.sub(r"\[\w+\]", "", word)) for word in words}
        needed += sorted((others & tree.keys()).difference(needed))
    return needed


def without_dead_links(name: str, text: str, tree: Tree) -> str:
    def is_there(target: str) -> bool:
        return target in tree or any(other.startswith(target + "/") for other in tree)

    return "```".join(
        part if number % 2 else LINK.sub(
            lambda link: link[0] if is_there(beside(name, link[2])) else link[1], part)
        for number, part in enumerate(text.split("```")))


def files_to_hand_out(lab: Assignment, hidden: list[Assignment], reference: Tree) -> Tree:
    suites = [str(check.path.relative_to(ROOT)) for check in checks_of(lab) if not is_hidden(check)]
    needed = needed_by([*CHECK_HEADERS, *suites], reference)

    def is_harmless(name: str) -> bool:
        if name.startswith(EXAMPLES):
            example = name.removeprefix(EXAMPLES).split("/")[0].removesuffix(".c")
            return all(fits(example, each.examples) for each in hidden)
        return not fits(name, NEVER_HANDED_OUT)

    return {name: file for name, file in reference.items() if name in needed or is_harmless(name)}


def lab_handout(lab: Assignment, hide_later: bool) -> Tree:
    later = [other for other in LABS.values()
             if hide_later and other.number > lab.number and other.number not in lab.runs_on]
    numbers = [each.number for each in (lab, *later)]
    tree = files_to_hand_out(lab, [lab, *later], read_tree(ROOT))
    for name, file in tree.items():
        if name.endswith((".c", ".h", ".md")):
            task = f"see {lab.page}" if name in lab.files else ""
            text = cut_file(name, file.data.decode(), Cut(numbers, task))
            if name.endswith(".md"):
                text = without_dead_links(name, text, tree)
            tree[name] = File(text.encode())
    files = "\n".join(f"- `{name}`" for name in lab.files)
    tree["Makefile"] = File(REFERENCE_TARGETS.sub(NOT_IN_A_HANDOUT, tree["Makefile"].data))
    tree["README.md"] = File(README.format(lab=lab, files=files).encode())
    return tree


def own_handout(own: Assignment) -> Tree:
    """Only what is named goes in, so that nothing left lying in the folder is given away."""
    start = own.root if own.is_handout else own.root / SKELETON
    return {"Makefile": File((TEMPLATES / "Makefile").read_bytes()),
            ".gitignore": File((ROOT / ".gitignore").read_bytes()),
            **read_files(own.root, [DESCRIPTION, own.page, *own.given,
                                    *files_under(own.root, CHECKS)]),
            **read_files(start, own.files_in(start))}


def make_handout(assignment: Assignment, hide_later: bool = False) -> Tree:
    """A tree that is a handout already is taken as it is."""
    if assignment.number and assignment.is_handout:
        return read_tree(ROOT)
    tree = lab_handout(assignment, hide_later) if assignment.number else own_handout(assignment)
    files = filter(assignment.could_be_students, tree) if assignment.any_files else assignment.files
    tree[HANDOUT_RECORD] = File(write_record(
        assignment, files={name: fingerprint(tree[name].data) for name in files},
        hidden_points=sum(check.points for check in checks_of(assignment) if is_hidden(check))))
    return tree


def tool_copy() -> Tree:
    """Enough of syncore to grade an instructor's own assignment, in a folder TOOL."""
    tree = read_files(ROOT, [name for name in project_files() if fits(name, TOOL_FILES)])
    for name, file in tree.items():
        if name.endswith(".md"):
            tree[name] = File(without_dead_links(name, file.data.decode(), tree).encode())
    return {f"{TOOL}/{name}": file for name, file in tree.items()}


def hidden_checks(assignment: Assignment) -> Tree:
    """Their files, and for a lab all that those need of this tree's tests."""
    names = files_under(assignment.root, assignment.hidden_folder)
    if assignment.number and names:
        names = [name for name in needed_by(names, read_tree(ROOT)) if name.startswith("tests/")]
    return read_files(assignment.root, names)


def workflow() -> Tree:
    return {WORKFLOW: File((TEMPLATES / "grade.yml").read_bytes())}


def is_untouched(assignment: Assignment, name: str) -> bool:
    """Is this a handout, and this file of the student's still as it was handed out?"""
    handed_out: object = handout_record(assignment.root).get("files", {}).get(name)
    return handed_out == fingerprint((assignment.work / name).read_bytes())
