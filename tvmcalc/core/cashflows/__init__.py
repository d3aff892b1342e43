"""Irregular cash flows: their value, their yields and other measures."""
