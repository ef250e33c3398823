"""Source files as people write and save them."""
import pytest

from syncore_tool.sources import decode

# In GBK the second byte of 誠 is a backslash, which would make the next line a comment too.
CHINESE, WESTERN = "哲学家就餐 誠", "Größe für “Bücher”, déjà vu"
PROGRAM = """\
#include <assert.h>
#include <stdio.h>
#include "头 文件/local.h"
int main(void)
{{
    // {comment}
    printf("%d %s\\n", ANSWER, __FILE__);
    assert(!"reached");
}}
"""
FORMS = {
    "clean": ("utf-8", "\n", CHINESE),
    "crlf-bom": ("utf-8-sig", "\r\n", CHINESE),
    "cr": ("utf-8", "\r", WESTERN),
    "utf-16": ("utf-16", "\r\n", CHINESE),
    "utf-16-be-unmarked": ("utf-16-be", "\n", CHINESE),
    "gbk": ("gbk", "\r\n", CHINESE),
    "windows-1252": ("cp1252", "\r\n", WESTERN),
}


@pytest.mark.parametrize("encoding, newline, comment", FORMS.values(), ids=FORMS)
def test_every_form_gives_the_same_result(syncore, tmp_path, encoding, newline, comment):
    folder, text = tmp_path / "作业 1,a", PROGRAM.format(comment=comment)
    header = "local.h" if encoding == "cp1252" else "头 文件/local.h"
    files = {"my work.c": text.replace("头 文件/local.h", header),
             header: f"// {comment}\n#define ANSWER 42\n"}
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.replace("\n", newline).encode(encoding))
    done = syncore("run", "作业 1,a/my work.c", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "42 作业 1,a/my work.c\n")
    assert "main (作业 1,a/my work.c:8)" in done.stderr


@pytest.mark.parametrize("text, encoding", [
    ('puts("für");', "cp1252"), ('puts("café\\n");', "cp1252"), ("/* Größe */", "cp1252"),
    ('puts("à\\n");', "cp1252"), ('puts("生产者%d\\n");', "gbk"), ("// mutex锁住了\n", "gbk"),
    ("// 誠\n", "gbk"),
])
def test_code_pages_are_told_apart(text, encoding):
    assert decode(text.encode(encoding)) == text


def test_pasted_spaces_are_mended_outside_literals_only():
    assert decode('\u00a0puts(\u3000"\u00a0");'.encode()) == ' puts( "\u00a0");'


def test_a_guess_that_matters_is_announced(syncore, tmp_path):
    (tmp_path / "a.c").write_bytes('#include <stdio.h>\nint main() { puts("你好"); }'.encode("gbk"))
    done = syncore("run", "a.c", cwd=tmp_path)
    assert done.stdout == "你好\n"
    assert "a.c:2: note" in done.stderr and "GBK" in done.stderr


def test_several_files_with_flags_and_an_edited_header(syncore, c_file, tmp_path):
    c_file('#include <stdio.h>\nint main() { printf("%d\\n", part() + EXTRA); }', "main.c")
    c_file("#include <size.h>\nint part() { return SIZE; }", "part.c")
    for size in (10, 20):
        c_file(f"#define SIZE {size}", "my headers/size.h")
        done = syncore("run", "main.c", "part.c", "-DEXTRA=1", "-I", "my headers", cwd=tmp_path)
        assert (done.returncode, done.stdout) == (0, f"{size + 1}\n")


@pytest.mark.parametrize("source, named, pointer", [
    ("\nint main() { socket(1); socket(2); }", "program.c:2: socket", "c-library.md"),
    ("\n#include <iostream>\n", "program.c:2: syncore has no header <iostream>", "c-library.md"),
    ('#include "mine.h"\n', '"mine.h" is not beside', "-I"),
    ("#include <kmalloc.h>\n", "<kmalloc.h> is one of the kernel's", "--kernel"),
    ("int x;", "no function main", "main"),
])
def test_what_is_missing_gets_one_message(syncore, tmp_path, source, named, pointer):
    (tmp_path / "program.c").write_text(source)
    done = syncore("run", "program.c", cwd=tmp_path)
    assert done.returncode == 2
    assert done.stderr.count(named) == 1 and pointer in done.stderr
    assert len(done.stderr.splitlines()) <= 3
