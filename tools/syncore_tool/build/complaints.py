"""Rewrites what the compiler and the linker say about a user's program."""
from __future__ import annotations

import os
import re

from ..paths import ROOT, short

MISSING_HEADER = re.compile(r"^(.+?:\d+):\d+: fatal error: (.+): No such file or directory\n(.*)",
                            re.M)
UNDECLARED_FUNCTION = re.compile(r"implicit declaration of function '(\w+)'")
MISSING_NAME = re.compile(r"^(?:\S*ld: )?(?:(.+?:\d+))?.*: undefined reference to [`'](.+)'", re.M)


def where_to_look() -> str:
    return f"{short(ROOT / 'labcodes-docs/c-library.md')} lists what there is."


def lacking_functions(said: str) -> str:
    """A function that we lack can stop the compiler, through a type or a constant that goes with
    it, before the linker can name it."""
    if ": error: " not in said:
        return ""
    headers = "".join(path.read_text(encoding="utf-8") for folder in ("user/libs", "libs", "kern")
                      for path in (ROOT / folder).rglob("*.h"))
    lacking = [name for name in dict.fromkeys(UNDECLARED_FUNCTION.findall(said))
               if not re.search(rf"\b{name}\(", headers) and f"types for '{name}'" not in said]
    return f"syncore has no {', '.join(lacking)}. {where_to_look()}\n" if lacking else ""


def explain_compile(said: str, copies: str = "") -> str:
    """`copies` is the folder in which gcc read clean copies of the files."""
    said = said.replace(copies, "") if copies else said
    if os.getcwd() != os.sep:
        said = re.sub(r"(?m)(^|from )" + re.escape(os.getcwd() + os.sep), r"\1", said)
    missing = MISSING_HEADER.search(said)
    if not missing:
        return said + lacking_functions(said)
    place, header, quoted_line = missing.groups()
    if any(path.name == header for path in (ROOT / "kern").rglob("*.h")):
        return f"{place}: <{header}> is one of the kernel's headers. Use --kernel."
    if any(path.name == header for path in (ROOT / "user/libs/include").glob("*.h")):
        return f"{place}: <{header}> is only for user programs. Leave out --kernel."
    if f'"{header}"' in quoted_line:
        return f'{place}: "{header}" is not beside this file. Give its folder with -I.'
    return (f"{place}: syncore has no header <{header}>. {where_to_look()}\n"
            "If the header is your own, give its folder with -I.")


def why_undefined(name: str) -> str:
    """A function that lives in a header is missing only if that header is."""
    definition = re.compile(rf"^\w.*(?:inline|INLINE) .*\b{re.escape(name)}\(", re.M)
    for header in sorted([*ROOT.glob("libs/include/**/*.h"), *ROOT.glob("kern/sync/**/*.h")]):
        if definition.search(header.read_text(encoding="utf-8")):
            return f"{name} needs #include <{header.name}>"
    return f"{name} is defined neither by the program nor by syncore"


def explain_link(said: str) -> str:
    places: dict[str, str] = {}
    for place, name in MISSING_NAME.findall(said):
        places.setdefault(name, place)
    if not places:
        return said
    if "main" in places:
        return "the program has no function main"
    lines = [f"{short(place) + ': ' if place else ''}{why_undefined(name)}"
             for name, place in places.items()]
    return "\n".join(lines + [f"{where_to_look()} If it is in another file of yours, name that "
                              "file too."])
