"""Separates the kernel's marks from its text (labcodes-docs/host-protocol.md)."""
from __future__ import annotations

import json
from typing import Any, Dict, Union

START, END = b"\x1e", b"\x1f"
LONGEST_MARK = 1 << 16

Mark = Dict[str, Any]
Event = Union[bytes, Mark]


class MarkParser:
    """Takes the serial port's bytes in pieces of any size."""

    def __init__(self) -> None:
        self.pending = b""

    def feed(self, data: bytes) -> list[Event]:
        events: list[Event] = []
        data, position = self.pending + data, 0
        while position < len(data):
            start = data.find(START, position)
            if start != position:
                stop = len(data) if start < 0 else start
                events.append(data[position:stop])
            elif data[start + 1:start + 2] == START:
                events.append(START)
                stop = start + 2
            else:
                end = data.find(END, start)
                if end < 0 and len(data) - start <= LONGEST_MARK:
                    break
                end = len(data) if end < 0 else end  # it is no mark, and is not kept for ever
                # A panic can cut a mark short, and then another starts before this one ends.
                cut = data.find(START, start + 1, end)
                events.append(decode(data[start + 1:end]) if cut < 0 else data[start + 1:cut])
                stop = end + 1 if cut < 0 else cut
            position = stop
        self.pending = data[position:]
        return events


def decode(body: bytes) -> Event:
    """A mark that a damaged kernel garbled is passed on as text."""
    try:
        mark = json.loads(body.decode(errors="replace"), strict=False)
    except ValueError:
        return body
    return mark if isinstance(mark, dict) and "mark" in mark else body
