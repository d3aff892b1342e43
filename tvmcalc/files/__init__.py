"""Reading users' files: from bytes to typed columns."""
