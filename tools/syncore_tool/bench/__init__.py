"""Measures what operations cost, and how fast the explorer is (labcodes-docs/performance.md)."""
