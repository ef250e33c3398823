"""What the user is told at the start, at a failure, and at the end."""
from __future__ import annotations

import gdb

from .command import SUMMARIES, Command
from .frames import program_frame, show_program_frame


def show_failure(event: gdb.StopEvent) -> None:
    """The server reports a failure, or Ctrl-C, as a signal. The kernel has printed its report."""
    if isinstance(event, gdb.SignalEvent) and event.stop_signal != "SIGTRAP":
        if event.stop_signal != "SIGINT":
            print("Stopped at the failure. `bt`, `threads` and `waits` say more.")
        if program_frame() not in (None, gdb.newest_frame()):
            show_program_frame()


def install(program: str) -> None:
    def tell_of_end(event: gdb.ExitedEvent) -> None:
        if hasattr(event, "exit_code"):
            how = "it passed" if event.exit_code == 0 else "it failed"
            print(f"{program} has ended: {how}. `run` starts it again.")

    def show_help(_: str) -> None:
        print(listing)

    listing = "\n".join(["syncore adds these commands. `help COMMAND` says more.", *(
        f"  {name:13}  {summary}" for name, summary in SUMMARIES.items())])
    show_help.__doc__ = listing
    Command("syncore", show_help)
    gdb.events.stop.connect(show_failure)
    gdb.events.exited.connect(tell_of_end)
    print(f"{program} has not started yet. Set breakpoints, then `continue`. "
          "`help syncore` lists more commands.")
