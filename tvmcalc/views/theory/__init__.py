"""Interest theory."""
