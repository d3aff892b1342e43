"""`batch`: solving every row of a file, or running a command on each."""

from contextlib import ExitStack
from typing import Annotated, Any, Literal, get_args

from tvmcalc.core.annuities.problem import TARGETS
from tvmcalc.language.options import Holds
from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.output.result import Result
from tvmcalc.parameters.command import command
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Group, Parameter
from tvmcalc.parameters.files import GivenFileOptions
from tvmcalc.parameters.kinds import PATH, choice
from tvmcalc.parameters.registers import TARGET, Guess, RegisterGuess, register_group
from tvmcalc.registry import COMMANDS

from .report import BatchReport

# A sweep's answer is a table, and cells are never expressions.
_RUNNABLE = [name for name, each in COMMANDS.items() if each.nature == "calculation" and name not in ("sweep", "eval")]


def _unless_run(parameter: Parameter) -> Parameter:
    """The parameter, left unread under `run`, whose command reads it in its own way."""

    def read(value: Any, context: Context) -> Any:
        return None if "run" in context.given else parameter.kind.read(value, context)

    return parameter._replace(kind=parameter.kind._replace(read=read))


_FILE = Parameter(PATH, "CSV, TSV, JSON, JSON Lines or a workbook; - or nothing is standard input", positional=True)
_SOLVE = _unless_run(Parameter(TARGET, f"one of {', '.join(TARGETS)}; default: the one without a column"))
_GUESS = _unless_run(get_args(RegisterGuess)[1])
_ROUND = _unless_run(
    Parameter(choice("rounding", ("up", "nearest")), "round a solved amount to the cent; up is away from zero")
)
_RUN = Parameter(
    choice("command for `run`", _RUNNABLE)._replace(holds=Holds.COMMAND),
    "run this command on each row; its options may follow",
    placeholder="COMMAND",
)
_EVERY_REGISTER = register_group(panel="Registers, for rows without a value")
_REGISTERS = Group(tuple(map(_unless_run, _EVERY_REGISTER.parameters)), _EVERY_REGISTER.build)


def batch(
    context: Context,
    *,
    file: Annotated[str, _FILE] = "-",
    solve: Annotated[str | None, _SOLVE] = None,
    guess: Annotated[Guess | None, _GUESS] = None,
    round: Annotated[Literal["up", "nearest"] | None, _ROUND] = None,
    run: Annotated[str | None, _RUN] = None,
    reader: GivenFileOptions,
    typed: Annotated[Registers, _REGISTERS],
) -> BatchReport:
    """A column named like a register gives it for each row, or with `run`, a column named like an option.

    Other columns are kept. A row that is bad or has no answer gets the reason in the column note, and the exit code is
    then 1.
    """
    from tvmcalc.files.formats.source import Source

    if run:
        from .run import RowCommand

        row_command = RowCommand(context, run)
    reading = reader.request(context, file, row_command.column_names if run else REGISTERS)
    with ExitStack() as cleanup:
        source = cleanup.enter_context(Source(reading.path, reading.encoding))
        if run:
            report = row_command.on_rows(source, reading)
        else:
            from .solver import Task, solve_file

            report = solve_file(context, source, reading, Task(context.registers.updated(typed), solve, guess, round))
        cleanup.pop_all()
    return report


@command(
    batch,
    "batch loans.csv --solve i --py 12",
    "batch book.xlsx --solve pmt --column pv=Principal --output out.xlsx",
    "batch tape.csv --solve pmt --py 12 --round up",
    "batch bonds.csv --run bond",
)
def show_batch(report: BatchReport) -> Result:
    return Result(piped="table", table=report._table, failure=report._failure)
