"""Cash flows from arguments, a file or standard input, with the options that time them."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, Annotated, NamedTuple

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.precision import ZERO
from tvmcalc.language.flows import Payment

from .calendar import WHEN, When, basis_parameter
from .context import Context
from .described import Parameter, described, described_record
from .files import GivenFileOptions
from .kinds import NAME, PATH
from .payments import PAYMENTS, read_payments

if TYPE_CHECKING:
    from tvmcalc.tables.ledger import Ledger

_COLUMNS = {
    "amount": ("amounts", "cash flow", "cash flows", "cashflow", "flow", "flows", "net cash flow", "net amount", "cf"),
    "repeat": ("repeats",),
    "debit": ("debits", "paid out", "money out", "outflow", "outflows"),
    "credit": ("credits", "paid in", "money in", "inflow", "inflows"),
}
_FLOWS = "-1000 300x5 500@7.5, or -1000@2027-01-15: x repeats, @ gives a time or a date"
_FILE = "read the flows from a file (- is standard input); typed ones follow them"
_START = "the time of the first flow (default 0; spreadsheets' NPV uses 1)"


class _FlowOptions(NamedTuple):
    reader: GivenFileOptions
    flows: Annotated[Sequence[Payment], Parameter(PAYMENTS, _FLOWS, positional=True)] = ()
    file: Annotated[str | None, Parameter(PATH, _FILE)] = None
    start: Annotated[When | None, Parameter(WHEN, _START, placeholder="TIME")] = None
    basis: Annotated[str, basis_parameter("act/365")] = "act/365"


class CashFlows(NamedTuple):
    payments: Sequence[Payment]
    start: When | None
    basis: str

    @property
    def dated(self) -> bool:
        return isinstance(self.payments[0].when, date)


class FlowGroups(NamedTuple):
    """The flows for each value in the column `by`, or what is wrong with them."""

    by: str
    groups: Mapping[str, CashFlows | TvmError]


_GivenOptions = Annotated[_FlowOptions, described_record(_FlowOptions)]


def _cash_flows(context: Context, *, options: _GivenOptions) -> CashFlows:
    if options.flows and options.file is None:
        return CashFlows(options.flows, options.start, options.basis)
    flows = _from_file(context, options, "")[""]
    if isinstance(flows, TvmError):
        raise flows
    return flows


def _flows_or_groups(
    context: Context,
    *,
    options: _GivenOptions,
    by: Annotated[str, Parameter(NAME, "a yield for each value in this column of the file", placeholder="COLUMN")] = "",
) -> CashFlows | FlowGroups:
    if not by:
        return _cash_flows(context, options=options)
    if options.flows:
        raise BadInput("`by` reads a file, and flows were typed too", "Use `file` alone.")
    return FlowGroups(by, _from_file(context, options, by))


def _from_file(context: Context, options: _FlowOptions, by: str) -> dict[str, CashFlows | TvmError]:
    from tvmcalc.tables.ledger import read_ledger

    names = [*_COLUMNS, "date", "time"]
    path = "-" if options.file is None else options.file
    ledger = read_ledger(
        options.reader.reading(context, path, names, "Type flows, or use `file`."), _COLUMNS, by, context.notes
    )
    groups = {"": read_payments(ledger.words, context)} if ledger.words else _grouped(ledger, context)
    return {
        label: CashFlows([*group, *options.flows], options.start, options.basis) if isinstance(group, list) else group
        for label, group in groups.items()
    }


def _grouped(ledger: "Ledger", context: Context) -> Mapping[str, list[Payment] | TvmError]:
    groups: dict[str, list[Payment] | TvmError] = {}
    amounts, repeats = ledger.values["amount"], ledger.values.get("repeat")
    for row, (amount, when) in enumerate(zip(amounts, ledger.whens, strict=True)):
        label = ledger.labels[row] if ledger.labels else ""
        group = groups.setdefault(label, [])
        count = repeats[row] if repeats else None
        if not isinstance(group, list):
            continue
        if row in ledger.faults:
            groups[label] = ledger.faults[row]
        elif count is not None and (count < 1 or count != count.to_integral_value()):
            groups[label] = BadInput(f"a flow cannot repeat {count} times", "It takes a whole number, 1 or more.")
        else:
            group.append(Payment(amount or ZERO, when, int(count or 1)))
            if amount is None:
                context.note("an empty amount is counted as 0")
    return groups


GivenFlows = Annotated[CashFlows, described(_cash_flows)]
GivenFlowsOrGroups = Annotated[CashFlows | FlowGroups, described(_flows_or_groups)]
