"""`batch`."""

from tvmcalc.calculations.many.batch import BatchReport, batch
from tvmcalc.output.result import Column, Result, Table
from tvmcalc.parameters.command import command
from tvmcalc.views.registers import register_format


@command(
    batch, "batch loans.csv --solve i --py 12", "batch book.xlsx --solve pmt --column pv=Principal --output out.xlsx"
)
def show_batch(report: BatchReport) -> Result:
    columns = [
        Column(
            name, name, register_format(name) if name in report._registers else "text", is_input=name != report.solved
        )
        for name in report._names
    ]
    return Result(piped="table", table=Table(columns, blocks=report._blocks), failure=report._failure)
