"""A financial calculator: every digit right, every root found."""

__version__ = "0.1.0"
