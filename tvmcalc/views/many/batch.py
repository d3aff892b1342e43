"""`batch`."""

from tvmcalc.calculations.many.batch import batch
from tvmcalc.calculations.many.batch_report import BatchReport
from tvmcalc.output.result import HIDDEN, Column, Result, Table
from tvmcalc.parameters.command import command
from tvmcalc.views.registers import register_format


@command(
    batch,
    "batch loans.csv --solve i --py 12",
    "batch book.xlsx --solve pmt --column pv=Principal --output out.xlsx",
    "batch tape.csv --solve pmt --py 12 --round up",
    "batch bonds.csv --run bond",
)
def show_batch(report: BatchReport) -> Result:
    # Like an input, a count keeps its digits under --digits.
    worked_out = {
        each.key: Column(each.key, each.label, each.kind, each.role == HIDDEN, is_input=each.kind == "count")
        for each in report._figures
    }
    for name in report._registers:
        worked_out[name] = Column(name, name, register_format(name), is_input=name != report.solved)
    columns = [worked_out.get(name, Column(name, name, "text", is_input=True)) for name in report._names]
    return Result(piped="table", table=Table(columns, blocks=report._blocks), failure=report._failure)
