"""Rewrites gcc's assembly so that the explorer sees what a program does."""
