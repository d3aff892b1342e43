"""Loans and savings plans, payment by payment."""
