"""For each museum exhibit and each homework mistake, the page says what the report says."""
import json
import re

import pytest
from conftest import run_syncore
from test_homework import HOMEWORK, MISTAKES
from test_museum import EXHIBITS

PROGRAMS = {**{name: [name] for name in EXHIBITS},
            **{name: [HOMEWORK / name, "-DMISTAKE"] for name in MISTAKES}}
CLAUSE = re.compile(r"(holds|waits for|reads|writes) (.*?) \((?:\S*/)?(\S+:\d+)\)")

# Where each thread is at the last step, and what it holds: as the events have it, not the report.
THREADS = """Object.fromEntries(threadsAt(step).map(({id, site, holds, state}) => [
  trace.threads[id].name, {
    place: site === NONE ? "" :
      `${trace.files[trace.sites[site][0]].name.split("/").pop()}:${trace.sites[site][1]}`,
    holds: holds.filter(held => held !== undefined)
      .map(held => `${trace.objects[held].type} ${trace.objects[held].name}`),
    waits: state === WAITING}]))"""
ACTORS_RUN = """trace.steps.text.every((text, at) =>
  !/^\\S+ (reads|writes) /.test(trace.texts[text])
  || threadsAt(at).find(({id}) => id === trace.steps.thread[at]).state === RUNNING)"""
# What a reader sees after a click on each link of the report.
LINKS = """[...document.querySelectorAll("#report .told:first-child a")].map(link => {
  link.click();
  const marked = [...document.querySelectorAll(".line.here, .line.blamed")];
  return {text: link.textContent, caption: byId("caption").textContent,
          file: trace.files[shownFile].name.split("/").pop(),
          lines: marked.map(line => line.dataset.number)};
})"""


def is_marked(place, seen):
    file, line = place.split(":")
    return seen["file"] == file and line in seen["lines"]


@pytest.mark.parametrize("name", PROGRAMS)
def test_lines_and_holders_are_the_reports(browser, tmp_path, name):
    program, *flags = PROGRAMS[name]
    found = run_syncore("explore", program, *flags, "--json", "--bound", 2, "--cores", 1)
    told = run_syncore("replay", program, json.loads(found.stdout)["token"], *flags,
                       "--html", tmp_path / "page.html").stdout
    report = told[told.rindex("\n\n") + 2:]
    browser.open(tmp_path / "page.html")
    assert browser.evaluate("trace.files[shownFile].own")
    browser.press("End")
    assert browser.text("#caption") == report.splitlines()[0]
    shown, threads = browser.text("#place"), browser.evaluate(THREADS)
    places = re.findall(r"([^/(\s]+:\d+)\)", report)
    assert shown in [place for place in places if place.startswith(name)] or (
        shown in places and f"/{name}.c" not in report)

    assert browser.evaluate(ACTORS_RUN)
    links = iter(browser.evaluate(LINKS))
    for thread, deeds in re.findall(r"^  (\S+)  (.*)", report, re.M):
        held = threads[thread]["holds"] if thread in threads else []  # a racer may have ended
        assert CLAUSE.search(deeds)
        for verb, what, place in CLAUSE.findall(deeds):
            seen = next(link for link in links if f"{verb} {what} ({place})" in link["text"])
            if verb == "waits for":
                assert threads[thread]["place"] == place and threads[thread]["waits"]
                continue
            assert is_marked(place, seen) and thread in seen["caption"]
            if verb == "holds":
                assert what in held
            else:
                assert re.match(rf"{thread} ({verb}|updates) ", seen["caption"])
        if "waits for" in deeds:
            assert all(f"holds {each} " in deeds for each in held if "semaphore" not in each)
