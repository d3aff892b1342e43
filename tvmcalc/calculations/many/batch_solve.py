"""A batch that solves each row for one register."""

from itertools import chain

from tvmcalc.bulk.cents import Direction
from tvmcalc.core.annuities.solve import LINEAR
from tvmcalc.core.errors import BadInput
from tvmcalc.language.registers import Registers
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.registers import Guess
from tvmcalc.tables.formats.source import Source
from tvmcalc.tables.reader import Reading, read_sheet
from tvmcalc.tables.tapes.batch import Batch, Question
from tvmcalc.tables.tapes.register_titles import find_registers, sampled, wanted_registers

from .batch_report import BatchReport, streamed
from .tape_slips import TapeSlips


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
    sheet, samples = sampled(read_sheet(source, reading, wanted, context.notes))
    found = find_registers(wanted, sheet.header, samples, defaults, target, context.notes)
    if rounding and found.target not in LINEAR:
        raise BadInput(f"`round` is for an amount, and {found.target} is solved", "`digits` rounds any answer.")
    question = Question(defaults, guess.at(found.target, context) if guess else None, rounding)
    batch = Batch(sheet, found, question, context.notes)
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
