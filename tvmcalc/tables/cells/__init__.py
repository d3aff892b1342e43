"""Cells as numbers and dates, a column at a time."""
