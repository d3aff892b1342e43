"""The commands that work on the calculator's registers and variables."""
