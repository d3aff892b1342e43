"""Lenders' statements of a loan, for `payoff`."""
