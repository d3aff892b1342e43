import io
import json
from datetime import date

import openpyxl
import pytest
from oracle import near

from tvmcalc.files.formats import source

CLEAN = "name,n,i,pv\nZoë,2,12.5,-1600.00\nAl,1,0,-1250000.50\n"
EXPECTED = [
    {"name": "Zoë", "n": 2, "i": 12.5, "pv": -1600, "fv": near(2025, 1e-12), "note": ""},
    {"name": "Al", "n": 1, "i": 0, "pv": -1250000.5, "fv": 1250000.5, "note": ""},
]
RECORDS = [{key: row[key] for key in ("name", "n", "i", "pv")} for row in EXPECTED]


def workbook(*sheets, formats=None):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"Page{number}") if number else book.active
        for row in rows:
            sheet.append(row)
    for cell, pattern in (formats or {}).items():
        book.active[cell].number_format = pattern
    book.save(file := io.BytesIO())
    return file.getvalue()


SAVED = {
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "trailing commas": CLEAN.replace("\n", ",,\n"),
    "titles": 'Loan book; "2027",,,\nRate,6.5\n,,,\n\n' + CLEAN.replace("\nAl", "\n,,,\n \nAl") + "\n\n",
    "long names": 'name,N,Rate (%),"Present\nValue"\nZoë,2,12.5%,"($1,600.00)"\nAl,1,0%,"1,250,000.50-"\n',
    "european": '"name";n;I/Y;PV\n"Zoë";2;12,5 %;-1.600 €\n"Al";1;0;−1 250 000,50 EUR\n',
    "quoted decimal commas": 'name,n,i,pv\nZoë,2,"12,5","-1.600"\nAl,1,0,"-1250000,5"\n',
    "spaces": 'name, n, i, pv\nZoë, 2, 12.5, "-1,600.00"\nAl, 1, 0, -1250000.50\n',
    "json lines": "\n".join(map(json.dumps, RECORDS)),
    "json array": json.dumps(RECORDS, indent=2),
    "json rows": json.dumps([list(RECORDS[0]), *(list(record.values()) for record in RECORDS)]),
    "workbook": workbook(
        [
            ["Loans"],
            [],
            [None, "name", "n", "i", "pv"],
            [None, "Zoë", 2, 0.125, -1600],
            [None, "Al", 1, 0, "-1,250,000.50"],
        ],
        formats={"D4": "0.0%", "E4": '0.00" %"'},
    ),
}


def short_id(value):
    """A workbook's bytes hold the time at which it was made."""
    return repr(value[:30]) if isinstance(value, str) else "bytes"


@pytest.fixture(params=[source.CHUNK, 64], ids=["whole", "in pieces"])
def chunked(request, monkeypatch):
    monkeypatch.setattr(source, "CHUNK", request.param)


@pytest.mark.usefixtures("chunked")
@pytest.mark.parametrize("form", SAVED)
def test_a_file_gives_the_same_result_however_it_was_saved(tvm, form):
    run = tvm("batch --solve fv --json", SAVED[form])
    assert (run.code, run.lines) == (0, EXPECTED), run.err
    again = tvm("batch --solve fv --json", tvm("batch --solve fv", SAVED[form]).out)
    assert again.lines == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "-1000\n1100\n",
        "-1000 1100",
        "0,-1000\n1,1100\n\xa0",
        "-1000,1100",
        "-1,000.00\n1,100.00\n",
        "-1000,00\n1100,00\n",
        "# flows\n-1000 0x3@0.25 1100@1\n",
        "[-1000, 1100]",
        "Project A\n-1000\n1100\n",
        "Cash Flow\n(1000)\n1100\n",
        "0,-1000\n2,1210\n",
        "Year,Amount\n2027,-1000\n2029,1210\n",
        "Item,Amount\nbuy,-1000\nsell,1100\nTotal,100\n",
        'Date,Debit,Credit\n2025-01-01,1000,\n2026-01-01,,1100\nTotal,1000,1100\n"Past returns are no guide"\n',
        "2026-01-01 1100\n2025-01-01 -1000\n",
        "1100;01.02.2026\n-1000;01.02.2025\n0;13.02.2025\n",
        "Trade date,Memo,Amount\n02/01/2025,in,-1000\n02/13/2025,none,\n02/01/2026,out,1100\n",
        "date,time,amount\n1 Feb 2025,09:30,-1000\n1 Feb 2026,16:00,1100\n",
        workbook([["Date", "Amount"], [date(2025, 2, 1), -1000], [date(2026, 2, 1), 1100]]),
    ],
    ids=short_id,
)
def test_flows_in_every_form(tvm, text):
    assert tvm.json("irr", text)["irr"] == near(10)


