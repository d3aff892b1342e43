"""The interactive prompt, a module per prompt_toolkit concern."""
