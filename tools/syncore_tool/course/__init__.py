"""The labs: handouts, submissions and their marking.

labs.py says what each lab is. cutting.py and handout.py make a student's tree, grading.py grades
it, submission.py packs and reads a student's files, marking.py grades those in a trusted tree, and
sheets.py and reports.py write the scores down. labcodes-docs/instructors.md is the manual.
"""
