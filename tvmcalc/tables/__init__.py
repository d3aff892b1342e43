"""Reading the files that users save, and solving their rows in blocks."""
