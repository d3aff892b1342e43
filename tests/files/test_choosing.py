"""--where, --paid, --received and --column."""

import os
import random
from decimal import Decimal

import pytest
from oracle import near

from tvmcalc.files.cells.numbers import cell_number, negated_cell
from tvmcalc.files.formats import source

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 100))
KINDS = """Date,Account,Type,Amount
2025-01-01,A1,Deposit,1
2025-01-01,A10,deposit returned,-20
2025-01-01,a1,CASH_DEPOSIT,300
2025-01-01,B 2,Deposits,4000
2025-01-01,,Gebühr,50000
"""
LOANS = "id,grade,n,pv,instalment\n" + "".join(f"{row},{'AB'[row % 2]},1,100,{101 + row}\n" for row in range(40))


def total(tvm, options, text):
    return tvm.json(f"npv --i 0 {options}", text)["npv"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--where account=a1", 301),
        ("--where 'Account = A10, b  2'", 3980),
        ("--where Type=deposit", 281),
        ("--where 'Type!=deposit'", 54000),
        ("--where Type=deposit --where 'Type!=returned'", 301),
        ("--where Type=GEBÜHR", 50000),
        ("--where Account=", 50000),
        ("--where 2=A10", -20),
        ("--where Date=2025 --where Amount=300", 300),
    ],
)
def test_where_keeps_or_drops_rows_by_whole_words(tvm, options, expected):
    assert total(tvm, options, KINDS) == expected


def test_a_whole_number_is_no_word_of_a_decimal(tvm):
    assert total(tvm, "--where Rate=5", "Rate,Amount\n5,1\n5.5,20\n6.5,300\n5.00,4000\n") == 4001


def test_where_comes_before_cells_are_read(tvm):
    assert total(tvm, "--where 'Type!=memo'", "Date;Type;Amount\n2025-01-01;a;1,5\nsoon;memo;n/a\n;memo;2.5\n") == 1.5


@pytest.mark.parametrize("chunk", [source.CHUNK, 50])
@pytest.mark.parametrize("delimiter", ",;")
def test_batch_takes_where_and_a_negated_column_block_by_block(tvm, monkeypatch, chunk, delimiter):
    monkeypatch.setattr(source, "CHUNK", chunk)
    run = tvm("batch --solve i --where grade=b --column pmt=-instalment", LOANS.replace(",", delimiter))
    assert [(row["id"], row["instalment"], row["pmt"], float(row["i"])) for row in run.rows] == [
        (str(row), str(101 + row), str(-101 - row), near(1 + row, 1e-11)) for row in range(1, 40, 2)
    ]


@pytest.mark.parametrize(
    ("line", "text", "says"),
    [
        ("irr --where Account=B7", KINDS, "A1, A10, a1, B 2"),
        ("batch --solve i --column pmt=instalment --where grade=C", LOANS, "are: A, B"),
        ("irr --where Account=A10 --where Type=cash", KINDS, "leaves no row"),
        ("irr --where Acount=A1", KINDS, "Did you mean account?"),
        ("irr --where 'Amount>=5'", KINDS, "cannot read --where"),
        ("irr --paid Type=buy", KINDS, "Deposit, deposit returned"),
        ("irr --paid 'Type!=buy'", KINDS, "no !="),
        ("irr --paid Type=deposit --received Type=returned", KINDS, "line 3 is both paid and received"),
        ("irr --paid Type=deposit --received Account=A10", KINDS, "line 3 is both paid and received"),
        ("irr --paid Type=Gebühr --where Account=A1", KINDS, "no row that --where keeps"),
        ("irr --paid Type=a", "Date,Type,Amount\n2025-01-01,a,1\n2025-01-01,x,a,1\n", "line 3"),
        ("irr --where Type=a", "Date,Type,Amount\n2025-01-01,a,1\n2025-01-01,x,a,1\n", "line 3"),
        ("irr --column amount=9", KINDS, "no column for 9"),
        ("irr --column 'amount=Amount*Prize'", KINDS, "no column for Prize"),
        ("irr --column 'amount=Amount**2'", KINDS, "cannot read the arithmetic"),
        ("irr --column 'amount=Amount(2)*3'", KINDS, "cannot read the arithmetic"),
        ("irr --column 'amount=3*4'", KINDS, "names no column"),
        ("irr --column 'amount=Amount/0'", KINDS, "line 2: cannot read the amount 'a division by zero'"),
        ("irr --column 'amount=Amount*Type'", KINDS, "Type is Deposit"),
    ],
    ids=lambda value: value[:40],
)
def test_a_bad_choice_is_named(tvm, line, text, says):
    assert says in tvm.error(line, text)


def test_a_word_that_no_row_has_gets_a_note(tvm):
    assert "no row has canceled in Type" in tvm("npv --i 0 --where 'Type!=canceled'", KINDS).err
    assert "no row has buy in Type" in tvm("npv --i 0 --paid Type=deposit,buy", KINDS).err


@pytest.mark.parametrize("sign", ["", "-"])
def test_each_word_is_turned_together_whatever_sign_the_file_gives_it(tvm, sign):
    other = "" if sign else "-"
    text = f"Type,Amount\nBuy,{sign}1000\nBuy undone,{other}200\nFee,-30\nSell,{sign}4\nMemo,n/a\nMemo,7\n"
    run = tvm("npv --i 0 --paid Type=buy --paid Type=fee --received Type=sell", text)
    assert run.out == "-826\n"
    assert "2 rows left out as neither paid nor received: 2 Memo" in run.err and "1 of buy" in run.err


