"""The manual's whole programs compile and pass, and its links and paths lead somewhere."""
import re

import pytest
from conftest import ROOT

PAGES = [*ROOT.glob("README.md"), *sorted((ROOT / "labcodes-docs").rglob("*.md"))]
FENCE = re.compile(r"^( *)```(.*)\n((?:.*\n)*?)\1```$", re.M)
TREE_PATH = re.compile(r"(?<![\w/.])(?:boot|kern|libs|user|tools|tests|labcodes-docs)/[\w/.*-]*\w")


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


def headings_of(page):
    titles = re.findall(r"^#+ (.+)", FENCE.sub("", page.read_text(encoding="utf-8")), re.M)
    return [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


def test_links_lead_to_files_and_headings():
    broken = []
    for page in PAGES:
        prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text(encoding="utf-8")))
        for name, heading in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)", prose):
            target = page.parent / name if name else page
            if not target.exists() or heading and heading not in headings_of(target):
                broken.append(f"{page.name}: {name}#{heading}")
    assert not broken


def test_paths_exist():
    """A word in capitals, as in tests/checks/FILE.c, stands for any."""
    assert not [f"{page.name}: {path}" for page in PAGES
                for path in TREE_PATH.findall(page.read_text(encoding="utf-8"))
                if not any(ROOT.glob(re.sub("[A-Z]{2,}", "*", path).replace("/*", "/**/*")))]
