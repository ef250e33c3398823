"""exec refuses a file that is not a sound program, and no file harms the kernel."""
import random
import struct

from syncore_tool.build.builder import Build
from syncore_tool.machine.plan import Job
from syncore_tool.build.programs import find_program
from syncore_tool.machine.session import Session

START, PAGE = 0x40000000, 4096
LOOP = b"\xeb\xfe"  # jmp .
REFUSED, RAN = "not a program", "ran"

# A sound program is these fields, in this order: a header, a segment of code and one of data.
HEADER = dict(identity=b"\x7fELF\1\1\1", type=2, machine=3, version=1, entry=START,
              segments_offset=52, sections_offset=0, flags=0, header_size=52, segment_size=32,
              segment_count=2)
CODE = dict(type=1, offset=PAGE, address=START, physical=0, file_size=2, memory_size=2, flags=5,
            alignment=PAGE)
DATA = {**CODE, "address": START + PAGE, "memory_size": 3 * PAGE, "flags": 6}

LAUNCHER = """
    #include <ulib.h>
    int main(int argc, char **argv)
    {
        for (int i = 1; i < argc; i++) {
            int status, pid = fork();
            if (pid == 0)
                exit(exec(argv[i], argv));
            thread_sleep(timeout_in(2 * MILLISECOND));
            kill(pid);
            waitpid(pid, &status);
            cprintf("%s: %s\\n", argv[i], status == -E_KILLED ? "ran" :
                    status == -E_BAD_ELF ? "not a program" : error_text(status));
        }
        return 0;
    }
"""


def elf(header={}, code={}, data={}):
    tables = struct.pack("<16s2H5I3H6x", *{**HEADER, **header}.values())
    tables += struct.pack("<16I", *{**CODE, **code}.values(), *{**DATA, **data}.values())
    return tables.ljust(PAGE, b"\0") + LOOP


MALFORMED = {
    "one_byte": b"\x7f",
    "cut_in_header": elf()[:30],
    "cut_in_segments": elf()[:100],
    "cut_in_code": elf()[:-1],
    "script": b"#!/bin/sh\n" * 20,
    "wide": elf({"identity": b"\x7fELF\2\1\1"}),
    "big_endian": elf({"identity": b"\x7fELF\1\2\1"}),
    "shared_object": elf({"type": 3}),
    "arm": elf({"machine": 40}),
    "no_segments": elf({"segment_count": 0}),
    "too_many_segments": elf({"segment_count": 0xffff}),
    "odd_segment_size": elf({"segment_size": 1}),
    "table_wraps": elf({"segments_offset": 0xffffffe0}),
    "entry_in_kernel": elf({"entry": 0x100000}),
    "entry_unmapped": elf({"entry": START + 64 * PAGE}),
    "code_over_kernel": elf({"entry": 0x100000}, {"address": 0x100000}),
    "data_over_devices": elf(data={"address": 0xfec00000}),
    "data_over_stacks": elf(data={"address": 0x80000000 - PAGE}),
    "data_over_code": elf(data={"address": START}),
    "size_wraps": elf(data={"memory_size": 0xfffff000}),
    "offset_wraps": elf(data={"offset": 0xfffff000, "file_size": PAGE + 2}),
    "file_larger_than_memory": elf(data={"memory_size": 1}),
    "offset_out_of_step": elf(code={"offset": PAGE - 1}),
    "code_beyond_file": elf(code={"memory_size": 8}),
}


def launch(files, c_file, tmp_path):
    """Returns what became of each file."""
    image = Build().image([find_program([str(c_file(LAUNCHER, "launcher.c"))])])
    for name, data in files.items():
        image.modules[name] = tmp_path / name
        image.modules[name].write_bytes(data)
    [outcome] = Session(image).run([Job("launcher", list(files))])
    assert outcome.passed, outcome.diagnostic  # which also says that nothing leaked
    return dict(line.split(": ") for line in outcome.output.decode().splitlines())


def test_each_malformed_file_is_refused(c_file, tmp_path):
    fates = launch({**MALFORMED, "sound": elf()}, c_file, tmp_path)
    assert fates == {**dict.fromkeys(MALFORMED, REFUSED), "sound": RAN}


def test_no_mix_of_extreme_fields_harms_the_kernel(c_file, tmp_path):
    chance = random.Random(1)
    extremes = [0, 1, 2, PAGE - 1, PAGE, PAGE + 2, START - PAGE, START, START + 2 * PAGE,
                0x7ffff000, 0x7fffffff, 0x80000000, 0xfffff000, 0xffffffff]

    def fields():
        names = ["offset", "address", "file_size", "memory_size", "flags"]
        return {name: chance.choice(extremes) for name in chance.sample(names, chance.randrange(3))}

    files = {f"m{number}": elf({}, fields(), fields()) for number in range(60)}
    fates = launch(files, c_file, tmp_path)
    assert fates.keys() == files.keys() and {REFUSED, RAN} <= set(fates.values())
