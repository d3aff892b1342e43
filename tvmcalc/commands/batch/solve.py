"""A batch that solves each row for one register."""

from itertools import chain

from tvmcalc.bulk.cents import Direction
from tvmcalc.core.annuities.solve import LINEAR
from tvmcalc.core.errors import BadInput
from tvmcalc.files.formats.source import Source
from tvmcalc.files.reader import Reading, read_sheet
from tvmcalc.language.registers import Registers
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.registers import Guess

from .file_checks import TapeSlips
from .register_titles import find_registers, sampled, wanted_registers
from .report import BatchReport, streamed
from .solver import Batch, Question


def solve_rows_of(
    context: Context,
    source: Source,
    reading: Reading,
    defaults: Registers,
    target: str | None,
    guess: Guess | None,
    rounding: Direction | None,
) -> BatchReport:
    wanted = wanted_registers(reading.columns)
    sheet, samples = sampled(read_sheet(source, reading, wanted, context.messages))
    found = find_registers(wanted, sheet.header, samples, defaults, target, context.messages)
    if rounding and found.target not in LINEAR:
        raise BadInput(f"`round` is for an amount, and {found.target} is solved", "`digits` rounds any answer.")
    question = Question(defaults, guess.at(found.target, context) if guess else None, rounding)
    batch = Batch(sheet, found, question, context.messages)
    blocks = batch.read(reading.decimal)
    # What the first block shows to be ambiguous is then reported before anything is written.
    if first := next(blocks, None):
        context.note(*TapeSlips(batch, first, samples).notes(reading.columns))
        blocks = chain([first], blocks)
    return BatchReport(
        solved=found.target,
        _names=batch.layout.names,
        _registers=[*found.places, found.target],
        _figures=(),
        _blocks=streamed(map(batch.answer, blocks), source),
        _failure=batch.failure,
    )
