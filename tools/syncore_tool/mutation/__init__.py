"""Grades the grader: breaks the code one line at a time, and sees whether a check notices."""
