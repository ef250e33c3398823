"""The numbers of libs/explore/port.h, which is the one place that states them."""
from __future__ import annotations

import re

from ...paths import ROOT

HEADER = ROOT / "libs/explore/port.h"
DEFINITION = re.compile(r"^#define (\w+) +\(?(\d+|0x\w+)(?: << (\d+)\))?(?: |$)", re.M)
PORT = {name: int(number, 0) << int(shift or 0)
        for name, number, shift in DEFINITION.findall(HEADER.read_text(encoding="utf-8"))}
