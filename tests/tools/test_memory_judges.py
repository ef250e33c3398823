"""A quick sample of the memory programs of `make crosscheck`. See tests/crosscheck/memory.py."""
import sys

import pytest

from conftest import ROOT

sys.path.insert(0, str(ROOT / "tests"))
from crosscheck import memory  # noqa: E402
from crosscheck.memory_programs import Program, c_file  # noqa: E402

# -2 is what a byte holds before it is set. All of these are right.
LOOK_UNSET = {
    "set_on_one_path": "char c; if (one) c = -2 * one; if (one && c) seen++;",
    "passed_by_value": "struct pair p = {-2, -2}; judge(p);",
    "beside_a_set_byte": "struct pair p[2], zeros[2] = {0}; p[0].a = 1; "
                         "*(int *)p = *(int *)zeros; p[0].b = -2; if (p[0].b) seen++;",
    "grown_in_place": "char *p = malloc(2); p[0] = p[1] = -2; p = realloc(p, 3); if (p[1]) seen++;",
    "over_zeros": "char *p = calloc(8, 1); p[5] = -2; if (p[5]) seen++;",
    # gcc makes a frame of just 128 bytes in a way of its own.
    **{f"frame_of_{size}": f"char room[{size}]; room[one] = 1; seen += room[1];"
       for size in range(96, 136, 8)}}
SHARED = "struct pair { char a, b; };\nstatic void judge(struct pair p) { if (p.b) seen++; }\n"


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    return memory.compare(range(1, 41), tmp_path_factory.mktemp("memory"))


def test_explorer_agrees_with_the_judges_on_memory(sample):
    assert not sample[1], "\n".join(sample[1].values())


def test_each_judge_rejects_what_it_can_see(sample):
    counts = sample[0]
    assert counts["outside, rejected by AddressSanitizer"] == counts["outside"] >= 5
    assert counts["unset, rejected by Valgrind"] == counts["unset"] >= 5
    assert counts["index, rejected by the explorer"] == counts["index"] >= 1


def test_what_only_looks_unset_is_no_fault(tmp_path):
    programs = [Program(name, SHARED * (name == "passed_by_value")
                        + f"static void {name}(int one) {{ {body} }}", None)
                for name, body in LOOK_UNSET.items()]
    source = tmp_path / "right.c"
    source.write_text(c_file(programs))
    assert not {program.name: text
                for program, outcome in zip(programs, memory.explore(source, programs))
                if (text := memory.complaint(None, [], outcome))}
