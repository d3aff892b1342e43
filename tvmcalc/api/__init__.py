"""The Python API: the registry's calculations as functions of Python values."""

# An Answer that 0.1.0 pickled is looked for here.
from .answer import Answer as Answer
