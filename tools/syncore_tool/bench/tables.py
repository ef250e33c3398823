"""Lays out the figures for people, beside the peers'."""
from __future__ import annotations

from typing import Any, Sequence

from .costs import GROWTH

# Measured in the same way, in kernel threads. Neither kernel has spinlocks or a second CPU.
PEERS = {
    "ucore": {"sem_pair": 80, "sem_ping_pong": 754, "monitor_enter_leave": 85,
              "hoare_buffer_item": 1583},
    "Pintos": {"sem_pair": 76, "sem_ping_pong": 450, "monitor_enter_leave": 89,
               "mesa_buffer_item": 917},
}


def table(heading: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """Names go on the left and figures on the right. None is a blank."""
    cells = [heading, *([("" if cell is None else cell if isinstance(cell, str) else f"{cell:,}")
                         for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells)]
    return "\n".join("   ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])])
                     .rstrip() for row in cells)


def costs_table(figures: dict[str, Any]) -> str:
    return table(["Guest instructions", "kernel", *PEERS, "from user mode"],
                 [[name, figures[name], *(peer.get(name) for peer in PEERS.values()), from_user]
                  for name, from_user in figures["user"].items()])


def switches_table(figures: dict[str, Any]) -> str:
    return table(["Context switches", "per item"], list(figures["switches_per_item"].items()))


def growth_table(figures: dict[str, Any]) -> str:
    sizes = [f"{int(size):,}" for size in next(iter(figures["growth"].values()))]
    return table(["Guest instructions, with", *sizes, "should be"],
                 [[name, *costs.values(), GROWTH[name]]
                  for name, costs in figures["growth"].items()])


def explorer_table(figures: dict[str, Any]) -> str:
    def memory(reading: dict[str, Any]) -> str:
        size = f"{reading['kilobytes'] / 1024:.1f} MB" if reading["kilobytes"] else "unknown"
        return f"{size} after {reading['schedules']:,}"

    return table(["Explorer, one core", "schedules/s", "QEMU's memory", "and later"],
                 [[side, search["schedules_per_second"], *map(memory, search["memory"])]
                  for side, search in figures["explorer"].items()])


def describe(figures: dict[str, Any]) -> str:
    tables = [costs_table, switches_table, growth_table]
    tables += [explorer_table] if "explorer" in figures else []
    return "\n\n".join(lay_out(figures) for lay_out in tables)
