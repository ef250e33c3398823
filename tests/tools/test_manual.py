"""The manual's whole programs compile and pass, and its links lead somewhere."""
import re

import pytest
from conftest import ROOT

PAGES = [*ROOT.glob("README.md"), *sorted((ROOT / "labcodes-docs").rglob("*.md"))]
FENCE = re.compile(r"^( *)```(.*)\n((?:.*\n)*?)\1```$", re.M)


def examples():
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        for found in FENCE.finditer(text):
            if found[2] in ("c run", "c kernel"):
                line = text.count("\n", 0, found.start()) + 1
                yield pytest.param(found[3], found[2] == "c kernel", id=f"{page.name}:{line}")


@pytest.mark.parametrize("source, kernel", list(examples()))
def test_example_runs(syncore, c_file, source, kernel):
    done = syncore("run", c_file(source), *["--kernel"] * kernel)
    assert (done.returncode, done.stderr) == (0, "")


def test_links_lead_to_files():
    broken = []
    for page in PAGES:
        prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text(encoding="utf-8")))
        broken += [f"{page.name}: {target}"
                   for target in re.findall(r"\]\((?!https?:)([^)#\s]+)", prose)
                   if not (page.parent / target).exists()]
    assert not broken
