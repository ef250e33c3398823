"""Searches the programs in cases/, all those of one file in one boot."""
import functools
import json
from pathlib import Path
from typing import NamedTuple

from conftest import run_syncore
from syncore_tool.build.builder import Build
from syncore_tool.build.programs import find_program
from syncore_tool.machine.plan import Job
from syncore_tool.machine.session import Session

FOLDER = Path(__file__).with_name("cases")
KEYS = {"go_on": 1, "schedules": 20000, "states": 50000}  # all the searches share one boot's memory


class Case(NamedTuple):
    file: str
    arguments: str
    keys: str  # of the plan
    wanted: str  # the verdicts that are right: see `verdict_of`

    def __str__(self):
        return f"{self.arguments} {self.keys}".replace(" ", "-")


class Result(NamedTuple):
    verdict: str
    message: str
    search: dict  # the last mark of that name


def wrong_and_mended(file, name, keys, kinds, mended="exhausted"):
    return [Case(file, name, keys, kinds), Case(file, f"{name} mended", keys, mended)]


def verdict_of(outcome, search):
    """A kind of failure, `exhausted`, `caveat` (exhausted but for one) or `unproved`."""
    if not outcome.passed:
        return outcome.kind
    return "unproved" if not search["exhausted"] else "caveat" if search["caveats"] else "exhausted"


@functools.lru_cache(maxsize=None)
def search_all(cases, in_kernel):
    program = find_program([str(FOLDER / cases[0].file)])
    image = Build("explore").image(*([[], [program]] if in_kernel else [[program]]))
    jobs = [Job(program.name, case.arguments.split(), in_kernel,
                {**KEYS, **dict(k.split("=") for k in case.keys.split())},
                wall_seconds=200) for case in cases]
    results = {}
    for case, outcome in zip(cases, Session(image).run(jobs)):
        last = [{}, *(mark for mark in outcome.marks if mark["mark"] == "search")][-1]
        results[case] = Result(verdict_of(outcome, last), outcome.diagnostic, last)
    return results


def check(case, table, in_kernel=False):
    """Asserts the case's verdict. The first call for a file searches all its cases in `table`."""
    result = search_all(tuple(each for each in table if each.file == case.file), in_kernel)[case]
    assert result.verdict in case.wanted.split(), f"{case}: {result}"
    return result


class Snippets:
    """One program made of many, each given as the body of a function. `shared` goes before them."""

    def __init__(self, path, shared, bodies):
        functions = "".join(f"static void {name}(void) {{ {body}; }}\n"
                            for name, body in bodies.items())
        cases = "".join(f"    CASE({name});\n" for name in bodies)
        path.write_text(f'#include "{FOLDER}/cases.h"\n{shared}\n{functions}'
                        f"int main(int argc, char **argv) {{\n{cases}    return 2;\n}}\n")
        self.path, self.names = path, list(bodies)

    def search(self, *ways, names=None):
        """A list of results for each name: one for each of the plan's keys in `ways`."""
        cases = {name: [Case(str(self.path), name, keys, "") for keys in ways]
                 for name in names or self.names}
        results = search_all(tuple(case for row in cases.values() for case in row), False)
        return {name: [results[case] for case in row] for name, row in cases.items()}


def explore(file, arguments, *options, input=""):
    """The command itself, with its own choice of searches, on a budget that is not one of time."""
    return run_syncore("explore", file, *options, "--cores", 1, "--seconds", 200, "--",
                       *arguments.split(), cwd=FOLDER, input=input, timeout=400)


def report(file, arguments, *options, input=""):
    done = explore(file, arguments, *options, "--json", input=input)
    assert done.returncode in (0, 1), done.stderr
    return json.loads(done.stdout)
