"""Titles, units, footers and odd cells around a ledger's rows."""

from datetime import date, timedelta

import pytest
from oracle import near

from tvmcalc.files.formats import source

ROWS = "2025-01-01,Buy,-1000\n2026-01-01,Sell,1100\n"
EXPORT = f"Date,Action,Amount\n{ROWS}"


@pytest.mark.parametrize(
    "footer",
    [
        "\nPrinted 30/06/2026 16:10",
        "***END OF FILE***",
        ',,,"This list is only a copy, and not a statement."',
        ",Final amount on 2026-06-30,",
        "Printed,2026-06-30,",
        "Transactions Total,,100\nPage 1 of 1",
        "Summe,,100",
        "Closing balance,,12.00\n\nHoldings\nSymbol,Quantity,Price\nALFA,30,110",
        "\nDate,Symbol,Price\n2026-06-30,ALFA,110",
        "\nTrades\nDate,Name,Details,Quantity,Cost\n2025-01-02,Alfa,Bought 5 Alfa,5,1000",
    ],
    ids=lambda footer: footer[:30],
)
def test_a_footer_is_left_out_with_a_note(tvm, footer):
    run = tvm("irr --digits 6", EXPORT + footer)
    assert run.out == "10.000000\n" and "left out, from line" in run.err


@pytest.mark.parametrize(
    "last",
    [
        ",Sell,50",
        "Total proceeds,,50",
        "2026-13-45,Sell,",
        "2026-02-01;Sell;50",
        ",2026-02-01,Sell,50",
        "Value at,2026-06-30,5300",
        "\nPending\nDate,Action,Amount\n2026-02-01,Sell,50",
        "\nDate,Amount,Note\n2026-02-01,50,late",
        "\nSymbol,Quantity\n2026-02-01,Sell,50",
    ],
    ids=lambda last: last[:30],
)
def test_a_row_that_could_be_a_flow_is_never_left_out(tvm, last):
    assert "line " in tvm.error("irr", EXPORT + last)


def test_a_second_table_is_cut_off_before_rows_are_chosen(tvm):
    text = EXPORT + "\nDate,Action,Quantity\n2025-01-01,Buy,5\n"
    assert tvm.json("irr --paid Action=buy --received Action=sell", text)["irr"] == near(10)


def test_what_is_passed_over_above_or_among_the_rows_is_said(tvm):
    first, second = ROWS.splitlines()
    run = tvm("irr --digits 6", f"Date,Action,Amount\n{first}\nDate,Action,Amount\n{second}\n")
    assert run.out == "10.000000\n" and "first at line 3" in run.err
    assert "first at line 3" in tvm("irr", f"Date,Action,Amount\n{first}\n,and more,\n{second}\n").err
    assert "another table above" in tvm("irr", f"Day,What,Sum\n{ROWS}\n{EXPORT}").err
    assert "has a date or time, so it counts" in tvm("irr", f"{EXPORT}2026-01-01,Total,100\n").err


def test_a_total_row_is_left_out_of_a_fund(tvm):
    text = "date,flow,balance\n2025-01-01,100,900\n2026-01-01,0,1100\nTotal,100,2000\n"
    assert tvm.json("fund", text)["dollar_weighted"] == near(10)


@pytest.mark.parametrize(
    "titles",
    [
        "Settle Date,Trade Date,Quantity,Total",
        "Settlement Date,Run Date,Price ($),Total Amount (USD)",
        "Wertstellung,Buchungstag,Stück,Betrag in EUR",
        "Date de règlement,Date d’opération,Quantité,Montant",
        "Data valuta,Data operazione,Quantità,Importo euro",
    ],
)
def test_usual_titles_are_taken_with_a_note(tvm, titles):
    run = tvm("irr --digits 6", f"{titles}\n2025-01-03,2025-01-01,5,-1000\n2026-01-09,2026-01-01,5,1100\n")
    assert run.out == "10.000000\n" and f"{titles.split(',')[3]} is taken as amount" in run.err


def test_a_usual_title_changes_no_run_that_needs_none(tvm):
    assert tvm.json("irr", "Amount,Total\n-1000,-1\n1100,2\n")["irr"] == near(10)


@pytest.mark.parametrize(
    ("line", "text", "key"),
    [
        ("irr", "Opened,Closed,Units,Cash Value\n2025-01-01,2025-02-01,1,-10\n2026-01-01,2027-01-01,1,11\n", "irr"),
        ("irr", "Opened,Closed,Qty,Price\n2025-01-01,2025-02-01,-2,5\n2026-01-01,2027-01-01,1,11\n", "irr"),
        ("fund", "Opened,Closed,My balance\n2025-01-01,2025-02-01,10\n2026-01-01,2027-01-01,11\n", "time_weighted"),
    ],
)
def test_all_missing_columns_are_named_at_once_with_their_likely_titles(tvm, line, text, key):
    message = tvm.error(line, text)
    assert "no column for date or " in message
    first = next(each for each in message.splitlines() if each.startswith("--"))
    assert tvm.json(f"{line} {first}", text)[key] == near(10)


