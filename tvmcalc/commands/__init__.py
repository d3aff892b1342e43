"""A file for each command: its parameters, its report, its function and its view."""
