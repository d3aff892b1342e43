"""Choosing a sheet's rows and columns."""
