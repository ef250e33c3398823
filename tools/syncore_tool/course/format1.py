"""Grades submissions in format 1, which were written for the first release's primitives.

Those had other files, and helpers that are gone. tools/format1/ has the helpers, in terms of
today's code. For such a submission they become part of the kernel, with the student's files beside
them. Every definition of ours that the student's could replace is made weak, so theirs is linked.
"""
from __future__ import annotations

import posixpath
import re
from typing import Mapping

from ..build.flavours import FORMAT1_HELPERS
from .cutting import FUNCTION
from .handout import File, Tree

REWRITTEN_FOLDER = "kern/sync"
REWRITTEN = [f"{REWRITTEN_FOLDER}/{name}.c" for name in ("sem", "monitor", "monitor_disciplines")]
PLACE = f"{REWRITTEN_FOLDER}/format1"
EVERY_PRIMITIVE_INCLUDES = "kern/arch/spinlock.h"
CONSTANT = re.compile(r"^const struct \w+ (\w+) =", re.M)


def weakened(file: File) -> File:
    """The pragmas go last, so that every line keeps its number."""
    text = file.data.decode()
    names = CONSTANT.findall(text) + [function["name"] for function in FUNCTION.finditer(text)
                                      if "static" not in function["type"].split()]
    return File((text + "".join(f"#pragma weak {name}\n" for name in names)).encode())


def tree_with(handout: Tree, submitted: Mapping[str, bytes]) -> Tree:
    tree = dict(handout)
    for name, data in submitted.items():
        folder, base = posixpath.split(name)
        tree[f"{PLACE}/{base}" if folder == REWRITTEN_FOLDER else name] = File(data)
    for name, file in handout.items():
        folder, base = posixpath.split(name)
        if folder == FORMAT1_HELPERS:
            tree[f"{PLACE}/{base}"] = weakened(file) if base.endswith(".c") else file
        elif name in REWRITTEN:
            tree[name] = weakened(file)
        elif name == EVERY_PRIMITIVE_INCLUDES:
            tree[name] = File(file.data + b"#include <tuning.h>\n")
    return tree
