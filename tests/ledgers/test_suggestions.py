"""Exports whose words are partly known. Some suggestion must give the right yield, and say when it applies."""

import shlex

import pytest
from oracle import near

from tvmcalc.files.cells.dates import is_date_cell

CLOSED = "irr --file - 1100@2027-01-01"


def export(*rows):
    days = ("2025-01-01", "2025-01-05", "2026-01-01", "2026-01-01")
    return "Date,Type,Amount\n" + "".join(f"{day},{row}\n" for day, row in zip(days, rows, strict=False) if row)


def suggestions(tvm, text, line=CLOSED):
    """By what each is said to mean."""
    run = tvm(line, text)
    lines = run.err.splitlines()
    assert run.code
    return {lines[place - 1]: options for place, options in enumerate(lines) if options.startswith("--")}


# 1,000 goes in, 100 comes out after a year, and 1,100 is left after two: 10 %.
@pytest.mark.parametrize(
    "rows, meaning",
    [
        (["Credit,1000", "Buy,-990", "Debit,-100"], "paid in, and Debit is money that you took out. For dep"),
        (["Bij,1000", "", "Af,100"], "If Bij is money that you paid in, and Af is"),
        (["Deposit,1000", "Buy,-990", "Home,-100"], "deposits and withdrawals, if the rows of Home are among"),
        (["Deposit,1000", "", "Home,-100"], "if the rows of Home are among"),
        (["Capital call,1000", "", "Distribution,100"], "income was paid out to you"),
        (["Deposit,1000", "", "Withdrawal,100", "Interest,70"], "income stayed in it"),
        (["Deposit,-1000", "", "Withdrawal,-100"], "For deposits and withdrawals"),
        (["TransferDeposit,1000", "TransferLoan,-990", "TransferWithdraw,-100"], "(without TransferLoan)"),
    ],
)
def test_the_suggestion_whose_condition_holds_is_right(tvm, rows, meaning):
    text = export(*rows)
    (options,) = (options for said, options in suggestions(tvm, text).items() if meaning in said)
    assert tvm.json(f"{CLOSED} {options}", text)["irr"] == near(10)


def test_an_unknown_kind_may_belong_with_the_trades(tvm):
    found = suggestions(tvm, export("Deposit,1000", "Buy,-990", "GOLD,-5"))
    (options,) = (options for said, options in found.items() if "trades and income, if" in said)
    assert shlex.split(options) == ["--paid", "Type=Buy,GOLD"]


def test_a_small_first_withdrawal_does_not_get_past_the_guard(tvm):
    assert "deposits are positive" in tvm.error(CLOSED, export("Withdrawal,-100", "Deposit,1000"))


def test_an_opening_value_does_not_get_past_the_guard(tvm):
    text = export("", "Deposit,100", "Withdrawal,-900")
    assert "deposits are positive" in tvm.error("irr --file - -5000@2024-01-01 4800@2027-01-01", text)


@pytest.mark.parametrize(
    "rows",
    [
        ["Auszahlung,-1000", "", "Einzahlung,100"],
        ["Purchase,-1000", "", "Security deposit,100"],
        ["Purchase,-1000", "", "Contribution margin,100"],
        ["Purchase,-1000", "", "Sales and marketing,-50", "Revenue,150"],
    ],
)
def test_the_investors_own_signs_pass(tvm, rows):
    assert tvm.json(CLOSED, export(*rows))["irr"] == near(10)


def test_amounts_beside_a_titled_column_of_currencies(tvm):
    text = "Fecha,Variación,,Saldo,\n2025-01-01,EUR,-1000,EUR,5\n2026-01-01,EUR,100,EUR,7\n"
    assert list(suggestions(tvm, text).values()) == ["--column 'amount=column 3'"]


def test_a_grouped_number_is_no_date():
    assert not is_date_cell("6,607.50") and not is_date_cell("6.607,50") and is_date_cell("6.07.50")


def test_a_title_in_months_or_years_gives_no_times_until_it_is_named(tvm):
    flows = "Month,amount\n0,-100\n24,121\n"
    run = tvm("irr", flows)
    assert run.out == "21\n" and "one period apart; for times, add --column 'time=Month'" in run.err
    assert tvm.json("irr --py 12 --cy 1 --column time=Month", flows)["irr"] == near(10)
    assert tvm.json("irr", "Amount,Lease term (years)\n-100,3\n0,3\n121,10\n")["irr"] == near(10)
