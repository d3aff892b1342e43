"""The rows that Python gets have the command's columns, and every field that their type declares."""

import pickle
from datetime import date
from typing import get_args

import pandas as pd
import pytest

import tvmcalc

LOAN = {"pv": 1000, "i": 10, "n": 2}
DATED = LOAN | {"start": date(2027, 2, 1)}
AMOUNTS = "payment interest principal balance"
CALLS = [
    ("amort", LOAN, f"period {AMOUNTS}"),
    ("amort", DATED, f"period date {AMOUNTS}"),
    ("amort", DATED | {"by": "year"}, f"year period {AMOUNTS}"),
    ("amort", DATED | {"basis": "act/365"}, f"period date days {AMOUNTS}"),
    ("amort", LOAN | {"sinking_fund": 5}, f"period {AMOUNTS} lender_interest deposit fund_interest fund"),
    ("savings", LOAN, "period payment interest balance"),
    ("savings", DATED, "period date payment interest balance"),
    ("cashflow", {"flows": [-100, 121], "i": 10}, "time amount factor pv cumulative"),
    ("cashflow", {"flows": {date(2027, 1, 1): 5}, "i": 10}, "date time amount factor pv cumulative"),
    (
        "bond",
        {"coupon": 5, "years": 1, "yield_": 4, "schedule": True},
        "period date coupon interest amortization book_value",
    ),
    ("depreciation", {"cost": 100, "life": 2}, "year depreciation book_value"),
    ("rate", {"rate": 5}, "compounding to nominal nominal_discount periodic"),
    (
        "payoff",
        {"payments": "50@2027-02-01", "pv": 100, "i": 5, "loan_date": "2027-01-01", "on": "2027-03-01"},
        "date days payment interest principal unpaid_interest balance",
    ),
]


@pytest.mark.parametrize(("name", "keywords", "columns"), CALLS)
def test_rows_are_of_their_declared_type_and_have_only_their_columns(name, keywords, columns):
    report = getattr(tvmcalc, name)(**keywords)
    (declared,) = get_args(type(report).__annotations__["rows"])
    row = report.rows[0]
    assert list(pd.DataFrame(report.rows)) == list(row._fields) == columns.split()
    assert row._asdict() == {column: getattr(row, column) for column in columns.split()}
    for each in (row, row._replace(), pickle.loads(pickle.dumps(row))):
        assert isinstance(each, declared)
        assert each == row
        assert all(getattr(each, field) is None for field in declared.__annotations__ if field not in row._fields)


def test_a_loan_without_dates_unpacks_into_its_five_columns():
    row = tvmcalc.amort(pv=2100, i=10, n=2).rows[0]
    period, payment, interest, principal, balance = row
    assert (period, payment, interest, principal, balance) == (1, 1210, 210, 1000, 1100)
    assert (row[-1], row.date) == (1100, None)


def test_a_row_pickled_by_version_0_2_loads():
    row = pickle.loads(b"ctvmcalc.api.results\n_row\n((Vn\nVfv\nt(I1\nI110\nttR.")
    assert row._asdict() == {"n": 1, "fv": 110}
