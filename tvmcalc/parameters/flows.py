"""Cash flows from arguments, a file or standard input, with the options that time them."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, Annotated, NamedTuple

from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.wording import listed
from tvmcalc.language.options import Holds
from tvmcalc.language.quantity import Payment

from .calendar import WHEN, When, basis_parameter
from .context import Context
from .described import Parameter, described, described_record
from .kinds import NAME, PATH, Kind
from .ledgers import GivenLedgerOptions, payment_in, payments_in
from .payments import PAYMENTS, read_payments
from .values import as_text, members

if TYPE_CHECKING:
    from tvmcalc.ledgers.pipeline import Ledger

# A group's name, and its value.
Closing = tuple[str, Payment]


def _read_closings(values: Sequence[object], context: Context) -> list[Closing]:
    """Read A1=5900@2027-06-30. Python may also give a mapping from each group to its flow, as text or as a pair."""
    pairs: list[tuple[object, object]] = []
    for value in values:
        if isinstance(value, Mapping):
            pairs += value.items()
            continue
        for text in map(as_text, members(value)):
            group, equals, flow = text.rpartition("=")
            if not equals or not flow.strip():
                raise BadInput(f"cannot read `close` {text[:40]}", "Give a group and its value, as in A1=5900@today.")
            pairs.append((group, flow))
    if not pairs:
        return []
    payments = read_payments([[flow for _, flow in pairs]], context)
    if len(payments) != len(pairs):
        raise BadInput("`close` takes one flow for each group", "Repeat it for more.")
    return [(str(group).strip(), payment) for (group, _), payment in zip(pairs, payments, strict=True)]


_CLOSINGS = Kind(Holds.TEXT, "GROUP=AMOUNT@DATE", "Pairs", _read_closings, many=True, dated=True)
_FLOWS = "-1000 300x5 500@7.5, or -1000@2027-01-15: x repeats, @ gives a time or a date"
_FILE = "read the flows from a file (- is standard input); typed ones follow them"
_START = "the time of the first flow (default 0; spreadsheets' NPV uses 1)"
_BY = Parameter(NAME, "a yield for each value in this column of the file", placeholder="COLUMN")
_CLOSE = Parameter(_CLOSINGS, "with `by`: a group's closing value, as in A1=5900@today")


class _FlowOptions(NamedTuple):
    reader: GivenLedgerOptions
    flows: Annotated[Sequence[Payment], Parameter(PAYMENTS, _FLOWS, positional=True)] = ()
    file: Annotated[str | None, Parameter(PATH, _FILE)] = None
    start: Annotated[When | None, Parameter(WHEN, _START, placeholder="TIME")] = None
    basis: Annotated[str, basis_parameter("act/365")] = "act/365"
    store: Annotated[str | None, Parameter(NAME, "keep the flows that were counted, as a list of this name")] = None

    @property
    def path(self) -> str:
        return "-" if self.file is None else self.file


class CashFlows(NamedTuple):
    """The flows that a command is given: the rows of any `ledger`, and then those that were `typed`."""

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
        """For the groups whose rows these are: their flows, or what is wrong. A bad row spoils only its own group."""
        rows_by_label: dict[str, list[int]] = {}
        for row in rows:
            rows_by_label.setdefault(self.ledger.labels[row], []).append(row)
        groups: dict[str, CashFlows | TvmError] = {}
        for label, own in rows_by_label.items():
            try:
                payments = [payment_in(self.ledger, row) for row in own]
                groups[label] = CashFlows([*payments, *self.closings.get(label, ())], self.start, self.basis)
            except BadInput as error:
                groups[label] = error
        return groups


_GivenOptions = Annotated[_FlowOptions, described_record(_FlowOptions)]


def _cash_flows(context: Context, *, options: _GivenOptions, for_yield: bool = False) -> CashFlows:
    if options.flows and options.file is None and not options.reader.chooses_rows:
        flows = CashFlows(options.flows, options.start, options.basis)
    else:
        closings = [("", flow) for flow in options.flows if for_yield]
        ledger = options.reader.ledger(
            context, options.path, options.flows, closings=closings, basis=options.basis, for_yield=for_yield
        )
        payments = [*payments_in(ledger, context), *options.flows]
        flows = CashFlows(payments, options.start, options.basis, ledger, options.flows)
    if options.store is not None:
        from .lists import store

        store(options.store, flows.payments, options.start, context)
    return flows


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
        return _after_piped_rows(context, options) or _cash_flows(context, options=options, for_yield=True)
    if options.store is not None:
        raise BadInput("`store` keeps one list, and `by` makes several", "Choose one group's rows with `where`.")
    if options.flows:
        raise BadInput(
            "`by` reads a file, and flows were typed too", "Give a group its value with `close A1=5900@today`."
        )
    ledger = options.reader.ledger(context, options.path, [payment for _, payment in close], by, closings=close)
    return FlowGroups(by, ledger, _closings_by_label(close, ledger.labels, context), options.start, options.basis)


def _closings_by_label(
    closings: Sequence[Closing], labels: Sequence[str], context: Context
) -> dict[str, list[Payment]]:
    """Each group's closing values. A group may be named in any letter case, where that leaves no doubt."""
    if not closings:
        return {}
    known = dict.fromkeys(labels)
    found: dict[str, list[Payment]] = {}
    for group, payment in closings:
        same = [group] if group in known else [label for label in known if label.casefold() == group.casefold()]
        if len(same) != 1:
            raise BadInput(f"`close` names no group {group[:40]!r}; the groups are: {listed(known)}")
        if any(other.when == payment.when for other in found.get(same[0], ())):
            raise BadInput(f"`close` gives {group[:40]!r} two values at one time", "Give one of them.")
        found.setdefault(same[0], []).append(payment)
    if others := [label for label in known if label not in found]:
        context.note(f"no closing value is given for {listed(others, 10)}")
    return found


def _after_piped_rows(context: Context, options: _FlowOptions) -> CashFlows | None:
    """One dated flow has no yield, so it is the closing value of any rows that are piped in."""
    is_lone = len(options.flows) == 1 and options.flows[0].repeats == 1 and isinstance(options.flows[0].when, date)
    if not is_lone or options.file is not None:
        return None
    from tvmcalc.files.formats.source import NoInput

    try:
        return _cash_flows(context, options=options._replace(file="-"), for_yield=True)
    except NoInput:
        if options.reader.chooses_rows:
            raise
        return None


GivenFlows = Annotated[CashFlows, described(_cash_flows)]
GivenFlowsOrGroups = Annotated[CashFlows | FlowGroups, described(_flows_or_groups)]
