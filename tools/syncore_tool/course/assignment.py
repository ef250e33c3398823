"""What an assignment is, as its description file says, and which checks it has.

One of our labs is set in this tree, and described beside its page of the manual. An instructor's
own is a folder with the description in it.
"""
from __future__ import annotations

import fnmatch
import re
from pathlib import Path
from typing import NamedTuple

from ..build.programs import Program
from ..errors import ToolError
from ..grading.checks import RENAMES_MAIN, Check, find_checks, read_checks
from ..paths import ROOT, build_folder, short
from ..tree import files_under
from .descriptions import DESCRIPTION, checked, read_runs, read_sections
from .primitives import Allowance, read_allowances

DESCRIPTION_FORMAT = 2  # which adds `allows`, `files = *` and the sections of runs
ANY_FILES = "*"
HANDOUT_RECORD = ".handout"
SKELETON, SOLUTION, CHECKS, HIDDEN = "skeleton", "solution", "checks", "hidden"
TOOL = "syncore"  # the folder of a handout that has the grader
HIDDEN_RUNS = f"{HIDDEN}/runs.ini"
VISIBILITIES = ("after_published", "after_due_date", "hidden", "visible")  # Gradescope's
TABLE_ROW = re.compile(r"^\| `(\w+)` \| (\d+) \|$", re.M)

SOURCES = r"((\w[\w.-]*/)*\w[\w.-]*\.[ch]\s*)"
KEYS = {  # each with a pattern for its value, and that in words
    "format": (r"\d+", "a number"),
    "title": (r".+", "one line"),
    "files": (f"{SOURCES}+", "names of .c and .h files, without spaces or `..`"),
    "allows": (r"(?s).*", "kinds of primitive"),
    "visibility": ("|".join(VISIBILITIES), f"one of {', '.join(VISIBILITIES)}"),
}
OWN_KEYS = {
    **KEYS,
    "files": (rf"\*|{SOURCES}+", "`*`, or names of .c and .h files, without spaces or `..`"),
    "name": (r"[A-Za-z0-9][\w-]*", "one word"),
    "given": (r"((\w[\w.-]*/)*\w[\w.-]*(\s+|$))*", "names of files, without spaces or `..`"),
}
LAB_KEYS = {
    **KEYS,
    "lab": (r"[1-9]\d*", "a number"),
    "examples": (r"(?s).*", "patterns of names in user/examples/"),
    "runs_on": (r"[\d ]*", "numbers of labs"),
    "repairs": ("yes|no", "yes or no"),
}


class Assignment(NamedTuple):
    name: str
    title: str
    root: Path  # where the names of its files start
    files: tuple[str, ...]  # the student's; nothing else is taken from a submission
    visibility: str = VISIBILITIES[0]  # of the results of its hidden checks
    given: tuple[str, ...] = ()  # the other files of an instructor's own that students get
    allows: tuple[Allowance, ...] = ()
    any_files: bool = False  # students name their own, and `files` are those that are in `work`

    elsewhere: Path | None = None  # to be graded in place of the solution

    # Only for a lab:
    number: int = 0
    examples: tuple[str, ...] = ()  # those in user/examples/ that give none of its answers away
    runs_on: tuple[int, ...] = ()  # the later labs whose code its checks need
    repairs: bool = False  # its files are whole and wrong, and NAME_fixed.c has each answer

    def __str__(self) -> str:
        return f"lab {self.number}" if self.number else self.name

    @property
    def page(self) -> str:
        return f"labcodes-docs/{self.name}.md" if self.number else "README.md"

    @property
    def hidden_folder(self) -> str:
        return f"tests/{HIDDEN}/{self.name}" if self.number else HIDDEN

    @property
    def is_handout(self) -> bool:
        return (self.root / HANDOUT_RECORD).exists()

    @property
    def work(self) -> Path:
        """Where the files are that get graded: the student's, or else the reference solution."""
        return self.elsewhere or (self.root if self.number or self.is_handout
                                  else self.root / SOLUTION)

    @property
    def named_files(self) -> tuple[str, ...]:
        """Those that every submission is to have."""
        return () if self.any_files else self.files

    def files_in(self, folder: Path) -> tuple[str, ...]:
        return tuple(name for name in files_under(folder, ".") if self.could_be_students(name)
                     ) if self.any_files else self.files

    def could_be_students(self, name: str) -> bool:
        return (name.endswith((".c", ".h")) and name not in self.given
                and name.split("/")[0] not in (CHECKS, HIDDEN, TOOL))

    def output(self, ending: str) -> Path:
        """Where to write something, if nobody says."""
        return (build_folder() if self.number else self.root / ".build") / f"{self.name}-{ending}"


def read_values(path: Path, keys: dict[str, tuple[str, str]], required: str) -> dict[str, str]:
    sections = read_sections(path)
    if "assignment" not in sections:
        raise ToolError(f"{short(path)} must have a section [assignment]")
    values = sections["assignment"]
    if values.get("format", "1") not in map(str, range(1, DESCRIPTION_FORMAT + 1)):
        raise ToolError(f"{short(path)} is in format {values['format']}, and this syncore reads "
                        f"only those up to {DESCRIPTION_FORMAT}")
    values = {key: value if key == "title" else value.replace(",", " ").strip()
              for key, value in values.items()}
    return checked(values, keys, ("format", "title", "files", required), short(path))


