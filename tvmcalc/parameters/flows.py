"""Cash flows from arguments, a file or standard input, with the options that time them."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, Annotated, NamedTuple

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.language.flows import Payment

from .calendar import WHEN, When, basis_parameter
from .closings import CLOSINGS, Closing, closings_by_label
from .context import Context
from .described import Parameter, described, described_record
from .kinds import NAME, PATH
from .ledgers import GivenLedgerOptions, payments_by_label, payments_in
from .payments import PAYMENTS

if TYPE_CHECKING:
    from tvmcalc.ledgers.ledger_file import Ledger

_FLOWS = "-1000 300x5 500@7.5, or -1000@2027-01-15: x repeats, @ gives a time or a date"
_FILE = "read the flows from a file (- is standard input); typed ones follow them"
_START = "the time of the first flow (default 0; spreadsheets' NPV uses 1)"
_BY = Parameter(NAME, "a yield for each value in this column of the file", placeholder="COLUMN")
_CLOSE = Parameter(CLOSINGS, "with `by`: a group's closing value, as in A1=5900@today")


class _FlowOptions(NamedTuple):
    reader: GivenLedgerOptions
    flows: Annotated[Sequence[Payment], Parameter(PAYMENTS, _FLOWS, positional=True)] = ()
    file: Annotated[str | None, Parameter(PATH, _FILE)] = None
    start: Annotated[When | None, Parameter(WHEN, _START, placeholder="TIME")] = None
    basis: Annotated[str, basis_parameter("act/365")] = "act/365"

    @property
    def path(self) -> str:
        return "-" if self.file is None else self.file


class CashFlows(NamedTuple):
    """If there is a `ledger`, the `payments` are its rows and then those that were `typed`."""

    payments: Sequence[Payment]
    start: When | None
    basis: str
    ledger: "Ledger | None" = None
    typed: Sequence[Payment] = ()

    @property
    def dated(self) -> bool:
        return isinstance(self.payments[0].when, date)


class FlowGroups(NamedTuple):
    """A ledger whose labels are the values in the column `by`. `closings` are by label."""

    by: str
    ledger: "Ledger"
    closings: Mapping[str, Sequence[Payment]]
    start: When | None
    basis: str

    def flows_of(self, rows: Iterable[int]) -> dict[str, CashFlows | TvmError]:
        """For the groups whose rows these are: their flows, or what is wrong with them."""
        groups: dict[str, CashFlows | TvmError] = {}
        for label, payments in payments_by_label(self.ledger, rows).items():
            if isinstance(payments, TvmError):
                groups[label] = payments
            else:
                groups[label] = CashFlows([*payments, *self.closings.get(label, ())], self.start, self.basis)
        return groups


_GivenOptions = Annotated[_FlowOptions, described_record(_FlowOptions)]


def _cash_flows(context: Context, *, options: _GivenOptions) -> CashFlows:
    if options.flows and options.file is None and not options.reader.choose_rows:
        return CashFlows(options.flows, options.start, options.basis)
    ledger = options.reader.ledger(context, options.path, options.flows)
    payments = [*payments_in(ledger, context), *options.flows]
    return CashFlows(payments, options.start, options.basis, ledger, options.flows)


def _flows_or_groups(
    context: Context,
    *,
    options: _GivenOptions,
    by: Annotated[str, _BY] = "",
    close: Annotated[Sequence[Closing], _CLOSE] = (),
) -> CashFlows | FlowGroups:
    if close and not by:
        raise BadInput("`close` needs `by`", "For one account, type its value after the options: 52000@today.")
    if not by:
        return _after_piped_rows(context, options) or _cash_flows(context, options=options)
    if options.flows:
        raise BadInput(
            "`by` reads a file, and flows were typed too", "Give a group its value with `close A1=5900@today`."
        )
    ledger = options.reader.ledger(context, options.path, [payment for _, payment in close], by)
    return FlowGroups(by, ledger, closings_by_label(close, ledger.labels, context), options.start, options.basis)


def _after_piped_rows(context: Context, options: _FlowOptions) -> CashFlows | None:
    """One dated flow has no yield, so it is the closing value of any rows that are piped in."""
    is_lone = len(options.flows) == 1 and options.flows[0].repeats == 1 and isinstance(options.flows[0].when, date)
    if not is_lone or options.file is not None:
        return None
    from tvmcalc.files.reader import NoInput

    try:
        return _cash_flows(context, options=options._replace(file="-"))
    except NoInput:
        if options.reader.choose_rows:
            raise
        return None


GivenFlows = Annotated[CashFlows, described(_cash_flows)]
GivenFlowsOrGroups = Annotated[CashFlows | FlowGroups, described(_flows_or_groups)]