@pytest.mark.parametrize(
    ("line", "text", "says"),
    [
        ("irr", "date,amount\n01/02/2025,-1\n03/04/2026,2\n", "line 2: 01/02/2025 could be"),
        ("irr", "date,amount\n13/02/2025,-1\n02/13/2026,2\n", "--dates"),
        ("irr", "time;amount\n0;-1.000\n1;1.100\n", "-1.000 (line 2, amount)"),
        ("irr", "time;amount\n0;-1.5\n1;1,75\n", "--decimal"),
        ("irr", "1,100\n2,200\n", "one amount, or a time and an amount"),
        ("irr", "date,amount\n2025-01-01,-1\nTotal,-1\n", "line 3"),
        ("irr", "date,gross,fee\n2025-01-01,1,2\n", "columns found are: date, gross, fee"),
        ("irr", "date,amount\n2025-01-01,-1\n2026-01-01,2\nsoon,n/a\n", "line 4"),
        ("irr", "-1000*\n-500\n600\n", "line 1: cannot read"),
        ("irr", "-1O00\n-500\n600\n", "line 1: cannot read"),
        ("irr", "-1000\n#N/A\n600\n", "line 2: cannot read"),
        ("irr", workbook([["#N/A"], [-1], [2]]), "row 1: cannot read"),
        ("irr", "-1000,300,300\n300,300,300\n", "one amount or, as on line 1, several"),
        ("irr", workbook([["amount"], [-1], ["#DIV/0!"]]), "#DIV/0!"),
        ("irr", workbook([["amount"], [-1], ["=1+1"]]), "never calculated"),
        ("irr --sheet Totals", workbook([[1]], [[2]]), "the sheets are: Sheet, Page1"),
        ("irr", b"PK\x03\x04 cut short", "damaged workbook"),
        ("irr", "", "is empty"),
        ("batch --solve fv", "name,n,i,pv\nZoë,1,1,1\nZoë".encode() + b"\xff,1,1,1\n", "--encoding"),
        ("batch --solve pmt", "Name,Span,i,pv\nA,1,1,1\n", "columns found are: Name, Span, i, pv"),
        ("batch --solve pmt", "n,i,Owed\n1,1,1\n", "--column pv=HEADER"),
        ("batch --solve pmt", "n,i,pv,PV\n1,1,1,2\n", "could both be pv"),
    ],
    ids=short_id,
)
def test_what_a_file_cannot_settle_is_named(tvm, line, text, says):
    assert says in tvm.error(line, text)


def test_options_settle_it(tvm):
    text = "when;sum\n01/02/2025;-1.000\n01/03/2025;1\n"
    options = "npv --i 0 --at 2025-01-01 --column amount=sum --column date=When --dates dmy --decimal"
    assert [tvm.json(f"{options} {mark}", text)["npv"] for mark in ("comma", "point")] == [-999, 0]
    assert tvm.json("irr --sheet page1", workbook([[-1], [2]], [[-1], [3]]))["irr"] == 200
    assert tvm("batch --solve fv --encoding cp1251", "name,n,i,pv\nЯ,1,0,1".encode("cp1251")).rows[0]["name"] == "Я"


@pytest.mark.usefixtures("chunked")
def test_a_late_cell_decides_for_the_rows_before_it(tvm):
    early = "n;i;pv\n" + "1;0;-1.250\n" * 500
    assert {row["fv"] for row in tvm("batch --solve fv --json", early + "1;0;-1.250,00\n").lines} == {1250}
    assert {row["fv"] for row in tvm("batch --solve fv --json", early + "1;0;-1.25\n").lines} == {1.25}
    assert tvm("batch --solve fv", early)[:2] == (2, "")


@pytest.mark.parametrize("late", ['"-1.250,00"', "-1.250.000"])
def test_a_late_cell_that_contradicts_rows_already_written_stops_the_run(tvm, monkeypatch, late):
    monkeypatch.setattr(source, "CHUNK", 64)
    text = "n,i,pv\n" + "1,0,-1\n" * 200 + "1,0,-1.250\n" * 50 + f"1,0,{late}\n"
    assert "--decimal" in tvm.error("batch --solve fv", text)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("Project A\n-1000\n1100\n", "from the column Project A"),
        ("Item,Amount\nbuy,-1000\nsell,1100\nTotal,100\n", "left out, from line 4 on"),
        ("Item,Amount\nbuy,-1000\nrent,50\nTotal proceeds,1100\n", "line 4 is not the sum"),
        ("When,Amount\n20250101,-1000\n20260101,1100\n", "--column 'date=When'"),
    ],
)
def test_what_is_assumed_about_flows_is_said(tvm, text, says):
    assert says in tvm("irr", text).err


def test_a_column_of_years_stays_years_whatever_py_is(tvm):
    assert tvm.json("irr --py 12 --cy 1", "Year,Amount\n0,-1000\n1,1100\n")["irr"] == near(10)


@pytest.mark.parametrize(("title", "option"), [("Year:", ""), ("Year ended", "--column 'time=Year ended'")])
def test_calendar_years_start_at_time_0_under_any_title_that_starts_with_year(tvm, title, option):
    assert tvm.json(f"npv --i 10 {option}", f"{title},Amount\n2027,-100\n2028,121\n")["npv"] == 10
