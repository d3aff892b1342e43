"""`bond`."""

from datetime import date
from decimal import Decimal

from tvmcalc.calculations.assets.bond import BondReport, bond
from tvmcalc.core.precision import HUNDRED, brief
from tvmcalc.output.result import ANSWER, HIDDEN, INPUT, Column, Figure, Format, Result
from tvmcalc.parameters.command import command
from tvmcalc.views.figures import Figures, table_of

_SUMMED = ("coupon", "interest", "amortization")


@command(
    bond,
    "bond --coupon 5 --years 10 --yield 4.5",
    "bond --coupon 6 --settle 2027-03-10 --maturity 2035-06-15 --price 104 --call 102@2030-06-15",
    "bond --coupon 8 --years 10 --yield 6 --cy 1 --call 100@5..9",
)
def show_bond(report: BondReport) -> Result:
    figure = Figures(report)
    # A price per 100 is quoted to more than cents.
    price: Format = "factor" if report.face <= HUNDRED else "money"
    figures = [
        figure("coupon", "Coupon", "rate", INPUT, f"in {report.freq} payments a year" if report.freq > 1 else ""),
        figure.hidden("freq"),
        figure("face", "Face value", role=INPUT),
        figure("redemption", "Redemption", role=HIDDEN if report.redemption == report.face else INPUT),
        figure("years", "Years to maturity", "periods", INPUT),
        figure("settle", "Settlement", "date", INPUT, report.basis or ""),
        figure("maturity", "Maturity", "date", INPUT),
        figure.hidden("basis"),
        figure("price", "Clean price", price, INPUT if report._price_given else ANSWER),
        figure("yield", "Yield to maturity", "rate", ANSWER if report._price_given else INPUT, _compounding(report)),
        figure("accrued", "Accrued interest", price),
        figure("dirty_price", "Dirty price", price),
        *figure.durations("years"),
        *_call_figures(report, price),
        figure.macaulay_convexity(),
    ]
    if report.cy is not None:
        figures.append(figure.hidden("cy"))
    if not report.rows:
        return Result("Bond", figures)
    columns = [Column("period", "No.", "count"), Column("date", "Date", "date", hidden=not report.maturity)]
    columns += [Column(key, key.replace("_", " ").capitalize()) for key in (*_SUMMED, "book_value")]
    return Result("Bond", figures, "table", table_of(report.rows, columns, _SUMMED))


def _compounding(report: BondReport) -> str:
    if report.cy is None:
        return ""
    if report.cy == "cont":
        return "compounded continuously"
    return "effective" if report.cy == 1 else f"compounded {brief(report.cy)} times a year"


def _call_figures(report: BondReport, price: Format) -> list[Figure]:
    if report.yield_to_worst is None:
        return []
    figure = Figures(report)
    figures = [
        figure("yield_to_call", "Yield to first call", "rate", remark=_moment(report, report._first_call_at)),
        figure.hidden("yields_to_call"),
        figure("yield_to_worst", "Yield to worst", "rate", remark=_moment(report, report._worst_yield_at)),
    ]
    if report.price_to_worst is not None:
        figures.append(figure("price_to_worst", "Price to worst", price, remark=_moment(report, report.worst_at)))
    return [*figures, figure.hidden("worst_at", "date" if report.maturity else "periods")]


def _moment(report: BondReport, when: date | Decimal | None) -> str:
    if when in (report.maturity, report.years):
        return "maturity"
    return f"year {brief(when)}" if isinstance(when, Decimal) else str(when)
