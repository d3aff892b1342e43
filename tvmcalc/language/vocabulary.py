"""The words that a line can hold, with their one-line descriptions."""

from __future__ import annotations

_CALCULATOR, _LOANS, _FLOWS = "Calculator", "Loans and savings", "Cash flows and yields"
_THEORY, _TABLES, _DESK = "Interest theory", "Many problems at once", "Bonds, assets and dates"

# For each subcommand: its module in `commands`, its group in the help, and what it does.
SUBCOMMANDS = {
    "solve": ("", _CALCULATOR, "Solve for n, i, pv, pmt, fv, g, q or defer."),
    "eval": ("", _CALCULATOR, "Work out an expression, or solve an equation for x."),
    "run": ("script", _CALCULATOR, "Run a script of calculator lines."),
    "amort": ("amort", _LOANS, "A loan's schedule, in whole cents."),
    "balance": ("balance", _LOANS, "What is owed on a loan after so many payments."),
    "savings": ("savings", _LOANS, "A savings plan's schedule, or the deposit for a goal."),
    "npv": ("flows", _FLOWS, "Net present value of cash flows."),
    "irr": ("yields", _FLOWS, "Every yield (internal rate of return) of cash flows."),
    "mirr": ("yields", _FLOWS, "Modified internal rate of return."),
    "cashflow": ("flows", _FLOWS, "The whole report on cash flows: value, yields, payback."),
    "fund": ("fund", _FLOWS, "Dollar-weighted and time-weighted yields of an account."),
    "annuity": ("annuity", _THEORY, "Value a stream of payments; solve one or two unknowns."),
    "lump": ("lump", _THEORY, "Value a single amount; solve one or two unknowns."),
    "rate": ("rate", _THEORY, "Convert between effective, nominal and discount rates."),
    "accumulate": ("growth", _THEORY, "Move an amount in time under any growth law."),
    "continuous": ("growth", _THEORY, "Value money that is paid continuously."),
    "sweep": ("sweep", _TABLES, "A table of answers over one or two registers."),
    "batch": ("batch", _TABLES, "Solve every row of a file."),
    "bond": ("bond", _DESK, "A bond's price or yield, duration and book value."),
    "depreciation": ("depreciation", _DESK, "An asset's depreciation, year by year."),
    "days": ("days", _DESK, "Days and years between two dates."),
    "completion": ("completion", "Shell", "Print the completion script for bash, zsh or fish."),
}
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
RESERVED = frozenset((*SUBCOMMANDS, *MODE_WORDS, *PREFIX_WORDS, *WORDS, *ALIASES, "ans", "inf"))


def canonical(word: str) -> str:
    return ALIASES.get(word.lower(), word.lower())


def is_command(word: str) -> bool:
    return canonical(word) in SUBCOMMANDS or canonical(word) in WORDS
