"""A quick sample of `make crosscheck`, and the litmus shapes. See tests/crosscheck/."""
import sys

import pytest

from conftest import ROOT

sys.path.insert(0, str(ROOT / "tests"))
from crosscheck import comparison  # noqa: E402
from crosscheck.comparison import DEFAULT, NO_BUFFERS, RACY_SC, RACY_X86, Trial, truth  # noqa: E402
from crosscheck.generator import generate, generate_quiet  # noqa: E402
from crosscheck.language import c_file  # noqa: E402
from crosscheck.litmus import SHAPES  # noqa: E402
from crosscheck.reductions import compare_reduced  # noqa: E402

# The last: vain tries, a release sequence, two that poll for ever, and a freed barrier.
SAMPLE = [*range(1, 41), 2443, 2479, 3166, 10806, 11554]
LITMUS = [(shape, mode, shape.program(plain=mode.races == "allow"))
          for shape in SHAPES for mode in (DEFAULT, NO_BUFFERS, RACY_X86, RACY_SC)]


def is_allowed(shape, mode):
    return shape.on_x86 and mode.memory != "sc"


def test_interpreter_knows_the_litmus_shapes():
    for shape, mode, program in LITMUS:
        assert (shape.outcome in truth(program, mode.most).outcomes) == is_allowed(shape, mode), (
            shape, mode)


def test_explorer_finds_just_the_outcomes_that_x86_allows(tmp_path):
    source = tmp_path / "litmus.c"
    source.write_text(c_file(list(dict.fromkeys(program for _, _, program in LITMUS))))
    trials = {Trial(program, mode, way): shape for shape, mode, program in LITMUS
              for way in comparison.PROVING}
    wrong = []
    for trial, answer in comparison.explore(source, list(trials), 5000).items():
        wrong += [f"{trial}: {text}" for text in comparison.against_interpreter(trial, answer)]
        found = trials[trial].outcome in answer.outcomes
        if not answer.exhausted or found != is_allowed(trials[trial], trial.mode):
            wrong.append(f"{trial}: {answer}")
    assert not wrong, "\n".join(wrong)


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    return comparison.compare([generate(seed) for seed in SAMPLE],
                              tmp_path_factory.mktemp("sample"), 1000)


def test_explorer_agrees_with_the_judges_on_generated_programs(sample):
    assert not sample.disagreements, "\n".join(text for _, text in sample.disagreements)


def test_sample_is_varied_enough_to_mean_something(sample):
    least = {"programs with: no failure": 15, "programs with: race": 6, "programs with: freed": 1,
             "programs with: deadlock": 1, "programs that ThreadSanitizer reports": 4,
             "searches that were exhausted": 60, "searches matched with an unreduced one": 20}
    assert all(sample.counts[what] >= count for what, count in least.items()), sample.counts


def test_reductions_lose_no_failure_and_no_outcome(tmp_path):
    counts, disagreements = compare_reduced(list(map(generate_quiet, range(6, 18))), tmp_path, 400)
    assert not disagreements, "\n".join(text for _, text in disagreements)
    least = {"reduced searches that failed": 4, "probes that were hit": 15,
             "proofs with twins as one": 2}
    assert all(counts[what] >= count for what, count in least.items()), counts
