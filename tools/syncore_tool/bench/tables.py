"""Lays out the figures for people, beside the peers'."""
from __future__ import annotations

from typing import Any, Sequence

from .costs import GROWTH
from .proofs import CASES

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


def describe_proofs(figures: dict[str, Any]) -> str:
    def cells(search: dict[str, Any], count: str) -> list[object]:
        seconds = search["seconds"]
        return [search[count], f"{seconds:.1f}"] if search["proved"] else [None, "unproved"]

    proofs = figures["proofs"]
    lines = [table(
        ["Proofs", "different", "complete: schedules", "s", "states", "s",
         "default, s", "GenMC 0.10, s", "Nidhugg, s"],
        [[case.title, case.different, *cells(proofs[case.title]["complete"], "schedules"),
          *cells(proofs[case.title]["states"], "states"),
          cells(proofs[case.title]["default"], "states")[1], case.genmc, case.nidhugg]
         for case in CASES if case.title in proofs]),
        "The figures of GenMC and Nidhugg are quoted: they were measured elsewhere."]
    for title, searches in proofs.items():
        one, two = searches["complete"], searches.get("two_cores")
        if two and one["proved"] and two["proved"]:
            lines.append(f"Two cores share the complete search of {title} in {two['seconds']:.1f} "
                         f"s: {one['seconds'] / two['seconds']:.2f} times as fast as one.")
        elif two:
            lines.append(f"There is no speed-up to give for two cores, as {title} is unproved.")
    return "\n".join(lines)


def describe(figures: dict[str, Any]) -> str:
    tables = [costs_table, switches_table, growth_table]
    tables += [explorer_table] if "explorer" in figures else []
    return "\n\n".join(lay_out(figures) for lay_out in tables)
