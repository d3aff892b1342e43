"""The words that are neither assignments nor subcommands: show, explain, save, worksheets, help and quit."""

from __future__ import annotations

from collections.abc import Callable

from tvmcalc.core.annuities.problem import FIVE
from tvmcalc.core.errors import BadInput
from tvmcalc.output.result import HIDDEN, Column, Figure, Result, Table

from .given import Given
from .report import register_figures
from .summary import summary


def show(given: Given) -> Result:
    state = given.state
    figures = []
    for figure in register_figures(state.registers, [state.solved]):
        if figure.key in FIVE and figure.key not in state.registers:
            figure = figure._replace(value=None, remark="not set")
        figures.append(figure._replace(remark="stale") if state.stale and figure.key == state.solved else figure)
    for name, quantity in {**state.variables, **({"ans": state.ans} if state.ans else {})}.items():
        key = f"let_{name}" if name in ("notes", "solved") else name
        figures.append(Figure(key, name, quantity.at(state.registers.py), "number"))
    return Result("Register", [*figures, Figure("solved", "Solved", state.solved or None, "text", HIDDEN)])


def explain(given: Given) -> Result:
    from .explain import explain_solve

    state = given.state
    if not state.solved or state.stale:
        cause = f"{state.solved} is stale: an input has changed" if state.solved else "nothing has been solved yet"
        raise BadInput(cause, f"Type solve {state.solved or 'pmt'} first, or add --explain to it.")
    return Result(text=explain_solve(state.registers.problem(), state.solved))


def save(given: Given) -> Result:
    from . import worksheets

    if not given.arguments:
        raise BadInput("save needs a name", "Try save house.")
    worksheets.save(given.arguments[0], given.state)
    return Result()


def list_worksheets(given: Given) -> Result:
    from . import worksheets

    rows = []
    for name, saved in worksheets.listing():
        try:
            rows.append((name, saved, "  ".join(text for _, text in summary(worksheets.load(name)))))
        except BadInput as error:
            rows.append((name, saved, error.message))
    if not rows:
        given.note("there are no worksheets yet; save NAME makes one")
    columns = [Column("name", "Name", "text"), Column("saved", "Saved", "date"), Column("holds", "Holds", "text")]
    return Result(piped="table", table=Table(columns, rows))


def give_help(given: Given) -> Result:
    from .help import help_text

    return Result(text=help_text(given.arguments[0] if given.arguments else ""))


def toolbar(given: Given) -> Result:
    """The REPL acts on this word itself; elsewhere there is no toolbar to switch."""
    if given.arguments and given.arguments[0].lower() not in ("on", "off"):
        raise BadInput(f"the toolbar cannot be {given.arguments[0][:40]!r}", "Type toolbar on or toolbar off.")
    return Result()


# For each word: what it does, and how many arguments it takes at most.
WORD_ACTIONS: dict[str, tuple[Callable[[Given], Result], int]] = {
    "show": (show, 0),
    "explain": (explain, 0),
    "save": (save, 1),
    "worksheets": (list_worksheets, 0),
    "help": (give_help, 1),
    "toolbar": (toolbar, 1),
    "quit": (lambda given: Result(), 0),
}
