"""Files in which a column or a kind of row would be passed over, against direct sums."""

import re
from pathlib import Path

import pytest

PAYOFF = "payoff --file rows.csv --pv 1000 --i 0 --loan-date 2025-01-15 --on 2025-06-01"
DAYS = ["2025-02-15", "2025-03-15", "2025-04-15"]


def write(*rows):
    Path("rows.csv").write_text("\n".join(rows) + "\n", "utf-8")


def statement(title, cells):
    write(f"Date,Amount,{title}", *(f"{day},100,{cell}" for day, cell in zip(DAYS, cells, strict=True)))


def first_options(said):
    return re.search(r"^--.*", said, re.MULTILINE)[0]


@pytest.mark.parametrize(
    ("title", "cells", "level"),
    [
        ("Status", ["Paid", "Paid", "Missed"], "warning"),
        ("Paid?", ["Yes", "Yes", "No"], "warning"),
        ("Description", ["Payment", "Payment", "Missed payment"], "note"),
        ("Method", ["Autopay", "Autopay", "Cheque"], "note"),
        ("Status", ["Paid", "Paid", "Not paid"], "warning"),
        ("Type", ["Payment", "Payment", "Missed"], "warning"),
    ],
)
def test_a_statement_gives_the_totals_of_kinds_that_nobody_chose_among(tvm, title, cells, level):
    statement(title, cells)
    run = tvm(PAYOFF)
    assert run.out == "700\n" and run.err.startswith(f"{level}: every row is counted")
    assert f"{cells[2]} 100.00 in 1 row" in run.err
    assert tvm(f"{PAYOFF} --where '{title}!={cells[2]}'").out == "800\n"
    assert not tvm(f"{PAYOFF} --all-rows").err


@pytest.mark.parametrize("cells", [["Paid"] * 3, ["February", "March", "April"], ["", "late", ""]])
def test_one_kind_and_free_text_are_quiet(tvm, cells):
    statement("Memo", cells)
    assert tvm(PAYOFF) == (0, "700\n", "")


@pytest.mark.parametrize("title", ["Extra payment", "Additional principal"])
def test_a_column_of_extra_payments_gets_the_option_that_adds_it(tvm, title):
    statement(title, ["", "250", ""])
    assert tvm(f"{PAYOFF} {first_options(tvm(PAYOFF).err)}") == (0, "450\n", "")


def test_two_columns_of_extras_are_added_in_one_option(tvm):
    statement("Extra payment,Extra principal", [",", "250,", ",50"])
    assert tvm(f"{PAYOFF} {first_options(tvm(PAYOFF).err)}") == (0, "400\n", "")


@pytest.mark.parametrize("title", ["Principal", "Scheduled payment", "Payment No"])
def test_a_column_that_most_rows_fill_gets_only_a_note(tvm, title):
    statement(title, ["100", "", "100"])
    assert tvm(PAYOFF).err == f"note: the figures in {title} are not read\n"
    statement(title, ["100", "100", "100"])
    assert not tvm(PAYOFF).err


def test_a_payment_that_is_not_made_yet_is_left_out(tvm):
    write("Date Paid,Amount Paid,Due", "2025-02-15,100,2025-02-13", ",,2025-03-13")
    assert tvm(f"{PAYOFF} --column 'date=Date Paid'").out == "900\n"


@pytest.mark.parametrize("row", ["Distribution,-1000", "Direct debit purchase,2000"])
def test_no_options_are_offered_where_a_kind_s_sign_goes_against_its_word(tvm, row):
    rows = ["Date,Type,Amount", "2025-01-01,Deposit,5000", "2025-01-02,Buy,-4900", "2025-05-01,Interest,-3"]
    write(*rows)
    assert "\n--paid" in tvm.error("irr --file rows.csv 7000@2027-01-01")
    write(*rows, f"2026-01-01,{row}")
    assert "\n--paid" not in tvm.error("irr --file rows.csv 7000@2027-01-01")


def test_a_reinvested_dividend_that_was_never_received_gets_a_warning(tvm):
    write("Date,Type,Amount", "2025-01-01,Buy,-5000", "2025-06-01,Reinvested dividend,-300")
    assert "Reinvested dividend -300.00" in tvm.json("irr --file rows.csv 7000@2027-01-01")["warnings"][0]


def test_a_column_for_each_category_is_offered_as_their_sum(tvm):
    write("Date,Rent,Repairs,Capital", "2025-01-01,,,-1000", "2026-01-01,150,-50,", "2027-01-01,100,,1000")
    options = first_options(tvm.error("irr --file rows.csv").partition("the sum of its row")[2])
    assert tvm.json(f"irr --file rows.csv {options}")["irr"] == pytest.approx(10)


@pytest.mark.parametrize(
    ("periods", "warns"),
    [
        ("2019/20 2020/21 2022/23", True),
        ("2023-01 2023-02 2023-07", True),
        ("2010/11 2011/12 2012/13", False),
        ("2023-11 2023-12 2024-01", False),
    ],
)
def test_periods_that_are_not_evenly_spaced_get_a_warning(tvm, periods, warns):
    write("When,Amount", *map(",".join, zip(periods.split(), ["-100", "60", "60"], strict=True)))
    assert bool(tvm.json("irr --file rows.csv")["warnings"]) == warns


def payment(rate, balloon=0):
    return (25_000 - balloon / (1 + rate) ** 60) / sum((1 + rate) ** -month for month in range(1, 61))


@pytest.mark.parametrize(("command", "key", "sign"), [("--solve pmt", "pmt", -1), ("--run amort", "payment", 1)])
def test_the_option_for_a_balloon_gives_the_payment_with_it(tvm, command, key, sign):
    write("Name,Principal,Rate,Term,Balloon", "Bo,25000,6,60,5000")
    line = f"batch rows.csv {command} --py 12"
    (row,) = tvm(f"{line} {first_options(tvm(line).err)} --json").lines
    assert row[key] == pytest.approx(sign * payment(0.005, 5000), abs=0.005)


@pytest.mark.parametrize("rate", ["0.5%", "0.5", "0.005"])
def test_a_rate_for_a_month_gets_the_option_that_makes_it_a_year_s(tvm, rate):
    write("Name,Principal,Monthly rate,n", f"Bo,25000,{rate},60")
    line = "batch rows.csv --solve pmt --py 12"
    options = first_options(tvm(f"{line} --column 'i=Monthly rate'").err)
    run = tvm(f"{line} {options} --json")
    assert run.lines[0]["pmt"] == pytest.approx(-payment(0.005)) and "warning" not in run.err


def test_no_sum_is_offered_beside_a_column_that_every_row_fills(tvm):
    write("Date,Rent,Repairs,Net", "2025-01-01,,-50,-50", "2026-01-01,50,-50,0", "2027-01-01,100,,100")
    assert "sum of its row" not in tvm.error("irr --file rows.csv")


def test_a_column_of_words_is_no_balloon(tvm):
    write("pv,i,n,Balloon", "25000,6,60,No")
    assert not tvm("batch rows.csv --run amort --py 12").err


def test_a_low_percent_for_a_month_is_not_taken_for_a_fraction(tvm):
    write("Name,Principal,Monthly rate,n", "Bo,25000,0.25,60")
    assert first_options(tvm("batch rows.csv --solve pmt --py 12 --column 'i=Monthly rate'").err).endswith("*12'")
