"""What `amort`, `savings` and `balance` share: terms by size, and the rows that are reported."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import accumulate, chain, groupby, repeat, starmap
from math import ceil
from typing import Annotated, Any, Literal, NamedTuple, TypeVar, get_args

from tvmcalc.commands.figures import Figures, table_of
from tvmcalc.commands.registers.checks import register_doubts
from tvmcalc.commands.registers.figures import register_format
from tvmcalc.core.annuities.problem import AMOUNTS, Problem
from tvmcalc.core.errors import BadInput
from tvmcalc.core.loans.contract import Loan
from tvmcalc.core.loans.schedule import Rounding, RoundingMode, Row, Schedule
from tvmcalc.core.messages import Suggestion
from tvmcalc.core.precision import ONE, ZERO, precise
from tvmcalc.core.wording import counted
from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.output.result import Column, Figure, Format, Table
from tvmcalc.parameters.calendar import DATE, WHEN, When
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter, described_record
from tvmcalc.parameters.events import SPANS
from tvmcalc.parameters.kinds import FLAG, MONEY, choice
from tvmcalc.parameters.report import RegisterReport, Standing, echoed

from .payment_numbers import Numbering

MISSED = Parameter(SPANS, "payments that are not made: 4,5 or 4..9, or 7..55:12 for every 12th")
_ROWS = "Rows shown"
START = Parameter(DATE, "the date of the first payment")
ROUND = Parameter(choice("round", get_args(RoundingMode)), "how the payment is rounded: nearest (default), up or none")
UNIT = Parameter(MONEY, "round to this in place of the cent: 1 for yen")
NO_ADJUST = Parameter(FLAG, "do not adjust the last payment to clear the balance, as on a desk calculator")
_BY = Parameter(choice("by", ("payment", "year")), "a row for each payment (default) or each year", _ROWS)
_FROM = Parameter(WHEN, "the first payment shown and summed, by number or date", _ROWS, "K")


class RowOptions(NamedTuple):
    by: Annotated[Literal["payment", "year"], _BY] = "payment"
    from_: Annotated[When | None, _FROM] = None
    to: Annotated[When | None, Parameter(WHEN, "the last payment shown and summed", _ROWS, "K")] = None


GivenRows = Annotated[RowOptions, described_record(RowOptions)]


_PLACES = {
    "year": Column("year", "Year", "label"),
    "period": Column("period", "No.", "count"),
    "date": Column("date", "Date", "date"),
}


Item = TypeVar("Item")


class OnDemand(Sequence[Item]):
    """A list that is made when it is first read. A search or a batch wants a schedule's totals, and not its rows."""

    def __init__(self, make: Callable[[], Iterable[Item]], length: int | None = None) -> None:
        self._make = make
        self._length = length

    @cached_property
    def _items(self) -> list[Item]:
        with precise():
            return list(self._make())

    def __len__(self) -> int:
        return len(self._items) if self._length is None else self._length

    def __iter__(self) -> Iterator[Item]:
        return iter(self._items)

    def __getitem__(self, index: Any) -> Any:
        # The first row shows which columns there are, and is made alone.
        if index == 0:
            with precise():
                return next(iter(self._make()))
        return self._items[index]

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self._items,)


def sized_terms(
    context: Context, registers: Registers, typed: Registers, solvable: Collection[str]
) -> tuple[Registers, Problem]:
    """The registers, and the problem with amounts by size and q positive if it raises the payments.

    A register that holds an earlier answer is left out, to be solved afresh for the terms as they now are.
    """
    state = context.state
    signed = registers.problem()
    earlier = state.solved if state.solved in registers and state.solved not in typed else ""
    is_stale = state.stale or signed != state.registers.problem()
    if earlier in solvable and all(name in registers for name in solvable):
        if is_stale:
            context.note(f"{earlier} was solved for other terms, so it is solved again")
        registers = registers.without(earlier)
    elif earlier in AMOUNTS and (state.stale or _by_size(signed) != _by_size(state.registers.problem())):
        # Paying more on the same loan is a usual question. Ending at the same balance after other terms is not.
        say = context.note if earlier == "pv" else context.warn
        say(f"{earlier} was solved for other terms, and is used as it is; solve it for these first, or give it a value")
    terms = registers.problem()
    context.messages.add(*register_doubts(registers, terms))
    step = -terms.q if signed.pmt < 0 else terms.q
    return registers, _by_size(terms)._replace(q=step)


def _by_size(terms: Problem) -> Problem:
    return terms._replace(pv=abs(terms.pv), pmt=abs(terms.pmt), fv=abs(terms.fv))


def warn_of_savings(context: Context, typed: Registers, instead: str = "savings") -> None:
    """Warn where the calculator holds deposits that build up to fv, which a loan's command would misread."""
    pv, pmt, fv = map(context.registers.number, AMOUNTS)
    if pmt * fv < 0 <= pv * pmt and "pv" not in typed:
        suggestions = [] if typed else [Suggestion("For the saver's balance", line=instead)]
        context.warn("the registers hold savings, but are read here as a loan; savings follows deposits", *suggestions)


