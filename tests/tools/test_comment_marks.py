"""gcc begins a comment in assembly with `#` for Linux, and with `/` for a bare machine, as
i686-elf-gcc does. The explorer must see the same program in both."""
import re
import subprocess

import pytest

from syncore_tool.build import flavours
from syncore_tool.build.rewrite import modes
from syncore_tool.build.rewrite.instrument import instrument
from syncore_tool.host.requirements import find_toolchain

SOURCE = """
    int word;
    int exchange(int value)
    {
        int spare[3] = {0};
        __asm__ volatile("xchgl %0, %1; lock; incl %1" : "+r"(value), "+m"(word));
        __asm__ volatile(".byte 0x0f, 0x31" ::: "eax", "edx");
        return spare[value & 1];
    }
"""


def with_comments(mark, assembly):
    return re.sub(r"(?m)(^|\t)[#/](?= |APP$|NO_APP$)", rf"\1{mark}", assembly)


@pytest.mark.parametrize("mode", [modes.FOLLOWED, modes.PROGRAM, modes.LIBRARY, modes.FORMAT_1])
def test_both_kinds_of_comment_give_the_same_code(mode):
    _, flags = flavours.for_the_explorer("a.c", [*flavours.COMMON, *flavours.watched_as(mode)])
    made = subprocess.run([find_toolchain().compiler, *flags, "-S", "-xc", "-", "-o", "-"],
                          input=SOURCE, capture_output=True, text=True, check=True).stdout
    hashed, slashed = with_comments("#", made), with_comments("/", made)
    assert "\n/APP\n" in slashed and "#" not in slashed
    assert with_comments("#", instrument(slashed, mode)) == instrument(hashed, mode)
