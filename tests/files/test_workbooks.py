import io
import re
import struct
import zipfile
from datetime import date, datetime, time
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from oracle import near

from tvmcalc.core.messages import Messages
from tvmcalc.files.choosing.header import Wanted
from tvmcalc.files.formats import workbook, workbook_xml

FIXTURES = Path(__file__).parents[1] / "fixtures"
FLOWS = [["Date", "Amount"], [date(2025, 1, 1), -1000], [date(2026, 1, 1), 1100]]
PAYMENT = -1264.1360469859274


def xlsx(*sheets, merged=(), formats=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"Page{number}")
        for row in rows:
            sheet.append(row)
    for area in merged:
        sheet.merge_cells(area)
    for cell, pattern in (formats or {}).items():
        sheet[cell].number_format = pattern
    book.save(file := io.BytesIO())
    return file.getvalue()


def never_opened(write):
    """As XlsxWriter leaves a workbook: it stores what it is told for a formula, or 0."""
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["amount", -1000])
        write(sheet)
    return file.getvalue()


def ods(*rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    body = "".join(
        row if row.startswith("<table:table-row") else f"<table:table-row>{row}</table:table-row>" for row in rows
    )
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="One">'
            f"{body}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


def texts(*words):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    return "".join(map(cell.format, words))


def number(value, kind="float", more=""):
    return f'<table:table-cell office:value-type="{kind}" office:value="{value}" {more}/>'


@pytest.mark.parametrize(
    "write",
    [
        lambda sheet: sheet.write_formula("A3", "=550*2"),
        lambda sheet: sheet.write_array_formula("A3:A4", "{={1;2}*550}", None, 550),
    ],
)
def test_a_formula_stored_as_0_was_never_calculated(tvm, write):
    assert "never calculated" in tvm.error("irr", never_opened(write))


def test_a_stored_result_and_a_plain_0_are_read(tvm):
    def write(sheet):
        sheet.write_number("A3", 0)
        sheet.write_formula("A4", "=605*2", None, 1210)

    assert tvm.json("irr", never_opened(write))["irr"] == near(10)


def test_a_merged_cell_holds_for_each_of_its_rows_and_columns(tvm):
    rows = [
        ["Loans of 2027"],
        ["book", "n", "i", "pv", "py", "cy"],
        ["A", 360, 6.5, 200000, 12],
        [None, 360, 6.5, 200000],
    ]
    lines = tvm("batch --solve pmt --json", xlsx(rows, merged=["A1:F1", "A3:A4", "E3:F4"])).lines
    assert [(line["book"], line["cy"], line["pmt"]) for line in lines] == [("A", 12, near(PAYMENT, 1e-12))] * 2


def test_a_merged_amount_is_summed_once_and_a_merged_time_holds(tvm):
    rows = [["Year", "Item", "Amount"], [0, "land", -1000], [None, "fence", None], [1, "crop", 600], [None, "hay", 500]]
    assert tvm.json("irr", xlsx(rows, merged=["A2:A3", "C2:C3", "A4:A5"]))["irr"] == near(10)


@pytest.mark.parametrize(
    "cover", [[["Statement"]], [["Statement"], ["Account", 12345], ["Owner", "Al"], ["Pages", 2]], []]
)
def test_a_cover_sheet_is_passed_over(tvm, cover):
    run = tvm("irr --digits 6", xlsx(cover, FLOWS))
    assert run.out == "10.000000\n" and "the sheet Page2 was read" in run.err


def test_a_first_sheet_of_bare_numbers_is_no_cover(tvm):
    assert tvm.json("irr", xlsx([[-1], [2]], FLOWS))["irr"] == 100


def test_kept_columns_keep_their_types(tvm):
    kept = [
        datetime(2025, 1, 31),
        datetime(2025, 1, 31, 9, 30),
        time(9, 30),
        0.125,
        1234567890123456,
        1 / 3,
        True,
        "007",
    ]
    rows = [[*"abcdefgh".upper().replace("G", "K"), "n", "i", "pv"], [*kept, 1, 0, -1]]
    assert tvm("batch --solve fv --output out.xlsx", xlsx(rows, formats={"D2": "0.0%"})).code == 0
    cells = openpyxl.load_workbook("out.xlsx").active[2]
    assert [cell.value for cell in cells[:8]] == kept
    assert (cells[3].number_format, cells[4].number_format, cells[6].data_type) == ("0.00%", "0", "b")


def test_a_number_too_long_for_a_workbook_stays_text(tvm):
    tvm("batch --solve fv --output out.xlsx", '{"id": 12345678901234567891, "n": 1, "i": 0, "pv": -1}')
    assert openpyxl.load_workbook("out.xlsx").active["A2"].value == "12345678901234567891"


@pytest.mark.parametrize("name", ["<r><t>a</t></r>", "<r>_x0041_\x01</r>", "a\x01b"])
def test_text_comes_back_from_a_workbook_as_it_went_in(tvm, name):
    tvm("batch --solve fv --output out.xlsx", f"name,n,i,pv\n{name},1,0,-1\n")
    assert tvm.json("batch out.xlsx --solve fv")["name"] == name


def test_a_text_that_a_workbook_would_cut_is_refused(tvm):
    assert "limit" in tvm.error("batch --solve fv --output out.xlsx", f"name,n,i,pv\n{'😀' * 20000},1,0,-1\n")


def test_ods_has_percents_repeats_and_merged_cells(tvm):
    loan = number(360) + number(0.065, "percentage") + number(200000)
    book = ods(
        texts("n", "i", "pv", "py"),
        loan + number(12, more='table:number-rows-spanned="2"'),
        loan + "<table:covered-table-cell/>",
        '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>',
    )
    assert [line["pmt"] for line in tvm("batch --solve pmt --json", book).lines] == [near(PAYMENT, 1e-12)] * 2


@pytest.mark.parametrize(
    ("row", "says"),
    [
        ('<table:table-cell table:formula="of:=1+1"/>', "never calculated"),
        (texts("#DIV/0!").replace('office:value-type="string"', 'table:formula="of:=1/0"'), "#DIV/0!"),
        (
            '<table:table-row table:number-rows-repeated="1000000">'
            + number(1, more='table:number-columns-repeated="1000"')
            + "</table:table-row>",
            "limit",
        ),
    ],
)
def test_what_an_ods_cannot_give_is_named(tvm, row, says):
    assert says in tvm.error("irr", ods(texts("amount"), number(-1), row, number(2)))


def test_an_xls_is_read_and_its_percents_are_doubted(tvm):
    line = f"batch '{FIXTURES / 'loans.xls'}' --solve pmt --json"
    assert "--column 'i=Rate*100'" in tvm(line).err
    run = tvm(f"{line} --column 'i=Rate*100'")
    assert [row["pmt"] for row in run.lines] == [near(PAYMENT, 1e-12)] * 2 and "percent" not in run.err


def test_a_damaged_xls_is_named(tvm):
    assert "damaged" in tvm.error("irr", (FIXTURES / "loans.xls").read_bytes()[:700])


def test_an_xls_error_is_not_passed_over_in_silence(tvm):
    assert re.search("warning: .* row 3 has one that is empty", tvm(f"irr --file '{FIXTURES / 'error-cell.xls'}'").err)


def rewritten(book, change, part="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(file := io.BytesIO(), "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name).decode()) if name == part else old.read(name))
    return file.getvalue()