def loan_standing(loan: Loan, schedule: Schedule, at_start: Decimal, charges: Iterable[Decimal] = ()) -> Standing:
    """A loan's standing. Principal only moves from what is owed to what is paid, so interest and charges add up."""
    rows = schedule.rows
    borrowed = loan.rounding.money(loan.terms.pv)
    interest = [row.interest for row in rows]
    earlier = ZERO
    if loan.terms.timing == "begin":
        # The interest of the period that a payment starts is in the next row.
        earlier, *interest = [*interest, ZERO]
    costs = [part + charge for part, charge in zip(interest, chain(charges, repeat(ZERO)), strict=False)]
    if schedule.balloon:
        # It earns interest from the last payment until it falls due.
        costs[-1] += schedule.balloon - rows[-1].balance
    _, *later = accumulate(costs, initial=borrowed + at_start + earlier)
    waiting = [at_start + balance for balance in balances_before_payments(loan.terms, loan.rounding)]
    return Standing(loan.terms.py, [*waiting, *later], True, borrowed, len(waiting) > 1)


def balances_before_payments(terms: Problem, rounding: Rounding) -> list[Decimal]:
    """pv, and what it has grown to after each period of a deferral."""
    balances = [rounding.money(terms.pv)]
    for _ in range(ceil(terms.defer)):
        balances.append(balances[-1] + rounding.interest_over(balances[-1], terms.force(), ONE))
    return balances


def echoed_sizes(registers: Registers) -> dict[str, Any]:
    fields = echoed(registers, **{name: abs(registers.number(name)) for name in AMOUNTS})
    return fields if "pmt" in registers else fields | {"pmt": None}


def outside_schedule(what: str, count: int) -> BadInput:
    return BadInput(f"{what} is outside the schedule, which has {counted(count, 'payment')}")


def payments_shown(rows: Sequence[Row], options: RowOptions, numbering: Numbering) -> Sequence[Row]:
    first = numbering.number(options.from_, "from", "first") if options.from_ else 1
    last = numbering.number(options.to, "to", "last") if options.to else len(rows)
    for name, number in (("from", first), ("to", last)):
        if number > len(rows):
            raise outside_schedule(f"`{name} {number}`", len(rows))
    if first > last:
        raise BadInput(f"`from {first}` is after `to {last}`")
    return rows[first - 1 : last]


def reported_rows(
    make_row: Callable[[dict[str, object], Sequence[Row]], Item],
    rows: Sequence[Row],
    options: RowOptions,
    numbering: Numbering,
    terms: Problem,
) -> Sequence[Item]:
    """A row for each payment or each year, which `make_row` makes when it is read."""
    length = len(rows) if options.by == "payment" else None
    return OnDemand(lambda: starmap(make_row, _row_groups(rows, options, numbering, terms)), length)


def _row_groups(
    rows: Sequence[Row], options: RowOptions, numbering: Numbering, terms: Problem
) -> Iterator[tuple[dict[str, object], Sequence[Row]]]:
    """For each reported row, the cells that place it and the payments that make it: a single one, or a year's."""

    def year_of(row: Row) -> int:
        if day := numbering.date_of(row.period):
            return day.year
        return int((terms.defer + row.period - 1).max(0) // terms.py) + 1

    if options.by == "year":
        for number, (year, group) in enumerate(groupby(rows, year_of), 1):
            yield {"year": year, "period": number}, list(group)
    else:
        for row in rows:
            day = numbering.date_of(row.period)
            yield {"period": row.period, "date": day} if day else {"period": row.period}, [row]


def span_remark(chosen: Sequence[Row], count: int, noun: str) -> str:
    """Which of a schedule's `count` rows were summed, unless all were."""
    return "" if len(chosen) == count else f"{noun}s {chosen[0].period} to {chosen[-1].period}"


def unpaid_remark(rows: Sequence[Row]) -> str:
    """How many of the rows that are counted as payments have none."""
    unpaid = [row for row in rows if not row.payment]
    return f"{len(unpaid):,} with nothing paid" if unpaid else ""


def money_format(unit: Decimal) -> Format:
    """The format for amounts in this unit. Two places suit neither yen nor thousandths."""
    return "money" if unit.normalize().as_tuple().exponent in (-1, -2) else "number"


def term_figures(report: RegisterReport, labels: Mapping[str, str]) -> list[Figure]:
    """The inputs. Those with a label are shown unless they are 0; the rest are for programs."""
    figure = Figures(report)
    return [
        figure(name, labels[name])
        if name in labels and getattr(report, name)
        else figure.hidden(name, register_format(name))
        for name in REGISTERS
    ]


def schedule_table(rows: Sequence[Any], amounts: Iterable[Column]) -> Table:
    """The table of a schedule's rows. `amounts` are the columns that they may have after their year, number or date."""
    known = _PLACES | {column.key: column for column in amounts}
    first = rows[0]
    if first.year is not None:
        known["period"] = Column("period", "", "count", hidden=True)
    columns = [known[key] for key in first._fields]
    summed = known.keys() - {*_PLACES, "balance", "fund"}
    return Table(columns, rows, OnDemand(lambda: table_of(rows, columns, summed).totals))
