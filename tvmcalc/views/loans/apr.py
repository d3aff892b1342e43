"""`apr`."""

from decimal import Decimal

from tvmcalc.calculations.loans.apr import AprReport, Jurisdiction, apr
from tvmcalc.core.precision import brief
from tvmcalc.output.numbers import display
from tvmcalc.output.result import ANSWER, INPUT, Figure, Result, Role
from tvmcalc.parameters.command import command
from tvmcalc.views.figures import Figures

from .schedules import money_format


@command(
    apr,
    "apr --pv 20k --i 7.9 --py 12 --n 5y --fee 600",
    "apr --pv 200k --i 6.5 --py 12 --n 30y --fee 3000 --fee 80@1..110 --disclosed 7.1",
    "apr --pv 20k --pmt 415 --py 12 --n 5y --rule eu",
    "apr 6000@2027-02-10 -200x36@2027-04-01 --py 12 --rule us",
)
def show_apr(report: AprReport) -> Result:
    figures = [*_rates(report), *_verdict(report), *_counted(report)]
    return Result("APR", figures, "answer" if report.rule else "figures")


def _rates(report: AprReport) -> list[Figure]:
    figure = Figures(report)
    credit = report._tally.credit
    remarks: dict[Jurisdiction, str] = {
        "us": f"Appendix J's arithmetic: {brief(credit.per_year, 6)} times the rate a unit period, not compounded",
        "eu": f"Annex I's: compounded to a year, in {credit.eu_period}s. Neither is proof of compliance",
    }
    figures = []
    for law, remark in remarks.items():
        role: Role = INPUT if report.rule else ANSWER
        shown = figure(f"apr_{law}", f"APR, {law.upper()}", "rate", role, remark)
        if law == report.rule:
            figures += [shown._replace(key="apr", role=ANSWER), figure.hidden(shown.key, "rate")]
        else:
            figures.append(shown)
    return [*figures, figure.hidden("rule")] if report.rule else figures


def _verdict(report: AprReport) -> list[Figure]:
    if report.disclosed is None:
        return []
    figure = Figures(report)
    verdict = "within the tolerance" if report.within_tolerance else "outside the tolerance"
    kind = "a regular loan" if report._tally.credit.regular else "several advances, or uneven payments"
    return [
        figure("disclosed", "Disclosed", "rate", INPUT, verdict),
        figure("tolerance", "US tolerance", "rate", INPUT, f"either way, for {kind}"),
        figure.hidden("within_tolerance"),
    ]


def _counted(report: AprReport) -> list[Figure]:
    figure = Figures(report)
    credit, later_fees, balloon, unit = report._tally
    money = money_format(unit)

    def part(amount: Decimal, wording: str) -> list[str]:
        return [wording.format(display(amount, money))] if amount else []

    advances = sum(flow.amount > 0 for flow in credit.flows)
    lent = [_many(advances, "advance"), *part(credit.prepaid_charges, "less {} of charges")]
    paid = [
        _many(len(credit.flows) - advances, "payment"),
        *part(later_fees, "with {} of fees"),
        *part(balloon, "with a balloon of {}"),
    ]
    return [
        figure("amount_financed", "Amount financed", money, remark=", ".join(lent)),
        figure("total_of_payments", "Total of payments", money, remark=", ".join(paid)),
        figure("finance_charge", "Finance charge", money, remark="the difference"),
        figure("unit_period", "Unit period", "text", remark=credit.unit_reason),
        figure("first_period", "First period", "periods", remark="unit periods"),
    ]


def _many(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"
