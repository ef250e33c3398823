"""What is rebuilt and when, on a tree of three small files."""
import os
import shutil
import subprocess

import pytest
from conftest import ROOT

from syncore_tool.build.builder import Build
from syncore_tool.grading.checks import find_checks
from syncore_tool.errors import BuildError
from syncore_tool.build.steps import files_read
from syncore_tool.host.requirements import find_toolchain

FILES = {
    "kern/init/entry.c": "#include <size.h>\nint kernel_entry(void) { return SIZE; }\n",
    "kern/mm/size.h": "#define SIZE 1\n",
    "libs/spare.c": "int spare(void) { return 2; }\n",
    "kern/explore/search.c": "int search(void) { return 3; }\n",
}


@pytest.fixture
def tree(tmp_path, c_file, monkeypatch):
    monkeypatch.delenv("SYNCORE_STRICT", raising=False)
    for name, text in FILES.items():
        c_file(text, name)
    shutil.copytree(ROOT / "tools/ld", tmp_path / "tools/ld")
    return tmp_path


def remade(tree, **how):
    """Builds, and returns the names of the files that were made."""
    def outputs():
        return {(path.name, path.stat().st_ino, path.stat().st_mtime_ns)
                for path in tree.glob(".build/**/*") if path.suffix in (".o", ".elf")}
    before = outputs()
    Build(root=tree, **how).image()
    return {name for name, _, _ in outputs() - before}


def symbols(tree, flavour="plain"):
    build = Build(flavour, tree)
    return subprocess.check_output([build.toolchain.tool("nm"), build.image().kernel]).split()


def test_only_what_changed_is_remade(tree):
    assert remade(tree) == {"entry.c.o", "spare.c.o", "kernel.elf"}
    assert remade(tree) == set()
    (tree / "kern/mm/size.h").write_text("#define SIZE 7\n")
    assert remade(tree) == {"entry.c.o", "kernel.elf"}


def test_each_choice_of_flags_keeps_its_own_build(tree):
    choices = [{}, {"opt": "-Os"}, {"cflags": ["-DEXTRA"]}]
    assert [len(remade(tree, **how)) for how in choices * 2] == [3, 3, 3, 0, 0, 0]


def test_a_changed_flag_in_the_tool_is_noticed(tree, monkeypatch):
    from syncore_tool.build import flavours
    remade(tree)
    monkeypatch.setattr(flavours, "COMMON", flavours.COMMON + ["-DEXTRA"])
    assert len(remade(tree)) == 3


def test_a_removed_file_leaves_the_kernel(tree):
    assert b"spare" in symbols(tree)
    (tree / "libs/spare.c").unlink()
    assert b"spare" not in symbols(tree)


def test_what_has_long_been_unused_is_deleted(tree):
    remade(tree)
    (tree / "libs/spare.c").unlink()
    for path in [*tree.glob(".build/**/*.stamp"), tree / ".build/plain/swept"]:
        os.utime(path, (0, 0))
    assert remade(tree) == {"kernel.elf"}
    assert [path.name for path in tree.glob(".build/**/*.o")] == ["entry.c.o"]


def test_only_its_own_flavour_has_the_explorer(tree):
    assert [b"search" in symbols(tree, name) for name in ("plain", "debug", "explore")] == [
        False, False, True]


def test_a_failed_build_is_never_taken_for_a_good_one(tree):
    remade(tree)
    (tree / "kern/mm/size.h").write_text("#error broken\n")
    for _ in range(2):
        with pytest.raises(BuildError, match="broken"):
            remade(tree)


def test_a_warning_is_fatal_only_when_strict(tree, monkeypatch, capsys):
    (tree / "libs/spare.c").write_text("int spare(int unused) { return 2; }\n")
    remade(tree)
    assert "unused parameter" in capsys.readouterr().err
    monkeypatch.setenv("SYNCORE_STRICT", "1")
    with pytest.raises(BuildError, match="unused parameter"):
        remade(tree)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gbk"])
def test_a_file_of_the_tree_may_be_saved_in_any_form(tree, encoding):
    """In GBK the comment ends in a backslash."""
    def save(name):
        text = f'#include "beside.h"\r\n// 哲学家 誠\r\nint {name}(void) {{ return BESIDE; }}\r\n'
        (tree / "libs/spare.c").write_bytes(text.encode(encoding))

    (tree / "libs/beside.h").write_text("#define BESIDE 4\n")
    for name in ("first_try", "second_try"):
        save(name)
        kernel = Build(root=tree).image().kernel
        lines = subprocess.check_output([find_toolchain().tool("nm"), "-l", kernel], text=True)
        assert f"{name}\t{tree}/libs/spare.c:3" in lines
    assert not remade(tree)
    save("(")
    with pytest.raises(BuildError, match=r"\nlibs/spare.c:3:"):
        remade(tree)


def test_a_check_depends_on_check_h():
    """The compiler finds it among the system's headers, which -MMD would leave out."""
    build = Build()
    [output] = build.plan_program_objects(find_checks()[-1].program, "kernel")
    step = build.steps[output]
    build.update()
    assert "tests/checks/check.h" in files_read(step)
