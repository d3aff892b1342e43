"""The words that a line can hold, with their one-line descriptions."""

from tvmcalc.registry import COMMANDS

MODE_WORDS = {
    "begin": "payments fall at the start of each period",
    "end": "payments fall at the end of each period",
}
# These may be followed by more assignments and a command.
PREFIX_WORDS = {
    "let": "make a variable: let house=350k",
    "clear": "clear the registers but py, cy, quote and timing, or those named",
    "reset": "clear everything",
    "load": "open a saved worksheet: load NAME",
}
WORDS = {
    "show": "show the registers and the variables",
    "explain": "show the working behind the last solve",
    "undo": "take back the last change",
    "redo": "make the change again",
    "save": "keep the registers and variables: save NAME",
    "worksheets": "list the saved worksheets",
    "toolbar": "switch the REPL's toolbar: toolbar on, toolbar off",
    "help": "how to start; help TOPIC for more",
    "quit": "leave",
}
ALIASES = {"cpt": "solve", "bgn": "begin", "exit": "quit"}
# What people type, and the hint that it gets.
STRAY_WORDS = {
    **dict.fromkeys(("years", "year", "months", "month"), "Join the unit to the number: n=30y, or n=18mo."),
    **dict.fromkeys(("plot", "chart"), "Add --plot to amort, savings, irr, cashflow or sweep."),
    "history": "In the REPL, Up goes back through earlier lines, and Ctrl-R searches them.",
}
# A command that is not listed here came later, and gives way to a user's variable of its name.
_FIRST_COMMANDS = """solve eval run amort balance savings npv irr mirr cashflow fund annuity lump rate accumulate
    continuous sweep batch bond depreciation days completion"""
RESERVED = frozenset((*_FIRST_COMMANDS.split(), *MODE_WORDS, *PREFIX_WORDS, *WORDS, *ALIASES, "ans", "inf"))


def canonical(word: str) -> str:
    return ALIASES.get(word.lower(), word.lower())


def is_command(word: str) -> bool:
    return canonical(word) in COMMANDS or canonical(word) in WORDS
