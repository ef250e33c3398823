"""What only a replay has, on the page and in GDB: store buffers, gates and endless loops."""
import json
import re

import pytest
from conftest import run_syncore
from debugging import debug, source_line

from syncore_tool.trace.history import READY, RUNNING, WAITING, History
from syncore_tool.trace.recording import Event, Kind, Recording, SyncObject

# It fails only if main reads `theirs` while the other thread's stores are both in its buffer.
LATE_STORES = """
    #include <assert.h>
    #include <pthread.h>
    #include <stdatomic.h>
    atomic_int mine, theirs;
    int they_saw;
    void *other(void *unused)
    {
        atomic_store_explicit(&theirs, 7, memory_order_release);
        atomic_store_explicit(&theirs, 8, memory_order_release);
        they_saw = atomic_load(&mine);
        return unused;
    }
    int main(void)
    {
        pthread_t thread;
        pthread_create(&thread, 0, other, 0);
        mine = 1;
        int seen = theirs;
        pthread_join(thread, 0);
        assert(seen || they_saw);
    }
"""
CROSSED_LOCKS = """
    #include <pthread.h>
    pthread_mutex_t pen = PTHREAD_MUTEX_INITIALIZER, ink = PTHREAD_MUTEX_INITIALIZER;
    void *other(void *unused)
    {
        pthread_mutex_lock(&ink);
        pthread_mutex_lock(&pen);
        pthread_mutex_unlock(&pen);
        pthread_mutex_unlock(&ink);
        return unused;
    }
    int main(void)
    {
        pthread_t thread;
        pthread_create(&thread, 0, other, 0);
        pthread_mutex_lock(&pen);
        pthread_mutex_lock(&ink);
        pthread_mutex_unlock(&ink);
        pthread_mutex_unlock(&pen);
        pthread_join(thread, 0);
    }
"""
GREEDY = """
    #include <pthread.h>
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
    int busy = 1;
    void *hog(void *unused)
    {
        for (;;) {
            pthread_mutex_lock(&lock);
            busy = !busy;
            pthread_cond_signal(&changed);
            pthread_mutex_unlock(&lock);
        }
    }
    int main(void)
    {
        pthread_t threads[2];
        for (int i = 0; i < 2; i++)
            pthread_create(&threads[i], 0, hog, 0);
        pthread_mutex_lock(&lock);
        while (busy)
            pthread_cond_wait(&changed, &lock);
    }
"""
# Many threads, one after another; then three at once, of which the last to count finds too many.
CROWDED = """
    #include <assert.h>
    #include <pthread.h>
    #include <semaphore.h>
    #include <stdio.h>
    #include <stdlib.h>
    #include <unistd.h>
    int thread_set_name(int id, const char *name);
    struct { sem_t seats; pthread_mutex_t lock; double paid; long long due; char guests; } *hall;
    void *pass(void *unused) { return unused; }
    void *guest(void *unused)
    {
        thread_set_name(pthread_self(), "一位有很长名字的客人");
        sem_wait(&hall->seats);
        pthread_mutex_lock(&hall->lock);
        hall->paid += 2.5;
        hall->due -= 3000000000;
        printf("guest %d\\n", ++hall->guests);
        assert(hall->guests < 3);
        pthread_mutex_unlock(&hall->lock);
        pause();
    }
    int main(void)
    {
        pthread_t thread;
        hall = calloc(1, sizeof *hall);
        sem_init(&hall->seats, 0, 4);
        for (int i = 0; i < 20; i++)
            pthread_create(&thread, 0, pass, 0), pthread_join(thread, 0);
        for (int i = 0; i < 3; i++)
            pthread_create(&thread, 0, guest, 0);
        pthread_join(thread, 0);
    }
"""
EVERY_STEP = """Array.from({length: stepCount}, (_, step) => {
  goTo(step);
  const texts = selector => [...document.querySelectorAll(selector)].map(node => node.textContent);
  return {caption: texts("#caption")[0], stores: texts("#buffers .variable"),
          lap: byId("lap").hidden ? "" : texts("#lap")[0], waiting: texts(".token.waiting"),
          variables: texts("#variables .variable"), changed: texts(".changed b"),
          output: texts("#output")[0], sites: trace.threads.map((_, id) => siteOf(id, step)),
          running: texts(".lock .token.running"), inside: texts(".room .token")};
})"""


