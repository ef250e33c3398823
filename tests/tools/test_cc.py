"""`syncore cc` in a project's own Makefile, and gcc's flags."""
import json
import shutil
import subprocess

import pytest
from conftest import ROOT, SYNCORE
from debugging import debug

from syncore_tool.build import gcc_flags, records
from syncore_tool.build.builder import USER, Build
from syncore_tool.build.programs import find_program
from syncore_tool.errors import ToolError


def make(folder, *words):
    done = subprocess.run(["make", f"CC='{SYNCORE}' cc", *words], cwd=folder, text=True,
                          capture_output=True, timeout=300)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_a_project_is_made_run_explored_replayed_and_debugged(syncore, tmp_path):
    shop = shutil.copytree(ROOT / "tests/coursework/project", tmp_path / "my shop")
    make(shop, "EXTRA=-DMISTAKE")
    assert subprocess.run(["./shop"], cwd=shop, input="", capture_output=True,
                          text=True).stdout == "sold 3\n"
    found = json.loads(syncore("explore", "shop", "--json", cwd=shop).stdout)
    assert found["kind"] == "race"
    replayed = syncore("replay", shop / "shop", found["token"])
    assert replayed.returncode == 1 and "src/stock.c:9" in replayed.stdout
    assert "$1 = 2" in debug([shop / "shop"], "break take", "continue", "print left")[-1]

    with open(shop / "include/stock.h", "a") as header:
        header.write("int restock(void);\n")
    assert "include/stock.h has changed since shop" in syncore("run", "shop", cwd=shop).stderr
    assert "-o src/main.o" in make(shop)
    assert syncore("explore", "shop", cwd=shop).returncode == 0
    (shop / "src/stock.c").unlink()
    assert "stock.c, which is no longer there" in syncore("run", "shop", cwd=shop).stderr


def test_an_executable_goes_before_a_bundled_program_and_takes_arguments(syncore, c_file, tmp_path):
    c_file("#include <stdio.h>\nint main(int n, char **v) { printf(WORD, v[n - 1]); }")
    syncore("cc", "program.c", "-D", 'WORD="got %s"', "-o", "philosophers", cwd=tmp_path)
    assert syncore("run", "philosophers", "--", "-x", cwd=tmp_path).stdout == "got -x"
    assert syncore("cc", "-MM", "program.c", cwd=tmp_path).stdout == "program.o: program.c\n"
    assert "printf(7," in syncore("cc", "-E", "-DWORD=7", "program.c", cwd=tmp_path).stdout


@pytest.mark.parametrize("words, message", [
    ("", "name the files"),
    ("-c elf.o", "elf.o is not a C file"),
    ("elf.o", "was not made by `syncore cc`"),
    ("later.o", "later release"),
    ("cut.o", "cut.o is damaged"),
    ("a.c -o a.c", "would overwrite a.c"),
    ("-c a.c a.c -o a.o", "several to compile"),
    ("a.c -o", "-o needs a value"),
    ("a.c -fopenmp", "no OpenMP"),
    ("a.c -quux", "-quux is not an option"),
    ("a.c", "a.c:1: helper is not defined"),
])
def test_what_cannot_be_made_is_explained_and_nothing_is_written(syncore, tmp_path, words, message):
    files = {"a.c": b"int helper(void); int main(void) { return helper(); }", "elf.o": b"\x7fELF",
             "later.o": records.MARK + b'\n{"version": 2}', "cut.o": records.MARK + b'\n{"vers'}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    done = syncore("cc", *words.split(), cwd=tmp_path)
    assert done.returncode == 2 and message in done.stderr
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == files


def test_an_archive_of_bsds_is_read_less_its_index():
    def member(name, data):
        return b"%-48s%-10d`\n" % (b"#1/%d" % len(name), len(name + data)) + name + data

    archive = records.ARCHIVE + member(b"__.SYMDEF SORTED", b"00") + member(b"a.o", b"AA") + b"\n"
    assert list(records.archive_members(archive + member(b"b.o", b"B"), "x.a")) == [b"AA", b"B"]
    with pytest.raises(ToolError, match="damaged archive"):
        list(records.archive_members(archive[:30], "x.a"))


def test_flags_are_told_from_the_commands_own_words():
    flags, others = gcc_flags.split([
        "a.c", "-D", "N=3", "--args", "-o 3", "--seed", "-1", "-Werror", "--std=c11", "-DS=a b",
        "-fsanitize=thread", "-isystem", "/x", "-m64", "-Wl,-z,now", "-O3", "-Wshadow", "-h"])
    assert others == ["a.c", "--args", "-o 3", "--seed", "-1", "-h"]
    assert gcc_flags.for_compiler(flags) == ["-DN=3", "-std=c11", "-DS=a b", "-I/x", "-O3",
                                             "-Wshadow"]


@pytest.mark.parametrize("flavour, level", [("plain", "-O3"), ("debug", "-O0"), ("explore", "-O0")])
def test_a_programs_own_level_counts_only_where_it_is_just_run(c_file, flavour, level):
    flags = Build(flavour).program_flags(find_program([str(c_file(""))], ["-O3"]), USER)
    assert [flag for flag in flags if flag.startswith("-O")][-1] == level
