"""Asking on a terminal what a file means."""
