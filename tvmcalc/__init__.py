"""A financial calculator: every digit right, every root found.

Each command is a function: `loan = amort(pv=200_000, i=6.5, py=12, n="30y")` has `loan.interest`, and
`pandas.DataFrame(loan.rows)` is its schedule. Figures are Decimals, and rates are in percent.

The command line imports this package too, so each name is loaded when it is first used. `__init__.pyi` has their types.
"""

from importlib import import_module

from tvmcalc.registry import COMMANDS

__version__ = "0.3.0"

_FUNCTIONS = {name: name for name, listing in COMMANDS.items() if listing.nature != "tool"}
_FUNCTIONS["evaluate"] = _FUNCTIONS.pop("eval")
_MODULES = {
    "Answer": "api.answer",
    "BadInput": "core.errors",
    "NoAnswer": "core.errors",
    "TvmError": "core.errors",
    "app": "cli.app",
    "solve_many": "commands.batch.solve_many",
}

__all__ = sorted([*_FUNCTIONS, *_MODULES])


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'tvmcalc' has no attribute {name!r}")
    # Modules work out constants as they load, which the caller's decimal context must not touch.
    with import_module("tvmcalc.core.limits").calculating():
        if name in _MODULES:
            globals()[name] = getattr(import_module(f"tvmcalc.{_MODULES[name]}"), name)
        else:
            globals()[name] = import_module("tvmcalc.api.functions").python_function(_FUNCTIONS[name])
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
