"""The interactive prompt: its line, preview, completion and toolbar."""
