"""Programs as students write them run unchanged, and get the right verdict."""
import json
import subprocess

import pytest
from conftest import ROOT

HOMEWORK = ROOT / "tests/homework"
UCORE = HOMEWORK / "ucore"

# How each program may fail when it is compiled with -DMISTAKE.
MISTAKES = {
    "bank.c": {"deadlock"},
    "barber.c": {"assertion"},
    "bounded_buffer.c": {"assertion"},
    "cache.c": {"assertion"},
    "h2o.c": {"assertion", "deadlock"},
    "parallel_sum.c": {"race"},
    "peterson.c": {"race"},
    "philosophers.c": {"deadlock"},
    "readers_writers.c": {"race"},
    "reusable_barrier.c": {"deadlock"},
    "smokers.c": {"deadlock"},
    "thread_pool": {"assertion"},
    "tickets.c": {"deadlock"},
}


@pytest.fixture
def verdict(syncore):
    """The kind of failure, or "passed" if every schedule within the bound did."""
    def explore(*words):
        result = syncore("explore", *words, "--json", "--bound", 2)
        assert result.returncode in (0, 1), result.stderr
        report = json.loads(result.stdout)
        assert (report["verdict"] == "failed") == (result.returncode == 1)
        return "passed" if report["verdict"] in ("exhausted", "bounded") else report.get("kind")
    return explore


def test_every_program_is_listed():
    assert {path.name for path in HOMEWORK.iterdir()} == {*MISTAKES, UCORE.name}


@pytest.mark.parametrize("name", MISTAKES)
def test_it_builds_on_the_host_where_the_right_version_runs(name, tmp_path):
    sources = [str(path) for path in (HOMEWORK / name).glob("*.c")] or [str(HOMEWORK / name)]
    program = str(tmp_path / "program")
    for flags in (["-DMISTAKE"], []):
        subprocess.run(["gcc", "-pthread", *flags, *sources, "-lm", "-o", program], check=True)
    subprocess.run([program], check=True, timeout=60)


@pytest.mark.parametrize("name", MISTAKES)
def test_the_right_version_passes(name, verdict):
    assert verdict(HOMEWORK / name) == "passed"


@pytest.mark.parametrize("name", MISTAKES)
def test_the_mistake_is_found(name, verdict):
    assert verdict(HOMEWORK / name, "-DMISTAKE") in MISTAKES[name]


@pytest.mark.parametrize("side", [[], ["--kernel"]], ids=["user", "kernel"])
def test_ucore_material_runs_and_is_explored(side, syncore, verdict):
    result = syncore("run", UCORE, *side)
    assert result.returncode == 0, result.stdout + result.stderr
    assert sorted(result.stdout.splitlines()) == [
        f"{car} crossed by {how}" for car in ("blue", "red") for how in ("monitor", "semaphore")]
    assert verdict(UCORE, *side) == "passed"
    assert verdict(UCORE, *side, "-DMISTAKE") == "deadlock"


def test_a_report_names_objects_inside_arrays_and_structs(syncore, c_file):
    result = syncore("run", c_file("""
        #include <pthread.h>
        #include <semaphore.h>
        struct { int number; struct { pthread_mutex_t lock; sem_t seats[2][3]; } room; } inns[2];
        void *guest(void *arg) { pthread_mutex_lock(&inns[1].room.lock); }
        int main(void) {
            pthread_t thread;
            pthread_mutex_lock(&inns[1].room.lock);
            pthread_create(&thread, NULL, guest, NULL);
            sem_wait(&inns[0].room.seats[1][2]);
        }"""))
    assert "mutex inns[1].room.lock (" in result.stderr
    assert "semaphore inns[0].room.seats[1][2] (" in result.stderr