def described(values: dict[str, str], root: Path, path: Path) -> Assignment:
    def words(key: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(values.get(key, "").split()))

    number = int(values.get("lab", 0))
    return Assignment(values.get("name", f"lab{number}"), values["title"], root, words("files"),
                      values.get("visibility", VISIBILITIES[0]), words("given"),
                      read_allowances(values.get("allows", ""), short(path)),
                      values["files"] == ANY_FILES, number=number, examples=words("examples"),
                      runs_on=tuple(map(int, words("runs_on"))),
                      repairs=values.get("repairs") == "yes")


def read_lab(path: Path) -> Assignment:
    return described(read_values(path, LAB_KEYS, "lab"), ROOT, path)


def read_assignment(folder: Path) -> Assignment:
    """An instructor's own, or its handout."""
    description = folder.resolve() / DESCRIPTION
    if not description.is_file():
        raise ToolError(f"{folder} is no assignment: it has no {DESCRIPTION}. "
                        "`syncore assignment new DIR` makes one")
    own = described(read_values(description, OWN_KEYS, "name"), description.parent, description)
    own = own._replace(files=own.files_in(own.work))
    if not own.files and not own.is_handout:
        raise ToolError(f"there is no C file in {short(own.work)}")
    for name in own.given:
        if name in own.files or name.split("/")[0] in (SKELETON, SOLUTION, HIDDEN):
            raise ToolError(f"{short(description)}: {name} cannot be given: it is the student's, "
                            "or is kept from students")
    places = [own.root] if own.is_handout else [own.root / SKELETON, own.root / SOLUTION]
    for path in [*(own.root / name for name in (own.page, *own.given)),
                 *(place / name for place in places for name in own.files_in(place))]:
        if not path.is_file():
            raise ToolError(f"{short(description)} needs the file {short(path)}")
    return own


def subject_of(own: Assignment, work: Path) -> Program:
    """What each check is built with. A student's own `main` makes way for the check's."""
    paths = [*(work / name for name in own.files), *(own.root / name for name in own.given)]
    folders = [path.parent for path in paths if path.suffix == ".h"] + [own.root]
    if own.any_files and not own.given:  # a student's own semaphore.h must not hide the system's
        folders = [folder for folder in folders[:-1] if not any(folder.glob("*.c"))]
    return Program(own.name, tuple(path for path in paths if path.suffix == ".c"),
                   (*(f"-I{folder}" for folder in dict.fromkeys(folders)), RENAMES_MAIN),
                   outside=True)


def checks_under(folder: str, root: Path, top: str = "") -> list[Check]:
    paths = sorted((root / folder).rglob("[!.]*.c"))
    for path in paths:
        if not re.fullmatch(r"[\w./-]+", str(path.relative_to(root)), re.A):
            raise ToolError(f"{short(path)}: name a file of checks in plain letters and digits")
    return [check for path in paths for check in read_checks(path, root, top)]


def listed_checks(lab: Assignment, root: Path) -> list[Check]:
    """A lab shares this tree's checks. The table in its page picks some, and gives their points."""
    everything = find_checks(root)
    checks = []
    for name, points in TABLE_ROW.findall((root / lab.page).read_text(encoding="utf-8")):
        found = [check for check in everything if check.name == name]
        if len(found) != 1:
            raise ToolError(f"{lab.page} lists {name}, but {len(found)} checks have that name")
        checks.append(found[0]._replace(tags={**found[0].tags, "points": points}))
    return checks


def checks_of(assignment: Assignment) -> list[Check]:
    """The hidden ones come last."""
    root = assignment.root
    if assignment.number:
        checks = listed_checks(assignment, root)
        checks += checks_under(assignment.hidden_folder, root, "tests")
    else:
        subject = subject_of(assignment, assignment.work)
        checks = [*checks_under(CHECKS, root), *read_runs(root, DESCRIPTION, [CHECKS]),
                  *checks_under(HIDDEN, root), *read_runs(root, HIDDEN_RUNS, [CHECKS, HIDDEN])]
        checks = [check._replace(subject=subject, tags=check.tags if "kernel" in check.tags
                                 else {**check.tags, "user": ""}) for check in checks]
    names = [check.name for check in checks]
    for check in checks:
        if names.count(check.name) > 1:
            raise ToolError(f"{short(check.path)}:{check.line}: {assignment} has two checks called "
                            f"{check.name}")
    if not checks:
        raise ToolError(f"{assignment} has no checks" + (
            ": its page has no table of them" if assignment.number
            else f" in {CHECKS}/, and no runs"))
    for allowance in assignment.allows:
        for pattern, there in ((allowance.files, assignment.files), (allowance.checks, names)):
            if there and not fnmatch.filter(there, pattern):
                raise ToolError(f"{assignment}: in `allows`, {pattern} matches nothing")
    files = tuple(name.rpartition("/")[2] for name in assignment.files)
    return [check._replace(students_files=files) for check in checks]


def is_hidden(check: Check) -> bool:
    return check.suite.startswith(f"{HIDDEN}/")
