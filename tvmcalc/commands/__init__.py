"""The Typer subcommands, a module per family: options in, core called, Result out."""
