"""`irr --by`: a yield for each group of a file's rows."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from tvmcalc.commands.figures import other_roots_note
from tvmcalc.core.cashflows.yields import find_yields
from tvmcalc.core.errors import NoAnswer, TvmError
from tvmcalc.core.precision import MOST_EXACT
from tvmcalc.core.wording import listed
from tvmcalc.language.registers import Registers
from tvmcalc.output.result import Column, Result, Table
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.flows import FlowGroups
from tvmcalc.parameters.report import Report, ReportRow, rows_of

from .series import dates_as_times_note, placed, yield_convention

STEEP_LOSS = -50
STEEP_LOSS_NOTE = f"the yield is below {STEEP_LOSS} %, so a closing value may be missing"


class GroupYield(ReportRow):
    """The first column is named after the file's own, and `group` gives it under any name."""

    irr: Decimal | None
    roots: tuple[Decimal, ...]
    note: str

    @property
    def group(self) -> str:
        return str(self[0])


class GroupsReport(Report):
    rows: Sequence[GroupYield]
    _by: str
    _failure: str


def yields_by_group(context: Context, given: FlowGroups, typed: Registers, guess: Decimal | None) -> GroupsReport:
    context.warn(dates_as_times_note(given.ledger.whens))
    found: dict[str, tuple[object, ...]] = {}
    forces: Mapping[str, Sequence[Decimal]] = {}
    rows_left: Sequence[int] = range(len(given.ledger.labels))
    if len(rows_left) > MOST_EXACT and given.start is None:
        from tvmcalc.ledgers.group_yields import quick_yields

        convention = yield_convention(given.ledger.is_dated, typed, typed)
        rates, rows_left, forces = quick_yields(given.ledger, given.closings, convention, given.basis)
        # The groups that are left have NaN for now, which keeps their places.
        found = {label: (label, rate, (rate,), "") for label, rate in rates.items()}
    failed = []
    for label, flows in given.flows_of(rows_left).items():
        try:
            if isinstance(flows, TvmError):
                raise flows
            series = placed(context, flows, typed, typed.py)
            roots = find_yields(series.flows, yield_convention(flows.dated, typed, typed), guess, forces.get(label))
            note = context.spell(other_roots_note("irr", roots, " %") or "")
            spelt = _as_double if label in forces else Decimal
            found[label] = (label, spelt(roots.answer), tuple(map(spelt, roots.all)), note)
        except TvmError as error:
            found[label] = (label, None, (), context.spell(str(error)))
            failed.append(f"{label}: {context.spell(error.message)}")
    rows = rows_of(GroupYield, (_group_key(given.by), "irr", "roots", "note"), found.values())
    if steep := [row.group for row in rows if row.irr and row.irr < STEEP_LOSS and row.group not in given.closings]:
        context.warn(f"{STEEP_LOSS_NOTE} for {listed(steep, 10)}. Give it with `close GROUP=AMOUNT@DATE`")
    failure = f"{len(failed):,} of {len(rows):,} groups got no yield; the first is {failed[0]}" if failed else ""
    return GroupsReport(rows=rows, _by=given.by, _failure=failure)


def _group_key(by: str) -> str:
    return "group" if by.lower() in ("irr", "roots", "note") else by


def _as_double(rate: Decimal) -> Decimal:
    """The rate without digits that arrays could not give. No yield becomes the loss of everything."""
    return rate if float(rate) == -100 else Decimal(repr(float(rate)))


def groups_result(report: GroupsReport) -> Result:
    columns = [
        Column(_group_key(report._by), report._by, "text"),
        Column("irr", "IRR %", "rate"),
        Column("roots", "", "rate", hidden=True),
        Column("note", "Note", "text", hidden=not any(row.note for row in report.rows)),
    ]
    failure = NoAnswer(report._failure) if report._failure else None
    return Result(piped="table", table=Table(columns, report.rows), failure=lambda: failure)
