"""The Typer subcommands, a module per family: options in, core called, Result out."""

from __future__ import annotations

from tvmcalc.calculator import solving
from tvmcalc.calculator.command import Command, Outcome
from tvmcalc.calculator.given import Given
from tvmcalc.calculator.machine import Host
from tvmcalc.language.vocabulary import SUBCOMMANDS
from tvmcalc.output.result import Result


def find(name: str) -> Command:
    """Imports that command's module, and no other."""
    if name in solving.OWN_COMMANDS:
        return solving.OWN_COMMANDS[name]
    from importlib import import_module

    found: Command = getattr(import_module(f"{__name__}.{SUBCOMMANDS[name][0]}"), name)
    return found


def _invoke(name: str, given: Given) -> Result | Outcome:
    from .app import invoke

    return invoke(name, given)


HOST = Host(find, _invoke)
