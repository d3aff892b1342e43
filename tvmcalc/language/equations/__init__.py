"""Solving for unknowns."""
