"""The forms that a file can have."""
