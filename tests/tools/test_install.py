"""make dist, then make install from the archive, used by an ordinary user with the source gone."""
import os
import re
import shutil
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import run_syncore

from syncore_tool import VERSION

NOBODY = 65534
RACY = """\
#include <assert.h>
#include <pthread.h>
int total;
void *add(void *unused) { total++; return unused; }
int main(void)
{
    pthread_t other;
    pthread_create(&other, 0, add, 0);
    add(0);
    pthread_join(other, 0);
    assert(total == 2);
}
"""


class Installation:
    def __init__(self, top):
        self.prefix, self.home = top / "read only", top / "home 家"
        archive = top / "source.tar.gz"
        assert run_syncore("dist", "--output", archive).returncode == 0
        subprocess.run(["tar", "xzf", archive], cwd=top, check=True)
        source = top / f"syncore-{VERSION}"
        for _ in range(2):  # the second replaces the first
            subprocess.run(["make", "install", f"PREFIX={self.prefix}"], cwd=source, check=True)
        shutil.rmtree(source)
        self.installed = sorted(self.prefix.rglob("*"))
        self.home.mkdir()
        (self.home / "racy.c").write_text(RACY)
        self.user = {"user": NOBODY, "group": NOBODY} if os.geteuid() == 0 else {}
        if self.user:
            top.chmod(0o755)
            os.chown(self.home, NOBODY, NOBODY)

    def __call__(self, *words):
        env = {"HOME": str(self.home), "PATH": f"{self.prefix}/bin:{os.environ['PATH']}"}
        return subprocess.run(["syncore", *words], cwd=self.home, env=env, timeout=300, text=True,
                              stdin=subprocess.DEVNULL, capture_output=True, **self.user)


@pytest.fixture(scope="module")
def installed():
    with tempfile.TemporaryDirectory() as top:  # pytest's own folders are closed to other users
        yield Installation(Path(top))


def test_several_run_at_once_and_build_only_in_the_cache(installed):
    with ThreadPoolExecutor(3) as pool:
        names = ["racy.c", "racy.c", "philosophers"]
        runs = list(pool.map(lambda name: installed("run", name), names))
    assert [(run.returncode, run.stderr) for run in runs] == [(0, "")] * 3
    assert list(installed.home.glob(".cache/syncore/*/plain/kernel.elf"))
    assert sorted(installed.prefix.rglob("*")) == installed.installed
    assert sorted(os.listdir(installed.home)) == [".cache", "racy.c"]


def test_it_explores_and_suggests_a_command_that_works(installed):
    found = installed("explore", "racy.c")
    report = found.stdout + found.stderr
    assert found.returncode == 1 and "racy.c:4" in report
    token = re.search(r" syncore replay racy\.c (\S+)", report)[1]
    assert installed("replay", "racy.c", token).returncode == 1


def test_it_debugs(installed):
    done = installed("debug", "racy.c", "--", "-batch", "-ex", "break add", "-ex", "continue")
    assert "total++" in done.stdout, done.stderr


def test_it_describes_itself(installed):
    assert installed("--version").stdout == f"syncore {VERSION}\n"
    assert "syncore run homework.c" in installed("--help").stdout
    doctor = installed("doctor")
    assert doctor.returncode == 0 and "boots" in doctor.stdout


def test_a_folder_that_is_not_ours_is_left_alone(syncore, c_file, tmp_path):
    precious = c_file("int x;", "share/syncore/precious.c")
    done = syncore("install", tmp_path)
    assert done.returncode == 2 and "in the way" in done.stderr and precious.exists()
