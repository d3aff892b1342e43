"""A financial calculator: every digit right, every root found. See docs/python.md."""

__version__ = "0.1.0"
__all__ = ["Answer", "BadInput", "NoAnswer", "TvmError", "evaluate", "irr", "npv", "solve"]

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tvmcalc.api import Answer, evaluate, irr, npv, solve
    from tvmcalc.core.errors import BadInput, NoAnswer, TvmError
else:

    def __getattr__(name):
        """The command line imports this package too, and must not wait for the API."""
        if name not in __all__:
            raise AttributeError(f"module 'tvmcalc' has no attribute {name!r}")
        from tvmcalc.core import errors

        from . import api

        return getattr(errors if hasattr(errors, name) else api, name)

    def __dir__():
        return [*__all__, "__version__"]
