"""Assignments, which are our labs or an instructor's own: handouts, submissions and their marking.

assignment.py and descriptions.py read what an assignment is, and labs.py finds the one that is
meant. cutting.py and handout.py make a student's tree; grading.py and primitives.py grade it.
students.py and roster.py say whose each submission is. entries.py, matching.py, own_names.py and
submission.py read it, and marking.py grades it in a trusted tree. sheets.py, reports.py,
class_page.py and gradebooks.py write the scores down. labcodes-docs/instructors.md is the manual.
"""
