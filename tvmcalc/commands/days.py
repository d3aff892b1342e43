"""`days`."""

from __future__ import annotations

from tvmcalc.calculator.command import Argument, command
from tvmcalc.calculator.given import Given
from tvmcalc.core.interest.daycount import day_count, year_fraction
from tvmcalc.language.dates import read_date, settle_order
from tvmcalc.output.result import ANSWER, INPUT, Figure, Result

from .calendar import BASIS, DATE_ORDER, basis, date_order


@command(
    Argument("START", "a date, such as 2027-01-31, or today", required=True),
    Argument("END", "a date; if it is earlier, the counts are negative", required=True),
    BASIS,
    DATE_ORDER,
    examples=["days 2027-01-31 2027-03-31 --basis 30/360"],
)
def days(given: Given) -> Result:
    """act/act is the ISDA rule: the days in each calendar year, over that year's length."""
    order, rule = date_order(given) or settle_order(given.arguments), basis(given)
    start, end = (read_date(text, order) for text in given.arguments)
    figures = [
        Figure("start", "From", start, "date", INPUT, f"{start:%A}"),
        Figure("end", "To", end, "date", INPUT, f"{end:%A}"),
        Figure("basis", "Basis", rule, "text", INPUT),
        Figure("days", "Days", day_count(start, end, rule), "count", ANSWER),
        Figure("years", "Years", year_fraction(start, end, rule), "factor", ANSWER),
    ]
    return Result("Days", figures)
