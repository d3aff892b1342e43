"""Duration and convexity as figures, for cash flows and for bonds."""

from __future__ import annotations

from decimal import Decimal

from tvmcalc.calculator.report import bounded
from tvmcalc.output.result import Figure


def duration_figures(
    macaulay: Decimal | None, modified: Decimal | None, convexity: Decimal | None, unit: str
) -> list[Figure]:
    return [
        Figure("macaulay", "Macaulay duration", bounded(macaulay), "periods", remark=unit * (macaulay is not None)),
        Figure("modified", "Modified duration", bounded(modified), "periods", remark=unit * (modified is not None)),
        Figure("convexity", "Convexity", bounded(convexity), "periods"),
    ]
