"""Exports and statements as cash flows."""
