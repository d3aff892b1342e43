"""The command line: the launcher, scripts, Typer's help, and completion."""
