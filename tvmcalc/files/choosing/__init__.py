"""Choosing a file's rows and columns."""
