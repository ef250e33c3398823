"""The museum as user programs and as a bug hunt. The grader's checks search it in the kernel."""
import json
import re

import pytest
from conftest import ROOT

from syncore_tool.build.programs import all_sources, find_program

EXHIBITS = sorted(path.stem.removesuffix("_fixed")
                  for path in (ROOT / "tests/museum").glob("*_fixed.c"))


@pytest.mark.parametrize("name", EXHIBITS)
def test_exhibit_fails_as_a_user_program_as_it_does_in_the_kernel(syncore, name):
    checks = (ROOT / f"tests/checks/museum/exhibit_{name}.c").read_text()
    done = syncore("explore", name, "--json", "--bound", 2, "--seconds", 60)
    assert json.loads(done.stdout)["kind"] == re.search(r"fails=(\w+)", checks)[1]


@pytest.mark.parametrize("words, verdict, caveats", [
    (["missing_fence", "--memory", "sc"], "bounded", 1), (["missing_fence_fixed"], "exhausted", 0)])
def test_petersons_lock_holds_with_a_fence_or_no_buffers(syncore, words, verdict, caveats):
    done = syncore("explore", *words, "--json", "--search", "complete", "--seconds", 60)
    found = json.loads(done.stdout)
    assert (found["verdict"], len(found["caveats"])) == (verdict, caveats)


def test_the_manual_explains_every_exhibit():
    page = (ROOT / "labcodes-docs/museum.md").read_text()
    assert sorted(re.findall(r"^\*\*`(\w+)`\*\*", page, re.M)) == EXHIBITS


def test_an_unknown_discipline_is_refused(syncore):
    done = syncore("run", "stolen_permit", "--", "java")
    assert done.returncode == 1
    assert "usage: stolen_permit [hoare|wait|mesa]" in done.stdout


def test_a_check_is_built_with_the_repair_or_else_with_the_exhibit(c_file):
    check = c_file("/* Built with: lock[_fixed].c */\n", "check.c")
    exhibit, repair = c_file("", "lock.c"), c_file("", "lock_fixed.c")
    assert all_sources(find_program([str(check)])) == [check, repair]
    repair.unlink()
    assert all_sources(find_program([str(check)])) == [check, exhibit]
