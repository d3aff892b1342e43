"""Each form of file as a `Sheet`."""
