"""Traces as Chrome's JSON and as a table. test_trace_page.py has the page."""
import json
import re

import pytest
from conftest import ROOT
from syncore_tool.trace.history import TIMED_OUT, History
from syncore_tool.trace.recording import Event, Kind, Recording, SyncObject

SOURCE = (ROOT / "tests/programs/trace_subjects.c").read_text().splitlines()
MILLISECOND = 10**6


@pytest.fixture
def traced(syncore, tmp_path):
    """traced(run, *options) returns the finished process and its trace."""
    def run(name, *options):
        path = tmp_path / "trace.json"
        done = syncore("run", "trace_subjects", "--trace", path, *options, "--", name)
        return done, json.loads(path.read_text())
    return run


def entries(trace, **wanted):
    return [entry for entry in trace["traceEvents"] if wanted.items() <= entry.items()]


def thread_ids(trace):
    return {entry["args"]["name"]: entry["tid"] for entry in entries(trace, name="thread_name")}


def rows(trace):
    return {row["object"]: row for row in trace["otherData"]["objects"]}


@pytest.mark.parametrize("options", [[], ["--kernel", "--cpus", "2"]])
def test_waits_holds_and_arrows_are_where_they_happened(traced, options):
    done, trace = traced("timed", "--stats", *options)
    assert (done.returncode, done.stdout) == (0, "")
    assert (trace["otherData"]["version"], trace["otherData"]["dropped"]) == (1, 0)
    ids, left, bell = thread_ids(trace), rows(trace)["left"], rows(trace)["bell"]
    assert (left["waits"]["number"], left["holds"]["number"], bell["holds"]["number"]) == (1, 2, 0)
    assert round(left["waits"]["total_ns"] / MILLISECOND) == 50  # on virtual time
    assert round(bell["waits"]["total_ns"] / MILLISECOND) == 20
    assert re.search(r"^left +mutex +1 +50\.\d ms +50\.\d ms +2 +5\d\.\d ms", done.stderr, re.M)

    [wait] = entries(trace, name="waits for left", tid=ids["waiter"])
    assert "the contended lock" in SOURCE[int(wait["args"]["at"].rpartition(":")[2]) - 1]
    starts = entries(trace, ph="s", name="wake", tid=ids["main"])
    [start] = starts  # and none for the time-outs
    [finish] = entries(trace, ph="f", id=start["id"])
    assert start["ts"] == pytest.approx(wait["ts"] + wait["dur"])
    assert entries(trace, name="running", tid=ids["waiter"], ts=finish["ts"])
    assert finish["tid"] == ids["waiter"]


@pytest.mark.parametrize("side", [[], ["--kernel"]])
def test_the_trace_of_a_failure_ends_at_the_failure(traced, side):
    done, trace = traced("deadlock", *side)
    assert (done.returncode, trace["otherData"]["verdict"]) == (1, "deadlock")
    last = {entry["tid"]: entry["name"] for entry in entries(trace, ph="X")
            if entry["cat"] != "flow"}
    ids = thread_ids(trace)
    assert last == {ids["main"]: "waits for right", ids["other"]: "waits for left"}


def test_a_trace_outlives_a_triple_fault(traced):
    done, trace = traced("triple_fault", "--kernel")
    assert "triple fault" in done.stderr
    assert rows(trace)["left"]["holds"]["number"] == 1


def test_a_full_ring_keeps_the_latest_events_and_says_so(traced):
    _, whole = traced("queues")
    done, part = traced("queues", "--trace-events", "20")
    dropped = whole["otherData"]["events"] - 20
    assert (part["otherData"]["events"], part["otherData"]["dropped"]) == (20, dropped)
    assert f"the last 20 events; {dropped} before them were dropped" in done.stderr
    kept = [(entry["name"], entry["args"]) for entry in entries(part, ph="i")]
    assert kept and kept == [(e["name"], e["args"]) for e in entries(whole, ph="i")][-len(kept):]


def test_a_traced_replay_is_the_schedule_that_was_found(syncore, c_file, tmp_path):
    program = c_file("""
        #include <pthread.h>
        pthread_mutex_t forks[3];
        void *eat(void *seat)
        {
            pthread_mutex_t *left = &forks[(int)seat], *right = &forks[((int)seat + 1) % 3];
            pthread_mutex_lock(left);
            pthread_mutex_lock(right);
            pthread_mutex_unlock(left);
            pthread_mutex_unlock(right);
            return 0;
        }
        int main(void)
        {
            pthread_t threads[3];
            for (int i = 0; i < 3; i++)
                pthread_create(&threads[i], 0, eat, (void *)i);
            for (int i = 0; i < 3; i++)
                pthread_join(threads[i], 0);
        }""")
    found = syncore("explore", program, "--json")
    assert found.stderr.count("warning: this lock order could deadlock") == 1
    token, path = json.loads(found.stdout)["token"], tmp_path / "trace.json"
    plain = syncore("replay", program, token)
    again = syncore("replay", program, token, "--trace", path)
    assert (again.returncode, again.stdout) == (1, plain.stdout)
    assert "warning: this lock order could deadlock" in plain.stderr
    waits = {name: row["waits"] for name, row in rows(json.loads(path.read_text())).items()}
    assert sorted(waits) == ["forks[0]", "forks[1]", "forks[2]"]
    assert all(each["number"] == 1 and each["total_ns"] > 0 for each in waits.values())


def test_taking_a_monitor_back_from_a_waiter_that_gave_up_is_one_hold():
    def event(kind, actor, number, thread=0, value=0):
        return Event(0, kind, 0, actor == 0, actor, thread, number, value, "", None)
    objects = {1: SyncObject("monitor", "m", 1, 0, "Hoare"), 2: SyncObject("condition", "c", 1, 3)}
    events = [event(Kind.ACQUIRE, 7, 1), event(Kind.SIGNAL, 7, 2), event(Kind.RELEASE, 7, 1),
              event(Kind.WAKE, 0, 2, 8, TIMED_OUT), event(Kind.ACQUIRE, 7, 1)]
    assert len(History(Recording(events, 0, {}, objects)).holds) == 1
    del events[3]  # now it has really left, and come back
    assert len(History(Recording(events, 0, {}, objects)).holds) == 2


@pytest.mark.parametrize("target, complaint", [
    ("nowhere/page.html", "there is no folder nowhere"), (".", "is not the name of a file"),
    ("homework.c", "is a source file")])
def test_a_bad_output_file_is_refused_before_the_run(syncore, tmp_path, target, complaint):
    done = syncore("run", "mailbox", "--html", target, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "") and complaint in done.stderr