def test_a_very_wide_file_is_read(tvm):
    titles = "".join(f",S{share} Price,S{share} Value" for share in range(700))
    rows = "".join(f"{row}{',2,7' * 700}\n" for row in ("2025-01-01,-1000", "2026-01-01,1100"))
    assert tvm.json("irr", f"Date,Amount{titles}\n{rows}")["irr"] == near(10)


@pytest.mark.parametrize(
    ("start", "name"),
    [
        ("OFXHEADER:100\nDATA:OFXSGML", "an OFX"),
        ('<?xml version="1.0"?>\n<?OFX OFXHEADER="200"?>', "an OFX"),
        ("!Type:Bank\nD01/02/2025\nT-5\n^", "a QIF"),
        ("%PDF-1.7\n", "a PDF"),
        ('<?xml version="1.0"?><Document/>', "an XML"),
        ("<Rows>\n <Row>1</Row>\n</Rows>", "an XML"),
        ("<html><table>", "an HTML"),
    ],
)
def test_other_formats_are_named(tvm, start, name):
    message = tvm.error("irr", start)
    assert f"is {name} file" in message and "as CSV" in message


def test_a_dated_closing_value_asks_for_the_column_of_dates(tvm):
    assert "day number" in tvm.error("irr --file - 5@2026-01-01", "Trade Date,Amount\n45658,-1\n")


@pytest.mark.parametrize("units", [",$", "(yyyy-mm-dd),[EUR]", "-,in USD", "-,-"])
def test_a_row_of_units_is_no_flow(tvm, units):
    assert tvm.json("irr", f"date,amount\n{units}\n2025-01-01,-1000\n2026-01-01,1100\n")["irr"] == near(10)


def test_a_row_of_units_gives_a_column_its_length_of_time(tvm):
    assert tvm.json("fund", "time,balance\nmonths,$\n0,1000\n12,1100\n")["dollar_weighted"] == near(10)
    assert tvm.json("batch --solve fv --py 12", "n,i,pmt\nyears,%,$\n2,0,-1\n")["fv"] == 24


def test_a_time_column_in_months_is_never_taken_for_years(tvm):
    assert tvm.json("fund", "Months,flow,balance\n0,0,1000\n12,0,1100\n")["dollar_weighted"] == near(10)
    text = "Month,Amount\n0,-1000\n12,1100\n"
    assert "add --py 12" in tvm("irr --column time=Month", text).err
    assert tvm.json("irr --column time=Month --py 4 --cy 1", text)["irr"] == near(10)


@pytest.mark.parametrize(
    "text",
    [
        "－１０００\n１１００\n",
        "date,amount\n２０２５－０１－０１,－１，０００．００\n2026年1月1日,￥１１００\n",
        "Date,Amount\n01/15/2025 as of 12/13/2024,-1000\n01/15/2026 09:30 AM EST,1100\n",
        f"When,Amount\n{date.today() - timedelta(365)},-1000\ntoday,1100\n",
        f"Today 1100\n{date.today() - timedelta(365)} -1000\n",
        "Date,Amount\n2025-01-01T23:59:59.5Z,-1000\n2026-01-01 00:00,1100\n",
        '="date"\t="amount"\n="20250101"\t="-1000"\n="20260101"\t1100\n',
        "<DATE>,<AMOUNT>\n2025-01-01,-1000\n2026-01-01,1100\n",
        "Date,Amount\n02-mrt-2025,-1000\n1 giugno 2025,0\n02-mar-2026,1100\n",
    ],
    ids=lambda text: ascii(text[:30]),
)
def test_cells_in_other_spellings(tvm, text):
    assert tvm.json("irr", text)["irr"] == near(10)


@pytest.mark.parametrize("chunk", [source.CHUNK, 7])
def test_text_in_cells_is_not_changed(tvm, monkeypatch, chunk):
    monkeypatch.setattr(source, "CHUNK", chunk)
    rows = ['1,"a\r\nb\rc\nd",x', "1,  led,x", '1, "spaced, quoted",x', '1, too,"say, ""so"""']
    run = tvm("batch --solve fv --i 0 --pv 1 --json", "\r\n".join(["n,name,more", *rows]))
    assert [line["name"] for line in run.lines] == ["a\r\nb\rc\nd", "  led", "spaced, quoted", " too"]


@pytest.mark.parametrize("debit", ["1000", "-1000", "(1000)"])
def test_a_debit_is_money_paid_whatever_its_sign(tvm, debit):
    assert tvm.json("irr", f"date,debit,credit\n2025-01-01,{debit},\n2026-01-01,,1100\n")["irr"] == 10
