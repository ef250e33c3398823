"""Runs the graded checks, and ends with `Total Score: N/M`. In a handout they are its lab's.

examples:
  syncore grade                    all of them
  syncore grade --lab 2            those of lab 2, with the lab's points
  syncore grade ~/course/bridge    those of an assignment, on its solution or on a student's work
  syncore grade rwlock barrier     those with either word in their file or name
  syncore grade 'zoo/*timed_out'   * matches anything
"""
from __future__ import annotations

import argparse
import contextlib
import json
import time
from pathlib import Path

from ..course.assignment import checks_of, is_hidden
from ..course.grading import grade_lab
from ..course.labs import assignment_among, handout_record
from ..course.reports import write_junit
from ..course.sheets import sheet_from_report
from ..errors import FAILED, PASSED, UNUSABLE
from ..grading import scores
from ..grading.checks import find_checks, select
from ..grading.grader import grade
from ..options import add_opt_option, seconds


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("patterns", metavar="PATTERN", nargs="*",
                        help="part of a check's name, or its file; the first may instead be the "
                             "folder of an assignment")
    parser.add_argument("--lab", type=int, metavar="N", help="only the checks of this lab")
    parser.add_argument("--junit", type=Path, metavar="FILE", help="also write JUnit XML")
    parser.add_argument("--json", action="store_true", help="print one JSON object instead")
    parser.add_argument("--no-explore", action="store_true",
                        help="leave out the checks that search schedules")
    parser.add_argument("--list", action="store_true", help="name the checks, and run none")
    parser.add_argument("--seconds", type=seconds, metavar="N",
                        help="stop after so much real time; what is not done then is not judged")
    add_opt_option(parser)


def main(options: argparse.Namespace) -> int:
    deadline = options.seconds and time.monotonic() + options.seconds
    lab, patterns = assignment_among(options.patterns, options.lab)
    checks = select([check for check in (checks_of(lab) if lab else find_checks())
                     if not (options.no_explore and "explore" in check.tags)], patterns)
    if options.list:
        print("\n".join(check.id for check in checks))
        return PASSED
    results = []
    graded = (grade_lab(lab, checks, options.opt, deadline) if lab
              else grade(checks, opt=options.opt, deadline=deadline))
    with contextlib.closing(graded):
        for result in graded:
            results.append(result)
            if not options.json:
                print(scores.describe(result))
    withheld = handout_record(lab.root).get("hidden_points") if lab else 0
    if withheld and not options.json and not any(map(is_hidden, checks)):
        print(f"Checks that you do not have are worth {withheld} more points.")
    print(json.dumps(scores.as_json(results)) if options.json else scores.total_line(results))
    if options.junit:
        write_junit([sheet_from_report("syncore", scores.as_json(results))], options.junit)
    if any(result.failed for result in results):
        return FAILED
    return PASSED if all(result.passed for result in results) else UNUSABLE
