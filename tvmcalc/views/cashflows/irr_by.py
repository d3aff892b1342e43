"""`irr --by`."""

from tvmcalc.calculations.cashflows.irr_by import GroupsReport
from tvmcalc.core.errors import NoAnswer
from tvmcalc.output.result import Column, Result, Table


def groups_result(report: GroupsReport) -> Result:
    by = report._by
    columns = [
        Column("group" if by.lower() in ("irr", "roots", "note") else by, by, "text"),
        Column("irr", "IRR %", "rate"),
        Column("roots", "", "rate", hidden=True),
        Column("note", "Note", "text", hidden=not any(row.note for row in report.rows)),
    ]
    failure = NoAnswer(report._failure) if report._failure else None
    return Result(piped="table", table=Table(columns, report.rows), failure=lambda: failure)
