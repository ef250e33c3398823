"""Parses the command line and hands over to one command."""
from __future__ import annotations

import argparse
import importlib
import io
import os
import signal
import sys
from typing import Any

from . import VERSION
from .build import gcc_flags
from .commands import COMMANDS
from .errors import UNUSABLE, ToolError

EXAMPLES = """\
examples:
  syncore run philosophers             a bundled program
  syncore run homework.c -- 5 100      your own, with arguments
  syncore run lab7.c --kernel          the same as kernel threads
  syncore explore homework.c           search its schedules for a failure
  syncore debug homework.c             step through it in GDB
  syncore grade monitor                the checks with "monitor" in their names

`syncore COMMAND --help` says more. Exit status: 0 passed; 1 the program failed;
2 wrong usage, a build error or a missing tool."""


class Parser(argparse.ArgumentParser):
    """argparse cannot describe gcc's flags, so they are taken out first."""

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        if self.get_default("gcc_flags") is not None:
            try:
                flags, args = gcc_flags.split(args)
            except ToolError as error:
                self.error(str(error))
            self.set_defaults(gcc_flags=flags)
        return super().parse_known_args(args, namespace)


def make_parser(chosen: str) -> argparse.ArgumentParser:
    layout = argparse.RawDescriptionHelpFormatter
    parser = Parser(
        prog="syncore", epilog=EXAMPLES, formatter_class=layout,
        description="Runs, explores and debugs concurrent programs on a small teaching kernel.")
    parser.add_argument("--version", action="version", version=f"syncore {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, formatter_class=layout)
        if name == chosen:
            module = importlib.import_module(f".commands.{name}", __package__)
            command.description = module.__doc__
            command.set_defaults(main=module.main)
            module.add_arguments(command)
    return parser


def prepare_process() -> None:
    """Text goes out as UTF-8 in any locale, and a polite kill unwinds as Ctrl-C does."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="surrogateescape", line_buffering=True)
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, lambda received, _: sys.exit(128 + received))


def in_words(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename and error.strerror:
        return f"{error.filename}: {error.strerror}"
    return str(error)


def main(words: list[str]) -> int:
    prepare_process()
    words = [*words[1:2], "--help"] if words[:1] == ["help"] else words
    split = words.index("--") if "--" in words else len(words)
    options = make_parser(words[0] if words else "").parse_args(words[:split] or ["--help"])
    options.rest = words[split + 1:]
    try:
        return int(options.main(options))
    except KeyboardInterrupt:
        print("\nsyncore: interrupted", file=sys.stderr)
        return 128 + signal.SIGINT
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except (ToolError, OSError) as error:
        print(f"syncore: {in_words(error)}", file=sys.stderr)
        return UNUSABLE
