"""Turns addresses into the names of functions, source lines and variables."""
from __future__ import annotations

import functools
import os
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

from ..build.builder import Image
from ..host.requirements import find_toolchain
from ..host.toolchain import tool_environment
from ..paths import short
from ..sources import read_source
from .marks import Mark
from .members import DebugInfo, Part
from .ways import Region, Ways

USER_BASE = 0x40000000
SYMBOLIC_MARKS = ("frame", "site", "variable", "array")


class Location(NamedTuple):
    function: str  # "" if unknown
    path: str  # absolute; "" if unknown
    line: int


class Variable(NamedTuple):
    address: int
    size: int
    name: str


def array_at(place: Location, column: int) -> str:
    """How the source writes the array whose `[` is in that column. A macro may hide it."""
    lines = read_source(Path(place.path)).splitlines() if os.path.isfile(place.path) else []
    line = "".join(lines[place.line - 1:place.line])
    found = re.search(r"\w+(\[[^][]*\]|(\.|->)\w+)*(?=\s*\[$)", line[:column])
    return found[0] if found else "an array"


def start_tool(name: str, *words: str) -> subprocess.Popen[bytes]:
    return subprocess.Popen([find_toolchain().tool(name), *words], env=tool_environment(),
                            stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                            stderr=subprocess.DEVNULL, start_new_session=True)


class ElfSymbols:
    """The symbols of one file. addr2line is started on first use, and kept until `close`."""

    def __init__(self, path: Path) -> None:
        self.path = str(path)
        self.addr2line: subprocess.Popen[bytes] | None = None
        self.locations: dict[int, Location] = {}
        self.variables: list[Variable] | None = None

    def locate(self, pc: int) -> Location:
        if pc not in self.locations:
            tool = self.addr2line = self.addr2line or start_tool("addr2line", "-fe", self.path)
            assert tool.stdin and tool.stdout
            tool.stdin.write(b"%x\n" % pc)
            tool.stdin.flush()
            function = os.fsdecode(tool.stdout.readline()).strip("?\n").partition(".")[0]
            place = re.match(r"(.*):([1-9]\d*)( \(.*\))?$", os.fsdecode(tool.stdout.readline()))
            self.locations[pc] = (Location(function, place[1], int(place[2])) if place
                                  else Location(function, "", 0))
        return self.locations[pc]

    def variable_at(self, address: int) -> Variable | None:
        if self.variables is None:
            listing = start_tool("nm", "-S", self.path).communicate()[0].decode(errors="replace")
            self.variables = [
                Variable(int(start, 16), int(size, 16), name.partition(".")[0])
                for start, size, name in re.findall(r"^(\w+) (\w+) [bBdDrR] (.+)$", listing, re.M)]
        return next((variable for variable in self.variables
                     if 0 <= address - variable.address < variable.size), None)

    def global_part(self, address: int, size: int) -> Part | None:
        """Those bytes of a global variable."""
        found = self.variable_at(address)
        if not found:
            return None
        whole = Part(found.name, self.debug_info.global_at(found.address))
        return whole if size == found.size else whole.inside(address - found.address, size)

    @functools.cached_property
    def debug_info(self) -> DebugInfo:
        dump = start_tool("readelf", "--debug-dump=info", self.path).communicate()[0]
        return DebugInfo(dump.decode(errors="replace"))

    def close(self) -> None:
        if self.addr2line:
            self.addr2line.communicate()
            self.addr2line = None


class Symbolizer:
    """The symbols of a kernel and its user programs. Use it in a `with`, from one thread."""

    def __init__(self, image: Image) -> None:
        self.root = image.root
        self.kernel = ElfSymbols(image.kernel)
        self.programs = {name: ElfSymbols(path) for name, path in image.modules.items()}

    def __enter__(self) -> Symbolizer:
        return self

    def __exit__(self, *_: object) -> None:
        for symbols in (self.kernel, *self.programs.values()):
            symbols.close()

    def file_of(self, program: str, address: int) -> ElfSymbols | None:
        return self.kernel if address < USER_BASE else self.programs.get(program)

    def locate(self, program: str, pc: int) -> Location:
        symbols = self.file_of(program, pc)
        return symbols.locate(pc) if symbols else Location("", "", 0)

    def site(self, program: str, pc: int) -> str:
        place = self.locate(program, pc)
        return f"{short(place.path, self.root)}:{place.line}" if place.path else f"{pc:#x}"

    def frame(self, program: str, pc: int) -> str:
        return f"{self.locate(program, pc).function or '?'} ({self.site(program, pc)})"

    def variable(self, program: str, address: int, size: int) -> str:
        """Names the object of `size` bytes at `address`: `lock`, `fork[2]` or `table.seats`."""
        symbols = self.file_of(program, address)
        found = symbols.variable_at(address) if symbols else None
        if found and found.size == size:  # which spares us the reading of the types
            return found.name
        return self.global_part(program, address, size).name

    def global_part(self, program: str, address: int, size: int) -> Part:
        symbols = self.file_of(program, address)
        return (symbols.global_part(address, size) if symbols else None) or Part(f"{address:#x}")

    def other_memory(self, mark: Mark) -> Part:
        """An object on a stack, in a heap or in a shared mapping."""
        program, address = mark["program"], int(mark["address"])
        regions = [Region(*numbers) for numbers in mark["regions"]]
        symbols = self.programs.get(program, self.kernel)
        frames = {region: (symbols.locate(region.pc).function,
                           symbols.debug_info.locals_at(region.pc))
                  for region in regions if region.frame}
        part = Ways(regions, dict(mark["pointers"]), frames, symbols.global_part).best(
            address, mark["size"])
        home = regions[0]
        if part or home.frame:
            return part or Part(f"{frames[home][0]}'s local variable")
        return Part(f"byte {address - home.start} of " * (address > home.start) + (
            f"a block from the heap ({self.site(program, home.pc)})" if home.size else
            f"the shared memory at {home.start:#x}"))

    def expand(self, mark: Mark) -> str:
        """The text that one of SYMBOLIC_MARKS stands for."""
        program = mark.get("program", "")
        if mark["mark"] == "array":
            return array_at(self.locate(program, mark["pc"]), mark["column"])
        if mark["mark"] == "variable":
            return (self.other_memory(mark).name if mark.get("regions") else
                    self.variable(program, mark["address"], mark["size"]))
        return (self.frame if mark["mark"] == "frame" else self.site)(program, mark["pc"])
