"""Each public header, included alone, still declares every name that it did in any release.

released_headers/ has a file for each release. Never remake one. To add that of this tree, run
    python3 tests/tools/test_released_headers.py NAME
"""
import functools
import gzip
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from conftest import ROOT

from syncore_tool.build.allowances import gettid_flags
from syncore_tool.build.builder import KERNEL, USER, Build

FOLDER = Path(__file__).with_name("released_headers")
PUBLIC = {  # by the folder that a program's #include starts from
    "user/libs/include": "**/*.h", "libs/include": "*.h", "libs/include/zoo": "*.h",
    "libs/sync": "*.h", "libs": "linearize/specs/*.h",
}
ALSO_PUBLIC = [f"{name}.h" for name in """
    assert error explore_hints failure heap list map memory relax thread timeout
    linearize/history linearize/scenes linearize/spec""".split()]
FOR_KERNEL_PROGRAMS = [f"{name}.h" for name in "assert monitor proc sem stdio sync thread".split()]
NEVER_PUBLIC = {"struct sync_object.local_memory"}  # the user library's own record
PRIVATE = r"(^|[ .])(_(?!SC_|PC_|POSIX|IO|Exit)[_A-Z]|$)"
ENTRY = re.compile(r"^ <([12])><\w+>: .*\(DW_TAG_(\w+)\)\n((?:    .*\n)*)", re.M)


def output_of(*command):
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def in_debug_information(listing):
    """Types, variables and enumerators; and members, as `struct NAME.member`."""
    outer = ""
    for depth, tag, attributes in ENTRY.findall(listing):
        name = "".join(re.findall(r"DW_AT_name .*: (\w+)$", attributes, re.M))
        if depth == "1":
            outer = name and f"struct {name}" if tag == "structure_type" else name
            yield outer * (tag != "base_type")
        elif tag == "enumerator":
            yield name
        elif tag == "member" and outer:
            yield f"{outer}.{name}"


def declared(header, flags):
    """Without names such as __x and _X, which are the compiler's and the library's own."""
    tool = Build().toolchain.tool
    with tempfile.TemporaryDirectory() as folder:
        source, made, functions = (Path(folder, name) for name in ("a.c", "a.o", "functions"))
        source.write_text(f"#include <{header}>\n")
        output_of(tool("gcc"), *flags, "-w", "-g3", "-fno-eliminate-unused-debug-types",
                  "-fno-eliminate-unused-debug-symbols", "-aux-info", functions, "-c", source,
                  "-o", made)
        listing = output_of(tool("readelf"), "--debug-dump=info,macro", made)
        names = {*in_debug_information(listing),
                 *re.findall(r"define\w* - lineno : [1-9]\d* macro : (\w+)", listing),
                 *re.findall(r"^.*?(\w+) \((?!\*)", functions.read_text(), re.M)}
    return {name for name in names if not re.search(PRIVATE, name)}


@functools.lru_cache(maxsize=None)
def flags_for(side):
    return Build().flags(side)


@functools.lru_cache(maxsize=None)
def declared_today(case):
    """For a program that uses every name. In the kernel a header brings the kernel's private names
    with it, so only those count that a user program gets too."""
    side, header, *defines = case.split()
    names = declared(header, [*flags_for(side), *defines, *gettid_flags("gettid")])
    return names if side == USER else names & declared_today(f"{USER} {header}")


@pytest.mark.parametrize("release", sorted(FOLDER.glob("*.json.gz")), ids=lambda path: path.name)
def test_header_declares_all_that_it_did(release):
    stored = json.loads(gzip.decompress(release.read_bytes()))["headers"]
    assert len(stored) > 50
    lost = {case: sorted(set(names) - declared_today(case) - NEVER_PUBLIC)
            for case, names in stored.items()}
    assert {case: names for case, names in lost.items() if names} == {}


@pytest.mark.parametrize("own, expected", [("", "1"), ("static long gettid() { return 0; }", "0")])
def test_gettid_is_declared_unless_the_program_has_its_own(syncore, c_file, own, expected):
    done = syncore("run", c_file(f"""
        #include <stdio.h>
        #include <unistd.h>
        {own}
        int main(void) {{ __auto_type ask = gettid; printf("%d", ask() > 0); }}"""))
    assert (done.stdout, done.stderr) == (expected, "")


def cases():
    headers = [path.relative_to(ROOT / folder).as_posix() for folder, pattern in PUBLIC.items()
               for path in sorted((ROOT / folder).glob(pattern))] + ALSO_PUBLIC
    return [*(f"{USER} {header}" for header in headers),
            *(f"{USER} {header} -D_GNU_SOURCE" for header in headers
              if declared_today(f"{USER} {header} -D_GNU_SOURCE")
              != declared_today(f"{USER} {header}")),
            *(f"{KERNEL} {header}" for header in FOR_KERNEL_PROGRAMS)]


if __name__ == "__main__":
    record = {"version": 1, "headers": {case: sorted(declared_today(case)) for case in cases()}}
    with open(FOLDER / f"{sys.argv[1]}.json.gz", "xb") as file:
        file.write(gzip.compress(json.dumps(record).encode(), mtime=0))
