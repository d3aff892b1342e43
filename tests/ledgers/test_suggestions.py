"""The lines to paste. A line is offered only if it accounts for every kind, and it must give the right yield."""

import pickle
from pathlib import Path

import openpyxl
import pytest
from oracle import near

import tvmcalc
from tvmcalc.files.cells.dates import is_date_cell

CLOSED = "irr --file - 1100@2027-01-01"


def export(*rows):
    days = ("2025-01-01", "2025-01-05", "2026-01-01", "2026-01-01")
    return "Date,Type,Amount\n" + "".join(f"{day},{row}\n" for day, row in zip(days, rows, strict=False) if row)


def suggestions(tvm, text, line=CLOSED):
    return [options for options in tvm.error(line, text).splitlines() if options.startswith("--")]


# 1,000 goes in, 100 comes out after a year, and 1,100 is left after two: 10 %.
@pytest.mark.parametrize(
    "rows",
    [
        ["Deposit,1000", "", "Withdrawal,100", "Interest,70"],
        ["Deposit,-1000", "", "Withdrawal,-100"],
        ["Wire in,1000", "Bought 5 Alfa,-800", "Wire out,-100"],
        ["Deposit,1000", "Deposit fee,-3", "Withdrawal,-100"],
        ["ACH deposit,1000", "", "ACH withdrawal,-100", "Interest payment,70"],
        ["Regular contribution,1000", "Account fee,-3", "Withdrawal,-100"],
        ["x,1000", "", "x,-100"],
    ],
)
def test_the_first_suggestion_is_right(tvm, rows):
    text = export(*rows)
    assert tvm.json(f"{CLOSED} {suggestions(tvm, text)[0]}", text)["irr"] == near(10)


@pytest.mark.parametrize(
    "rows",
    [
        ["Credit,1000", "Buy,-800", "Debit,-100"],
        ["Bij,1000", "", "Af,100", "Af,1"],
        ["Deposit,1000", "Buy,-990", "Home,-100"],
        ["Capital call,1000", "", "Distribution,100"],
        ["Deposit,1000", "Buy,-90", "Deposit returned,-100"],
        ["Deposit,1000", "Buy,-90", "Withdrawal,-100", "Fee,lots"],
    ],
)
def test_a_kind_that_cannot_be_placed_is_listed_and_no_line_leaves_it_out(tvm, rows):
    text = export(*rows)
    assert not [line for line in suggestions(tvm, text) if rows[-1].split(",")[0] not in line]
    assert f"{rows[0].split(',')[0]} 1,000.00 in 1 row" in tvm.error(CLOSED, text)


@pytest.mark.parametrize(
    "rows",
    [
        ["Auszahlung,-1000", "", "Einzahlung,100"],
        ["Purchase,-1000", "", "Deposit,100"],
        ["Purchase,-1000", "", "Contribution margin,100"],
        ["Purchase,-1000", "", "Sales and marketing,-50", "Revenue,150"],
    ],
)
def test_the_investors_own_signs_pass(tvm, rows):
    assert tvm.json(CLOSED, export(*rows))["irr"] == near(10)


@pytest.mark.parametrize(
    "text",
    [
        "Fecha,Variación,,Saldo,\n2025-01-01,EUR,-1000,EUR,5\n2026-01-01,EUR,100,EUR,7\n",
        "Päivä,Total Kulu,Määrä\n2025-01-01,5000,-1000\n2026-01-01,7,100\n",
        "Päivä,Numero,Määrä\n20250101,5000,-1000\n20260101,5001,100\n",
        'date;amount\n01.01.2025;-1000\n01.02.2026;0\n="01.01.2026";="100"\n',
    ],
)
def test_the_likeliest_line_comes_first(tvm, text):
    assert tvm.json(f"{CLOSED} {suggestions(tvm, text)[0]}", text)["irr"] == near(10)


@pytest.mark.parametrize(
    "text",
    [
        "Päivä,Ulos,Sisään\n2025-01-01,1000,\n2026-01-01,,100\n",
        "Päivä,A,B,C\n2025-01-01,-5000,-1000,-7000\n2026-01-01,1,100,2\n",
        "Od,Do,Amount\n2024-01-01,2025-01-01,-1000\n2024-01-01,2026-01-01,100\n",
        "date;amount\n2025-01-01;-1.000\n2026-01-01;100\n",
    ],
)
def test_some_line_is_right(tvm, text):
    runs = [tvm(f"{CLOSED} {line}", text) for line in suggestions(tvm, text)]
    assert "10\n" in [run.out for run in runs]


