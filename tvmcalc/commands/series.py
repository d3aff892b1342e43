"""FLOWS, from arguments, a file or standard input."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from tvmcalc.calculator.command import Argument
from tvmcalc.calculator.given import Given
from tvmcalc.core.errors import BadInput, TvmError
from tvmcalc.core.interest.daycount import year_fraction
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.precision import ONE, ZERO
from tvmcalc.language.flows import Payment, Series, in_periods, place, read_payments, read_when
from tvmcalc.language.options import Option
from tvmcalc.language.registers import RATE_SETTINGS, Registers

from .calendar import BASIS, basis, date_order
from .files import FILE_OPTIONS, reading

if TYPE_CHECKING:
    from tvmcalc.tables.ledger import Ledger

FLOW_PARTS = (
    Argument("FLOWS", "-1000 300x5 500@7.5, or -1000@2027-01-15: x repeats, @ gives a time or a date", many=True),
    Option("file", "FILE", "read the flows from a file (- is standard input); typed ones follow them"),
    Option("start", "TIME", "the time of the first flow (default 0; spreadsheets' NPV uses 1)"),
    BASIS,
    *FILE_OPTIONS,
)
_COLUMNS = {
    "amount": ("amounts", "cash flow", "cash flows", "cashflow", "flow", "flows", "net cash flow", "net amount", "cf"),
    "repeat": ("repeats",),
    "debit": ("debits", "paid out", "money out", "outflow", "outflows"),
    "credit": ("credits", "paid in", "money in", "inflow", "inflows"),
}


def read_groups(given: Given, by: str = "") -> dict[str, list[Payment] | TvmError]:
    """The payments for each value in the column `by`, or what is wrong with them. Without `by`, there is one group."""
    words = [word for argument in given.arguments for word in _split(argument)]
    words = [] if words == ["-"] else words
    if words and by:
        raise BadInput("--by reads a file, and flows were typed too", "Use --file FILE alone.")
    given.registers(Registers(), ["py"])
    typed = read_payments(words, given.scope, date_order(given))
    if typed and "file" not in given:
        return {"": typed}
    from tvmcalc.tables.ledger import read_ledger

    options = reading(given, given.text("file", "-"), [*_COLUMNS, "date", "time"], "Type flows, or use --file.")
    ledger = read_ledger(options, _COLUMNS, by, given.notes)
    if ledger.words:
        return {"": read_payments(ledger.words, given.scope, date_order(given)) + typed}
    groups = _grouped(ledger, given)
    return {label: group + typed if isinstance(group, list) else group for label, group in groups.items()}


def _split(argument: str) -> list[str]:
    """Several flows may come in one quoted argument; an expression or a date with spaces is one flow."""
    words = argument.split()
    several = all(word.lstrip("-+−$(.")[:1].isdigit() for word in words)
    return words if several else [argument]


def _grouped(ledger: Ledger, given: Given) -> dict[str, list[Payment] | TvmError]:
    groups: dict[str, list[Payment] | TvmError] = {}
    amounts, repeats = ledger.values["amount"], ledger.values.get("repeat")
    for row, (amount, when) in enumerate(zip(amounts, ledger.whens, strict=True)):
        label = ledger.labels[row] if ledger.labels else ""
        group, count = groups.setdefault(label, []), repeats[row] if repeats else None
        if not isinstance(group, list):
            continue
        if row in ledger.faults:
            groups[label] = ledger.faults[row]
        elif count is not None and (count < 1 or count != count.to_integral_value()):
            groups[label] = BadInput(f"a flow cannot repeat {count} times", "It takes a whole number, 1 or more.")
        else:
            group.append(Payment(amount or ZERO, when, int(count or 1)))
            if amount is None:
                given.note("an empty amount is counted as 0")
    return groups


def read_all_payments(given: Given) -> list[Payment]:
    payments = read_groups(given)[""]
    if isinstance(payments, TvmError):
        raise payments
    return payments


def is_dated(payments: Sequence[Payment]) -> bool:
    return isinstance(payments[0].when, date)


def placed(given: Given, payments: Sequence[Payment], py: Decimal) -> Series:
    if is_dated(payments):
        if "start" in given:
            raise BadInput("--start is for flows without dates", "To value dated flows on another day, use --at DATE.")
        if "py" not in given and any(payment.repeats > 1 for payment in payments):
            given.note("dated flows repeat once a year; --py 12 repeats them monthly")
        py = py if "py" in given else ONE
    return place(payments, given.length("start", py) if "start" in given else ZERO, py, basis(given))


def yield_convention(
    given: Given, payments: Sequence[Payment], start: Registers | None = None
) -> tuple[Convention, Decimal]:
    """How yields are quoted, and the periods a year. Dated flows are timed in years, and quoted as effective rates."""
    registers = given.registers(Registers(), RATE_SETTINGS) if start is None else start
    convention = registers.convention
    if is_dated(payments):
        convention = convention._replace(py=ONE, cy=convention.cy if "cy" in given or "py" not in given else ONE)
    return convention, registers.py


def time_of(given: Given, name: str, series: Series) -> tuple[Decimal, Decimal | date]:
    """An option that is a time or a date: as a time, and as it is shown."""
    if name not in given:
        return ZERO, series.dates[0] if series.dates else ZERO
    when = read_when(given.text(name), given.scope, date_order(given))
    if isinstance(when, date) != bool(series.dates):
        raise BadInput(
            "dates are mixed with times", f"Give --{name} a {'date' if series.dates else 'time'}, like the flows."
        )
    if isinstance(when, date):
        return year_fraction(series.dates[0], when, basis(given)), when
    time = in_periods(when, series.flows.py)
    return time, time
