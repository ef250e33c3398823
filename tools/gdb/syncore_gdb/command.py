"""Makes a GDB command of a function, whose docstring becomes its help."""
from __future__ import annotations

import inspect
from typing import Callable

import gdb

SUMMARIES: dict[str, str] = {}  # for `help syncore`


class Command(gdb.Command):
    def __init__(self, name: str, action: Callable[[str], None],
                 complete: int = gdb.COMPLETE_NONE) -> None:
        self.__doc__ = inspect.getdoc(action) or ""
        self.action = action
        super().__init__(name, gdb.COMMAND_USER, complete)
        SUMMARIES[name] = self.__doc__.partition("\n")[0]

    def invoke(self, argument: str, from_tty: bool) -> None:
        try:
            self.action(argument.strip())
        except gdb.error as error:
            raise gdb.GdbError(str(error)) from None
