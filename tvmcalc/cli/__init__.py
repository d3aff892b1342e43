"""The command line: the launcher, scripts, the Typer app, and completion."""
