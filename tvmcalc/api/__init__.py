"""The Python API: the registry's calculations as functions of Python values."""
