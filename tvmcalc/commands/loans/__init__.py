"""Loans and savings."""