def failure_of(folder, text, *options, name="program.c"):
    """The words that replay it, the table, and the page."""
    program, page = folder / name, folder / "page.html"
    program.write_text(text.lstrip("\n"), encoding="utf-8")
    found = run_syncore("explore", program, "--json", "--cores", 1, "--seconds", 60, *options)
    words = [program, json.loads(found.stdout)["token"]]
    return words, run_syncore("replay", *words, "--html", page).stdout, page


@pytest.fixture(scope="module")
def late_stores(tmp_path_factory):
    return failure_of(tmp_path_factory.mktemp("stores"), LATE_STORES)


@pytest.fixture(scope="module")
def starvation(tmp_path_factory):
    return failure_of(tmp_path_factory.mktemp("loop"), GREEDY, "--starvation")


@pytest.fixture(scope="module")
def crowded(tmp_path_factory):
    return failure_of(tmp_path_factory.mktemp("hall"), CROWDED, name="大厅.c")


def steps_of(browser, page):
    browser.open(page)
    steps = browser.evaluate(EVERY_STEP)
    assert browser.errors == []
    return steps


def test_the_page_shows_a_store_until_it_reaches_memory(browser, late_stores):
    steps = steps_of(browser, late_stores[2])
    assert [(step["caption"], step["stores"], step["changed"]) for step in steps
            if "theirs" in step["caption"]] == [
        ("thread-1 buffers a store of 7 to theirs", ["theirs = 7"], []),
        ("thread-1 buffers a store of 8 to theirs", ["theirs = 7", "theirs = 8"], []),
        ("main reads 0 from theirs, and does not see the 8 that waits in thread-1's buffer",
         ["theirs = 7", "theirs = 8"], []),
        ("thread-1's store of 7 to theirs reaches memory", ["theirs = 8"], ["7"]),
        ("thread-1's store of 8 to theirs reaches memory", [], ["8"])]
    assert all(step["sites"] == before["sites"] for before, step in zip(steps, steps[1:])
               if "reaches memory" in step["caption"])
    assert not any(step["lap"] for step in steps)


def test_gdb_shows_waiting_stores_and_steps_over_the_hooks(late_stores):
    words, table, _ = late_stores
    flush = int(re.search(r"^ *(\d+)\*? +program.c:8 its store", table, re.M)[1])
    _, _, empty, first, second, own, third, flushing, others, after = debug(
        [*words, "--gdb"], "break other", "continue", "buffers", "step", "step", "buffers", "step",
        f"goto-step {flush}", "buffers", "next-step", command="replay")
    assert "No store is waiting" in empty
    assert [source_line(each)[:35] for each in (first, second, third)] == [
        "atomic_store_explicit(&theirs, 8, m", "they_saw = atomic_load(&mine);", "return unused;"]
    assert re.findall("In store buffers: (.*)", first + second) == [
        "thread-1: theirs = 7", "thread-1: theirs = 7, theirs = 8"]
    assert own.splitlines() == others.splitlines() == [
        "thread-1: theirs = 7 (program.c:8); memory has 0",
        "thread-1: theirs = 8 (program.c:9); memory has 0"]
    assert f"Step {flush}: thread-1's store theirs = 7 (program.c:8) reaches memory" in flushing
    assert "main" not in flushing and "In store buffers: thread-1: theirs = 8\n" in after


def test_a_thread_waits_at_a_gate_that_closes_after_it_has_come(browser, tmp_path):
    steps = steps_of(browser, failure_of(tmp_path, CROSSED_LOCKS)[2])
    assert any(re.search(r"locks \w+; \S+ must wait for it$", step["caption"]) for step in steps)
    assert set(steps[-1]["waiting"]) == {"main", "thread-1"}


def test_values_and_output_come_at_their_steps(browser, crowded):
    steps = steps_of(browser, crowded[2])
    assert [(*step["changed"], step["output"]) for step in steps if step["changed"]][:6] == [
        ("2.5", ""), ("-3000000000", ""), ("1", ""),
        ("5", "guest 1"), ("-6000000000", "guest 1"), ("2", "guest 1")]
    assert steps[-1]["variables"] == [
        "hall->due = -9000000000", "hall->guests = 3", "hall->paid = 7.5"]  # none of printf's
    assert steps[-1]["output"].endswith("guest 3")
    assert all(len(step["running"]) == 1 for step in steps if "takes a permit" in step["caption"])
    assert sum("takes a permit of hall->seats" in step["caption"] for step in steps) == 3


