"""Programs as students and textbooks write them. The host's gcc says what each should print."""
import os
import re
import subprocess

import pytest
from conftest import ROOT

from syncore_tool.build.builder import USER, Build

COURSEWORK = ROOT / "tests/coursework"
HEADERS = ROOT / "user/libs/include"
STANDARD_HEADERS = sorted({str(path.relative_to(HEADERS)) for path in HEADERS.rglob("*.h")}
                          - {"ulib.h", "proc.h", "sync.h"})


def on_the_host(sources, folder):
    """What the program prints on both its streams."""
    subprocess.run(["gcc", "-w", "-std=gnu17", "-fpermissive", "-pthread", *sources, "-lm", "-o",
                    folder / "host"], check=True, capture_output=True)
    return subprocess.run([folder / "host"], stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          env={**os.environ, "TZ": "UTC"}, text=True, check=True).stdout


@pytest.mark.parametrize("name", ["header_helpers.c", "long_options.c", "odds_and_ends.c"])
def test_it_prints_what_it_does_on_the_host(syncore, tmp_path, name):
    path = COURSEWORK / name
    done = syncore("run", path)
    assert done.returncode == 0, done.stderr
    assert done.stdout == on_the_host(sorted(path.glob("*.c")) or [path], tmp_path)


def test_constants_have_the_values_of_linux(syncore, c_file, tmp_path):
    lists = {name: re.findall(r"^enum \{([^}]*)\}", (HEADERS / name).read_text(), re.M)
             for name in STANDARD_HEADERS}
    names = re.findall(r"\b[A-Z]\w+", " ".join(each for found in lists.values() for each in found))
    names += re.findall(r"#define (E\w+)", (HEADERS / "errno.h").read_text())
    assert len(names) > 300
    source = c_file("#define _GNU_SOURCE\n#include <errno.h>\n#include <stdio.h>\n"
                    + "".join(f"#include <{name}>\n" for name in lists if lists[name])
                    + "int main(void) {\n"
                    + "".join(f'printf("{name} %d\\n", {name});\n' for name in names) + "}")
    assert syncore("run", source).stdout == on_the_host([source], tmp_path)


def test_each_header_compiles_alone_and_all_together_in_every_dialect(c_file):
    build = Build()
    gcc = [build.toolchain.tool("gcc"), *build.flags(USER), "-fsyntax-only", "-Wall", "-Werror"]
    lines = [f"#include <{name}>\n" for name in STANDARD_HEADERS]
    subprocess.run([*gcc, *(c_file(line, f"{i}.c") for i, line in enumerate(lines))], cwd=ROOT,
                   check=True)
    for dialect in (["-std=c89"], ["-std=c99", "-D_XOPEN_SOURCE=700"], ["-std=c2x"],
                    ["-std=gnu2x", "-D_GNU_SOURCE"]):
        subprocess.run([*gcc, *dialect, c_file("".join(lines))], cwd=ROOT, check=True)