def test_a_formula_of_0_among_stored_results_is_answered_with_a_warning(tvm):
    def write(sheet, place="A3"):
        sheet.write_number("A3", 0)
        sheet.write_formula(place, "=5-5")
        sheet.write_formula("A4", "=605*2", None, 1210)

    run = tvm("irr --digits 6", never_opened(write))
    assert run.out == "10.000000\n" and run.err.startswith("warning: in row 3, the formula for amount")
    assert "formula" not in tvm("irr", never_opened(lambda sheet: write(sheet, "B3"))).err


@pytest.mark.parametrize(
    "respell",
    [
        lambda xml: xml,
        lambda xml: re.sub(' r="[A-Z]*[0-9]+"', "", xml),
        lambda xml: xml.replace('"', "'"),
        lambda xml: re.sub('<c (r="[A-Z0-9]+") ([^>]*[^/])>', r"<c \2 \1>", xml),
        lambda xml: re.sub("<(/?)(?=[a-z])", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
        lambda xml: re.sub("><(?=c|f|v|/c)", ">\n  <", xml),
    ],
)
def test_percents_errors_and_formulas_are_found_however_the_xml_is_spelt(tvm, respell):
    rows = [["n", "i", "pv"], [1, 0.1, -100], [1, 20, -100], [1, 5, "#DIV/0!"], [1, 5, "=1+1"]]
    lines = tvm("batch --solve fv --json", rewritten(xlsx(rows, formats={"B2": "0.0%"}), respell)).lines
    assert [line["fv"] for line in lines] == [near(110, 1e-12), near(120, 1e-12), None, None]
    assert "#DIV/0!" in lines[2]["note"] and "never calculated" in lines[3]["note"]


def test_blocks_keep_their_numbers_past_empty_rows_and_stray_cells(tvm, monkeypatch):
    monkeypatch.setattr(workbook, "_BLOCK_CELLS", 100)
    rows = [["n", "i", "pv"], *([1, 0, -size / 2] for size in range(1, 201))]
    rows[150], rows[180] = [], [1, 0, -1, None, "stray"]
    run = tvm("batch --solve fv", xlsx(rows))
    assert [row["fv"] for row in run.rows] == [str(size / 2) * (size != 180) for size in range(1, 201) if size != 150]
    assert "row 181: the row has more cells" in run.err


def test_a_far_cell_is_refused_by_the_limit_and_a_far_format_is_not(tvm):
    def far(cell):
        row = f'<row r="3000">{cell}</row></sheetData>'
        return rewritten(xlsx(FLOWS), lambda xml: xml.replace("</sheetData>", row))

    assert "up to XFD3000, would expand past the limit" in tvm.error("irr", far('<c r="XFD3000"><v>1</v></c>'))
    assert tvm.json("irr", far('<c r="XFD3000" s="1"/>'))["irr"] == near(10)


@pytest.mark.parametrize(
    "cell",
    [
        number(1, more='table:number-columns-repeated="45"'),
        texts("x" * 1000),
        texts('x<text:s text:c="1000"/>x'),
    ],
    ids=["numbers", "text", "spaces"],
)
def test_repeats_in_an_ods_are_counted_before_they_are_made(tvm, cell):
    row = f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>'
    assert "expand past the limit" in tvm.error("irr", ods(texts("amount"), number(-1), row))


def test_shared_texts_and_packed_xml_count_toward_the_limit(tvm, monkeypatch):
    monkeypatch.setattr(workbook_xml, "_ALLOWED_MB", 1)
    repeated = never_opened(lambda sheet: sheet.write_column(2, 1, ["x" * 30000] * 100))
    padded = rewritten(xlsx(FLOWS), lambda xml: xml + " " * 2_000_000)
    for book in (repeated, padded):
        assert "expand past the limit of 1 MB" in tvm.error("irr", book)


def test_an_xls_rate_above_1_is_doubted_only_in_a_file_with_percents(tvm):
    book = (FIXTURES / "loans.xls").read_bytes().replace(struct.pack("<d", 0.065), struct.pack("<d", 1.2))
    assert "warning: the percent format of Rate" in tvm("batch --solve pmt", book).err
    plain = re.sub(rb"(?s)(\xe0\x00\x14\x00..)..", lambda style: style[1] + bytes(2), book)
    assert "percent" not in tvm("batch --solve pmt", plain).err


@pytest.mark.parametrize(("chosen", "sheets"), [("", ["Page2", "Page1", "Page3"]), ("Page2", [])])
def test_the_other_sheets_are_named_unless_one_was_chosen(chosen, sheets):
    sheet = workbook.read_workbook(xlsx([], FLOWS, FLOWS), "book", chosen, Wanted({"amount": ()}), Messages())
    assert list(sheet.sheets) == sheets
