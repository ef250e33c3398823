"""Names memory that is no global variable, by the best of the ways that lead to it.

kern/debug/variables.c finds the pointers. Their types then give `table->seats[2].lock`.
"""
from __future__ import annotations

from typing import Callable, Iterator, NamedTuple, Sequence

from .members import Local, Part

HOPS_MAX = 3
POINTER_SIZE = 4
SHARED_START = 0x78000000  # SHARED_WRITABLE in libs/posix_calls.h


class Region(NamedTuple):
    """A function's frame, a block from a heap, or a shared mapping."""
    start: int
    size: int  # 0 for a mapping
    pc: int
    frame: int  # 0 unless it is a frame


class Cost(NamedTuple):
    """What makes a name less clear, the worst first."""
    misfits: int = 0  # types that do not match what is there
    shortcuts: int = 0  # pointers into the middle of a block, which hide the index or the field
    is_in_a_thread: bool = False  # it starts from a local variable, and not one of main's
    hops: int = 0
    is_local: bool = False


class Ways(NamedTuple):
    regions: Sequence[Region]
    pointers: dict[int, int]  # by their addresses
    frames: dict[Region, tuple[str, list[Local]]]  # each one's function and variables
    global_part: Callable[[int, int], Part | None]

    def best(self, address: int, size: int) -> Part | None:
        ways = list(self.ways_to(address, size, HOPS_MAX))
        return min(ways, key=lambda way: way[0])[1] if ways else None

    def ways_to(self, address: int, size: int, hops: int) -> Iterator[tuple[Cost, Part]]:
        part = self.global_part(address, size)
        if part:
            yield Cost(), part
        for region, (function, variables) in self.frames.items():
            part = self.local_part(region, variables, address, size)
            if part:
                yield (Cost(is_in_a_thread=function != "main", is_local=True),
                       part._replace(name=f"{function}'s {part.name}"))
        block = self.block_around(address)
        if block and hops:
            yield from self.ways_into(block, address, size, hops)

    def ways_into(self, block: Region, address: int, size: int, hops: int
                  ) -> Iterator[tuple[Cost, Part]]:
        for holder, value in self.pointers.items():
            if not (block.start if block.size else SHARED_START) <= value <= address or (
                    self.block_around(holder) == block):
                continue
            room = block.size if value == block.start else 0
            for cost, pointer in self.ways_to(holder, POINTER_SIZE, hops - 1):
                part = pointer.through(address - value, size, room)
                # A mapping may start lower than it seems to, but only a type can prove that.
                if part and (value >= block.start or address - value < pointer.stride()):
                    yield cost._replace(misfits=cost.misfits + (not part.type),
                                        shortcuts=cost.shortcuts + (value > block.start),
                                        hops=cost.hops + 1), part

    def block_around(self, address: int) -> Region | None:
        """A mapping reaches up to the next region."""
        below = max((region for region in self.regions if region.start <= address), default=None)
        return below if below and not below.frame and (
            not below.size or address - below.start < below.size) else None

    def local_part(self, region: Region, variables: list[Local], address: int, size: int
                   ) -> Part | None:
        if not 0 <= address - region.start < region.size:
            return None
        # An array of variable length lies below the rest, and reaches up to the next.
        starts = [(self.pointers.get(region.frame + offset, address + 1) if is_indirect else
                   region.frame + offset, entry) for entry, offset, is_indirect in variables]
        start, entry = max((pair for pair in starts if pair[0] <= address),
                           key=lambda pair: (pair[0], pair[1].size()), default=(0, None))
        if not entry or not (address - start < entry.size() or entry.is_open_ended()):
            return None
        return Part(entry.get("name"), entry).inside(address - start, size)
