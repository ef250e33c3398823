#!/usr/bin/env python3
"""Judges one log. It gets the program's arguments, and the program's output as its input. Files
that the program wrote would be in the working folder. To reject the log, say why and exit with 1.
"""
import re
import sys

cars, room = map(int, sys.argv[1:])
ashore, aboard, has_crossed = set(range(1, cars + 1)), set(), False

for number, line in enumerate(sys.stdin.buffer.read().decode(errors="replace").splitlines(), 1):
    found = re.fullmatch(rf"{number}: (?:ferry crosses|car (\d+) (boards|leaves))", line)
    if not found:
        sys.exit(f"line {number} should be an event with that number, but is: {line}")
    car, deed = int(found[1] or 0), found[2]
    if deed == "boards" and car in ashore and not has_crossed and len(aboard) < room:
        ashore.remove(car)
        aboard.add(car)
    elif deed == "leaves" and car in aboard and has_crossed:
        aboard.remove(car)
        has_crossed = bool(aboard)
    elif not deed and aboard and not has_crossed and (len(aboard) == room or not ashore):
        has_crossed = True
    else:
        sys.exit(f"line {number} breaks the rules: {line}")
if ashore or aboard:
    sys.exit(f"car {min(ashore | aboard)} never got across")