@pytest.mark.parametrize("options", ["--paid Type=Deposit,Transfer", "--paid Type=Deposit --received Type=Transfer"])
def test_rows_that_cancel_out_are_turned_like_the_others(tvm, options):
    text = "Year,Type,Amount\n0,Deposit,1000\n1,Transfer,-110\n2,Transfer,110\n"
    assert tvm.json(f"npv --i 10 {options}", text)["npv"] == near(-1000 + 100 - 100 / 1.1, 1e-12)


def test_a_phrase_may_go_the_other_way_from_a_word_within_it(tvm):
    text = "Type,Amount\nDividend,100\nDividend tax,15\n"
    assert total(tvm, "--received Type=dividend --paid 'Type=dividend tax'", text) == 85


def test_rows_that_are_left_out_still_settle_the_order_and_the_mark(tvm):
    text = "Date;Type;Amount\n01/02/2025;in;1.000\n16/02/2025;memo;2,50\n"
    assert tvm.json("irr --file - 1100@2026-02-01 --paid Type=in", text)["irr"] == near(10)


def test_a_column_that_is_named_twice_gets_a_warning(tvm):
    text = "A,B\n1,20\n"
    run = tvm("npv --i 0 --column amount=A --column amount=B", text)
    assert run.out == "20\n" and "warning: --column names amount twice" in run.err
    assert total(tvm, f"--column amount=A --column amount=B {run.err.splitlines()[2]}", text) == 21
    assert not tvm.json("npv --i 0 --column amount=A --column amount=-A", text)["warnings"]


def test_rows_that_cancel_out_are_turned_by_the_earliest(tvm):
    text = "Date,Type,Amount\n2026-01-01,Deposit returned,-110\n2025-01-01,Deposit,110\n"
    assert tvm.json("npv --i 10 --paid Type=deposit", text)["npv"] == near(-10)


@pytest.mark.parametrize(
    ("spec", "expected"),
    [
        ("No. of shares*Price / share", "32.5"),
        ("-(no. of shares * price / share + Fee) / 2", "-17.375"),
        ("Price / share-Fee", "1.25"),
        ("Fee*Cut", "0.225"),
        ("-4", "-2.25"),
        ("3", "3.5"),
    ],
)
def test_a_column_may_be_arithmetic_on_titles(tvm, spec, expected):
    text = "Date;No. of shares;Price / share;Fee;Cut\n2025-01-01;20;1,5;;\n2025-01-01;1,25;2;2,25;10%\n"
    assert tvm(["npv", "--i", "0", "--column", f"amount={spec}"], text).out == f"{expected}\n"


def test_other_columns_settle_the_mark_for_arithmetic(tvm):
    row = tvm.json("batch --solve fv --column 'pv=-Loan*2'", "n;i;Loan\n1;2,5;1.000\n")
    assert row["fv"] == near(2050, 1e-12)


def test_arithmetic_on_rates_stays_in_percent(tvm):
    assert tvm.json("batch --solve fv --column i=base+margin", "n,pv,base,margin\n1,-100,4%,1.5\n")["i"] == 5.5


def test_a_title_that_is_a_number_comes_before_a_position(tvm):
    assert total(tvm, "--column amount=2", "Year,1,2\n0,5,7\n1,50,70\n") == 77
    assert total(tvm, "--column amount=2027", "Item,2026,2027\na,5,7\nb,50,70\n") == 77


@pytest.mark.parametrize("text", ["7|R||10,5|-4|1\n8|R||3|-100|2\n", '7,R,,"10,5",-4,1\n8,R,,3,-100,2\n'])
def test_a_file_needs_no_titles_when_columns_come_by_position(tvm, text):
    lines = tvm("batch --solve fv --column i=4 --column pv=5 --column n=6 --json", text).lines
    assert [line["fv"] for line in lines] == [near(4.42, 1e-12), near(106.09, 1e-12)]


def test_a_position_counts_empty_columns_and_is_not_found_in_a_cell(tvm):
    assert total(tvm, "--column amount=4", ",Item,Gross,Net\n,a,5,7\n,b,50,70\n") == 77
    assert total(tvm, "--column time=2 --column amount=3", "a,2,3\nb,4,50\n") == 53


def test_negating_a_cell_changes_only_its_sign():
    rng = random.Random(1)
    pieces = [
        "",
        "",
        "",
        "-",
        "+",
        "(",
        ")",
        "$",
        " ",
        "1",
        "0",
        "250",
        ",",
        ".",
        "5",
        "e-2",
        "k",
        "%",
        "−",
        " EUR",
        "'",
    ]
    read = 0
    for _ in range(4000):
        cell = "".join(rng.choices(pieces, k=rng.randint(1, 6)))
        for mark in ".,":
            before, after = cell_number(cell, mark), cell_number(negated_cell(cell), mark)
            assert (before and (-Decimal(before.text), before.unit)) == (after and (Decimal(after.text), after.unit)), (
                cell
            )
            read += before is not None
    assert read > 500


def test_no_choice_or_arithmetic_ends_in_a_crash(tvm):
    rng = random.Random(2)
    pieces = ["Amount", "Type", "Date", "4", "0", "column 2", "deposit", *"-+*/()=!,. '\\$[", "1e9", "٣", "\x00"]
    for _ in range(ROUNDS):
        flag = rng.choice(["--where", "--paid", "--received", "--column"])
        start = rng.choice(["amount=", "date=", "time=", "repeat="] if flag == "--column" else ["", "Type=", "3!="])
        run = tvm(["npv", "--i", "1", f"{flag}={start}{''.join(rng.choices(pieces, k=rng.randint(1, 5)))}"], KINDS)
        assert "tvmcalc failed" not in run.err and (run.code == 0 or run.err)
