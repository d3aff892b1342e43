"""`accumulate` and `continuous`: one amount, and money paid continuously, under any growth law."""

from __future__ import annotations

from tvmcalc.calculator.command import Argument, command
from tvmcalc.calculator.given import Given
from tvmcalc.calculator.report import bounded
from tvmcalc.core.interest.growth import check_span, continuous_value
from tvmcalc.core.precision import ONE, ZERO, context, net
from tvmcalc.language.options import Option
from tvmcalc.language.registers import Registers
from tvmcalc.language.syntax import parse
from tvmcalc.output.result import ANSWER, INPUT, Figure, Result

from .laws import LAW_OPTIONS, read_law

# What quadrature can vouch for.
_INTEGRATED = context(16)


@command(
    Argument("AMOUNT", "the amount to move", required=True),
    Option("from", "YEARS", "when the amount is known (default 0)"),
    Option("to", "YEARS", "when its value is wanted; it may be earlier"),
    *LAW_OPTIONS,
    examples=["accumulate 1000 --to 10 --i 5 --cy 12", "accumulate 110 --from 1 --to 3 --accum '1+0.1*t'"],
)
def accumulate(given: Given) -> Result:
    """Money moves from t1 to t2 by a(t2)/a(t1). The effective rates are for the whole interval, run forwards."""
    given.require("to")
    law, _, figures = read_law(given)
    amount = given.number("AMOUNT", given.arguments[0])
    start, end = given.length("from", ONE) if "from" in given else ZERO, given.length("to", ONE)
    check_span(law, start, end)
    factor = law.factor(start, end)
    forwards = factor if end >= start else law.factor(end, start)
    value, gain = amount * factor, 100 * net((forwards, -ONE))
    figures += [
        Figure("amount", "Amount", amount, role=INPUT),
        Figure("from", "From year", start, "periods", INPUT),
        Figure("to", "To year", end, "periods", INPUT),
        Figure("value", "Value", value, role=ANSWER),
        Figure("factor", "Factor", bounded(factor), "factor"),
        Figure("effective_interest", "Interest over the interval", bounded(gain), "rate"),
        Figure("effective_discount", "Discount over the interval", bounded(gain / forwards), "rate"),
    ]
    return Result("Accumulation", figures)


@command(
    Option("pmt", "EXPR", "the payment a year at time t: '100+10*t'"),
    Option("n", "YEARS", "how long it is paid, or inf"),
    *LAW_OPTIONS,
    examples=["continuous --pmt '100+10*t' --n 15 --force '0.05+0.005*t'", "continuous --pmt 100 --n inf --i 5"],
)
def continuous(given: Given) -> Result:
    """The value is integrated numerically, to 12 digits or more."""
    given.require("pmt", "n")
    law, _, figures = read_law(given)
    years = Registers(n=given.setting("n")).number("n")
    present = continuous_value(given.scope.curve(parse(given.text("pmt")), "t"), law, years)
    future = _INTEGRATED.plus(present * law.factor(ZERO, years)) if years.is_finite() else None
    figures += [
        Figure("pmt", "Paid a year", given.text("pmt"), "text", INPUT),
        Figure("n", "Years", years, "periods", INPUT),
        Figure("pv", "Present value", _INTEGRATED.plus(present), role=ANSWER),
        Figure("fv", "Accumulated value", bounded(future), role=ANSWER),
    ]
    return Result("Continuous payments", figures)