def test_names_stay_whole_and_apart_and_ended_threads_give_up_their_lanes(browser, crowded):
    browser.open(crowded[2], "#step=9999")
    browser.press("0")
    assert browser.evaluate("[trace.threads.length, timeline.lanes.length]") == [24, 4]
    assert browser.text("#title") == "大厅" and browser.text("#place") == "大厅.c:18"
    assert "一位有很长名#3" in browser.text("#stage")
    assert "\ufffd" not in browser.evaluate("document.body.textContent") + crowded[1]
    short = browser.evaluate("""Array.from({length: 12}, (_, at) => `accounts[${at}].lock`)
        .map((name, _, all) => fitted(timeline.context, name, 80, all))""")
    assert all("\u2026" in name and str(at) in name for at, name in enumerate(short))


@pytest.mark.parametrize("side", [[], ["--kernel"]])
def test_an_access_in_a_monitor_is_drawn_inside_it(browser, tmp_path, side):
    found = run_syncore("explore", "stolen_permit", "--json", "--cores", 1, *side)
    page = tmp_path / "page.html"
    run_syncore("replay", "stolen_permit", json.loads(found.stdout)["token"], "--html", page, *side)
    steps = steps_of(browser, page)
    writes = [step for step in steps if re.search(r"writes \S+ to value", step["caption"])]
    assert "value = -1" in steps[-1]["variables"] and len(writes) >= 3
    assert all(step["inside"] == step["caption"].split()[:1] for step in writes[-3:])
    assert browser.text("#place").startswith("permits.c:")


def test_other_findings_are_listed_with_their_commands(browser, tmp_path):
    race, wrong_sum = (json.loads(run_syncore("explore", "lost_update", "--json", "--races", races)
                                  .stdout)["token"] for races in ("fail", "allow"))
    page = tmp_path / "page.html"
    run_syncore("replay", "lost_update", wrong_sum, "--also", race, "--html", page)
    browser.open(page)
    browser.click("#also")
    assert "race: two threads use balance" in browser.evaluate("byId('findings').innerText")
    assert f"replay lost_update {race} " in browser.text("#findings code")
    assert browser.text("#findings code").endswith(f"--also {wrong_sum}")


def test_nothing_is_handed_to_a_thread_at_a_gate():
    def event(kind, actor, thread=0, number=0, value=0):
        return Event(0, kind, 0, kind == Kind.WAKE, actor, thread, number, value, "", None)

    history = History(Recording([
        event(Kind.GATE, 1, number=9), event(Kind.SWITCH, 1, 2), event(Kind.DOWN, 2, number=9),
        event(Kind.GATE, 2, number=9), event(Kind.BLOCK, 2, number=9), event(Kind.SWITCH, 2, 3),
        event(Kind.UP, 3, number=9), event(Kind.UP, 3, number=9, value=1),
        event(Kind.WAKE, 3, 2, 9), event(Kind.SWITCH, 3, 2), event(Kind.DOWN, 2, number=9, value=1),
    ], 0, {1: "early", 2: "late", 3: "giver"}, {9: SyncObject("semaphore", "seats", 9)}))
    assert [[span.state for span in history.states if span.thread == thread]
            for thread in (1, 2)] == [[RUNNING, READY, WAITING], [RUNNING, WAITING, RUNNING]]
    assert [value for _, _, value in history.permits] == [0, 0, 0, 1, 2, 1]
    assert Kind.WAKE not in {each.kind for each in history.events}


def test_the_page_goes_round_the_loop(browser, starvation):
    *steps, last = steps_of(browser, starvation[2])
    way_in, first, second = ([step["caption"] for step in steps if step["lap"] == title]
                             for title in ("the way in", "the loop, round 1", "the loop, round 2"))
    assert [step["caption"] for step in steps] == way_in + first + second
    assert first == second and any("main waits on changed" in caption for caption in first)
    assert last["caption"].startswith("starvation: main")
    browser.click("#lap")
    assert browser.evaluate("step") == len(way_in)
    assert browser.evaluate("""new Promise(done => {
      const show = goTo;
      goTo(stepCount - 2);
      goTo = target => { show(target); done(step); };
      setPlaying(true);
    })""") == len(way_in + first)


def test_gdb_goes_round_the_loop(starvation):
    words, table, _ = starvation
    start = int(re.search(r"all is as before step (\d+)", table)[1])
    end = int(re.findall(r"^ *(\d+)\*? ", table, re.M)[-1])
    before, first, second, failure = debug(
        [*words, "--gdb"], f"goto-step {start - 1}", "next-step", f"goto-step {end + 1}",
        "continue", command="replay")
    assert f"Step {start - 1}: " in before and f"Step {start} (the loop, round 1): " in first
    assert second == first.replace(f"{start} (the loop, round 1", f"{end + 1} (the loop, round 2")
    assert "Stopped at the failure" in failure
