"""Commands as functions in expressions: npv(-1000, 300x5, i=8)."""

from tvmcalc.language.evaluation.scope import Commands


def load_calls() -> Commands:
    """The commands, for a scope to call. Most lines call none, so they are imported only now."""
    from . import functions

    return functions
