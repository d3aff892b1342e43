"""What the views of loans and of savings share."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from tvmcalc.calculations.report import RegisterReport
from tvmcalc.language.registers import REGISTERS
from tvmcalc.output.result import Column, Figure, Format, Table
from tvmcalc.views.figures import Figures, table_of
from tvmcalc.views.registers import register_format


def money_format(unit: Decimal) -> Format:
    """Two places suit neither yen nor thousandths."""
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


def schedule_table(rows: Sequence[Any], amounts: Sequence[Column]) -> Table:
    if rows[0].year is not None:
        leading = [Column("year", "Year", "label"), Column("period", "", "count", hidden=True)]
    elif rows[0].date:
        leading = [Column("period", "No.", "count"), Column("date", "Date", "date")]
    else:
        leading = [Column("period", "No.", "count")]
    return table_of(rows, [*leading, *amounts], {column.key for column in amounts} - {"balance", "fund"})
