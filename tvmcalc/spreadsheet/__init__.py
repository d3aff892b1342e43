"""Spreadsheet formulas: their syntax, and their functions as adapters over `core`."""
