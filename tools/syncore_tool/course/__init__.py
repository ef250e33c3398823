"""Assignments, which are our labs or an instructor's own: handouts, submissions and their marking.

assignment.py reads what an assignment is, and labs.py finds the one that is meant. cutting.py and
handout.py make a student's tree, and grading.py grades it. students.py and roster.py say whose
each submission is, entries.py, matching.py and submission.py read it, marking.py grades it in a
trusted tree, and sheets.py and reports.py write the scores down. faults.py tries an assignment's
checks on wrong solutions. labcodes-docs/instructors.md and assignments.md are the manual.
"""
