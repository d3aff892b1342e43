"""The words that are neither assignments nor subcommands: show, explain, save, worksheets, help and quit."""

from collections.abc import Callable, Sequence

from tvmcalc.commands.registers.figures import register_figures
from tvmcalc.core.annuities.problem import FIVE
from tvmcalc.core.errors import BadInput
from tvmcalc.language.quantity import AS_RATE, FlowList, Quantity, described_list
from tvmcalc.language.syntax.words import Word
from tvmcalc.output.result import HIDDEN, Column, Figure, Result, Table
from tvmcalc.parameters.command import find
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.report import Report

from .arguments import check_count
from .summary import summary


def act(word: str, context: Context, words: Sequence[Word], explainable: tuple[str, Report] | None) -> Result:
    action, most = _ACTIONS["help" if "help" in context.given else word]
    check_count(word, words, most)
    if action is explain and explainable:
        name, report = explainable
        return Result(text=find(name).view.build(report, {"explain": True}).explanation)
    return action(context, words[0].text if words else None)


def show(context: Context, argument: str | None) -> Result:
    state = context.state
    figures = []
    for figure in register_figures(state.registers, [state.solved]):
        if figure.key in FIVE and figure.key not in state.registers:
            figure = figure._replace(value=None, remark="not set")
        figures.append(figure._replace(remark="stale") if state.stale and figure.key == state.solved else figure)
    named: dict[str, Quantity | FlowList] = {**state.variables, **state.lists}
    for name, value in (named | ({"ans": state.ans} if state.ans else {})).items():
        key = f"let_{name}" if name in ("notes", "warnings", "solved") else name
        if isinstance(value, Quantity):
            figures.append(
                Figure(key, name, value.at(state.registers.py), "rate" if value.kind == AS_RATE else "number")
            )
        else:
            figures.append(Figure(key, name, described_list(value), "text"))
    return Result("Register", [*figures, Figure("solved", "Solved", state.solved or None, "text", HIDDEN)])


def explain(context: Context, argument: str | None) -> Result:
    from tvmcalc.commands.registers.explain import explain_solve

    state = context.state
    if not state.solved or state.stale:
        cause = f"{state.solved} is stale: an input has changed" if state.solved else "nothing has been solved yet"
        raise BadInput(cause, f"Type solve {state.solved or 'pmt'} first, or add --explain to it.")
    return Result(text=explain_solve(state.registers.problem(), state.solved))


def save(context: Context, argument: str | None) -> Result:
    from . import worksheets

    if argument is None:
        raise BadInput("save needs a name", "Try save house.")
    worksheets.save(argument, context.state)
    return Result()


def list_worksheets(context: Context, argument: str | None) -> Result:
    from . import worksheets

    rows = []
    for name, saved in worksheets.listing():
        try:
            rows.append((name, saved, "  ".join(text for _, text in summary(worksheets.load(name)))))
        except BadInput as error:
            rows.append((name, saved, error.message))
    if not rows:
        context.note("there are no worksheets yet; save NAME makes one")
    columns = [Column("name", "Name", "text"), Column("saved", "Saved", "date"), Column("holds", "Holds", "text")]
    return Result(piped="table", table=Table(columns, rows))


def give_help(context: Context, argument: str | None) -> Result:
    from .help import help_text

    return Result(text=help_text(argument or ""))


def toolbar(context: Context, argument: str | None) -> Result:
    """The REPL acts on this word itself; elsewhere there is no toolbar to switch."""
    if argument and argument.lower() not in ("on", "off"):
        raise BadInput(f"the toolbar cannot be {argument[:40]!r}", "Type toolbar on or toolbar off.")
    return Result()


# For each word: what it does, and how many arguments it takes at most.
_ACTIONS: dict[str, tuple[Callable[[Context, str | None], Result], int]] = {
    "show": (show, 0),
    "explain": (explain, 0),
    "save": (save, 1),
    "worksheets": (list_worksheets, 0),
    "help": (give_help, 1),
    "toolbar": (toolbar, 1),
    "quit": (lambda context, argument: Result(), 0),
}