def test_every_other_sheet_is_offered(tvm):
    book = openpyxl.Workbook()
    sheets = {"Now": [["Name", "Gain"], ["A", 1], ["B", 2]], "It's": [["Date", "Amount"], ["2026-01-01", -1000]]}
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book["It's"]["A1"] = book["It's"]["B1"] = "x"
    book.save("book.xlsx")
    line = "irr --file book.xlsx 1100@2027-01-01"
    assert tvm.json(f"{line} {suggestions(tvm, '', line)[-1]}")["irr"] == near(10)


def test_a_refusal_in_python_is_plain_bad_input():
    Path("export.csv").write_text(export("Deposit,1000", "Buy,-990"))
    with pytest.raises(tvmcalc.BadInput) as caught:
        tvmcalc.irr(file="export.csv")
    assert pickle.loads(pickle.dumps(caught.value)).message == caught.value.message


def test_a_grouped_number_is_no_date():
    assert not is_date_cell("6,607.50") and not is_date_cell("6.607,50") and is_date_cell("6.07.50")


def test_a_title_in_months_or_years_gives_no_times_until_it_is_named(tvm):
    flows = "Month,amount\n0,-100\n24,121\n"
    run = tvm("irr", flows)
    assert run.out == "21\n" and "one period apart; for times, add --column 'time=Month'" in run.err
    assert tvm.json("irr --py 12 --cy 1 --column time=Month", flows)["irr"] == near(10)
    assert tvm.json("irr", "Amount,Lease term (years)\n-100,3\n0,3\n121,10\n")["irr"] == near(10)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("Kun,Amount\n20250101,-100\n20270101,121\n", 10), ("Item,Amount\na,-100\nb,121\nTotal,22\n", 21)],
)
def test_a_warnings_line_gives_the_other_meaning(tvm, text, expected):
    run = tvm("irr", text)
    assert "warning:" in run.err
    report = tvm.json(f"irr {run.err.splitlines()[-1]}", text)
    assert report["irr"] == near(expected) and not report["warnings"]


@pytest.mark.parametrize(
    "rows",
    [
        ["Deposit,100", "Purchase,900", "Rental income,100"],
        ["Deposit,100", "Purchase,900"],
        ["Equipment purchase,1000", "", "Sales,190", "Loan interest,90"],
        ["Buy,1000", "", "Dividend,110", "Income tax paid,10"],
        ["Loan funding,1000", "", "Interest,60", "Withdrawal,40"],
        ["Deposit,1000", "", "Interest paid out,100"],
        ["Disbursement,1000", "", "Deposit,100"],
        ["Capital call,980", "Management fee,20", "Withdrawal,100"],
    ],
)
def test_books_that_are_no_account_get_no_line_that_would_misplace_a_kind(tvm, rows):
    assert not suggestions(tvm, export(*rows))


def test_deposits_that_cannot_have_paid_for_the_buys_are_not_offered_as_the_flows(tvm):
    text = export("Buy,-1000", "Deposit,300", "Dividend,100")
    (line,) = suggestions(tvm, text)
    assert tvm.json(f"{CLOSED} {line}", text)["irr"] == near(10)
    assert len(suggestions(tvm, export("Buy,-1000", "Deposit,880", "Dividend,100"))) == 2


@pytest.mark.parametrize("order", [1, -1], ids=["oldest first", "newest first"])
@pytest.mark.parametrize("opening", [0, 500])
def test_a_running_balance_shows_money_from_before_the_export(tvm, opening, order):
    rows = [f"2025-01-01,Deposit,1000,{opening + 1000}\n", f"2026-01-01,Withdrawal,-100,{opening + 900}\n"]
    text = "Date,Type,Amount,Balance\n" + "".join(rows[::order])
    line = f"{CLOSED} --paid Type=Deposit --received Type=Withdrawal"
    assert ["held money before" in warning for warning in tvm.json(line, text)["warnings"]] == [True] * bool(opening)
    assert not tvm.json(f"{line} -500@2025-01-01", text)["warnings"]
