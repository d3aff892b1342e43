"""Bonds, assets and dates."""
