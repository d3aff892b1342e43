"""A yield for each group of a file's rows."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.calculations.report import Report
from tvmcalc.calculations.roots import other_roots_note
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import TvmError
from tvmcalc.language.registers import Registers
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.flows import FlowGroups

from .series import placed, yield_convention


class GroupYield(NamedTuple):
    group: str
    irr: Decimal | None
    roots: tuple[Decimal, ...]
    note: str


class GroupsReport(Report):
    rows: Sequence[GroupYield]
    _by: str
    _failure: str


def yields_by_group(context: Context, given: FlowGroups, typed: Registers, guess: Decimal | None) -> GroupsReport:
    rows, failed = [], []
    for label, flows in given.flows_of(range(len(given.ledger.labels))).items():
        try:
            if isinstance(flows, TvmError):
                raise flows
            series = placed(context, flows, typed, typed.py)
            roots = find_yields(series.flows, yield_convention(flows.dated, typed, typed), guess)
            note = other_roots_note("irr", roots, " %") or ""
            rows.append(GroupYield(label, roots.answer, roots.all, context.spell(note)))
        except TvmError as error:
            rows.append(GroupYield(label, None, (), context.spell(str(error))))
            failed.append(f"{label}: {context.spell(error.message)}")
    failure = f"{len(failed):,} of {len(rows):,} groups got no yield; the first is {failed[0]}" if failed else ""
    return GroupsReport(rows=rows, _by=given.by, _failure=failure)
