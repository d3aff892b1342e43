"""Each limit is enforced in a process whose memory and processor time are capped."""

import random
import subprocess

import openpyxl
import pytest
from oracle import TVMCALC

pytestmark = pytest.mark.slow

resource = pytest.importorskip("resource")


def capped():
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
    if hasattr(resource, "prlimit"):  # Only Linux enforces a cap on memory.
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


def run_capped(line, stdin=b""):
    return subprocess.run([TVMCALC, *line.split()], input=stdin, capture_output=True, preexec_fn=capped)


@pytest.mark.parametrize(
    ("line", "stdin", "says"),
    [
        ("9^9^9^9", "", "1e300"),
        ("round(9^9^9)", "", "1e300"),
        ("1e999999999", "", "1e300"),
        ("1e-999999999", "", "1e-300"),
        ("nan", "", "unknown name"),
        ("", "(" * 5000 + "1" + ")" * 5000, "100 nested"),
        ("", "2^" * 5000 + "2", "100 nested"),
        ("", "1+" * 50_000 + "1", "100,000 characters"),
        ("n=1.1e12 i=0 pmt=1 pv?", "", "1e12"),
        ("n=1e12 i=5 pv=1 fv?", "", "1e300"),
        ("irr -1 1x999999999999", "", "1,000,000"),
        ("amort --pv 1 --i 0 --n 1e9", "", "1,000,000 rows"),
        ("amort --pv 1e9 --i 0 --pmt 1", "", "1,000,000 rows"),
        ("savings --pmt 1 --i 0 --n 1e9", "", "1,000,000 rows"),
        ("bond --coupon 1 --years 1e9 --yield 1", "", "1,000,000 rows"),
        ("depreciation --cost 1 --life 1e9", "", "1,000,000 rows"),
        ("sweep fv --n 1..2000 --i 1..2000 --pv 1", "", "1,000,000 rows"),
        ("sweep fv --n 1..1e6 --i 1..1e6 --pv 1", "", "1,000,000 rows"),
        ("", "sum(k, k=1..1e299)", "1,000,000 terms"),
        ("", "sum(sum(1, j=1..2000), k=1..2000)", "1,000,000 terms"),
        ("", "x where x + y + z + u + w + p + r + b + c = 1", "limit of 8"),
        ("", "npv(1x999999999, i=5)", "1,000,000"),
        ("", "=" + "ABS(" * 5000 + "1" + ")" * 5000, "64 nested"),
        ("=9^9^9^9", "", "1e300"),
        ("=VDB(1000,1,1e11,0,1e10)", "", "1,000,000 rows"),
        ("apr --pv 100 --i 5 --n 1e9", "", "1,000,000 rows"),
        ("apr --pv 100 --i 5 --n 10 --fee 1@1..1e11", "", "1,000,000 rows"),
        ("apr 100@2026-01-01 -1x999999999@2027-01-01 --py 12", "", "1,000,000"),
        ("payoff 1x999999999@2027-01-01 --py 12 --pv 100 --i 5 --loan-date 2026-01-01", "", "1,000,000"),
        ("amort --pv 100 --i 5 --py 12 --n 200000 --loan-date 2026-01-01 --basis act/365", "", "9999"),
        ("bond --coupon 5 --years 5000 --yield 5 --call 100@1..", "", "1,000,000"),
        ("", "i=5 n=1 pv=-1" + " then n=1" * 9000, "100 phases"),
        ("i=0 n=10001 pv=-1 inflation=0", "", "10,000 years"),
        ("i=0 pmt=-1 solve n then n=1 fv=1e11", "", "10,000 years"),
        ("", "n=1 i=1 pv=1 fv?" + " vs i=2" * 9000, "8 cases"),
        ("let c=[1x999999999999]", "", "1,000,000"),
        ("let c=[1x1000000]; c[1000000]=1", "", "1,000,000"),
        ("", "let c=[1x100000]; irr" + " c" * 5000, "1,000,000"),
        ("", "let c=[1x100000]; let b=c" + "+c" * 5000, "1,000,000"),
        ("", "let c=" + "[1x999999]+" * 500 + "[1]", "1,000,000"),
        ("let c=[1e299]; 1e299*c", "", "1e300"),
        ("", "let c=" + "[" * 5000 + "1" + "]" * 5000, "100 nested"),
        ("amort --pv 100 --i 1 --n 9 --extra 1@1..1e11:2", "", "1,000,000 rows"),
        ("amort --pv 100 --i 1 --n 9 --missed 1..1e11:2", "", "1,000,000 rows"),
        ("", "=" + "IF(1," * 5000 + "1" + ")" * 5000, "64 nested"),
        ("=ROUNDUP(1,1e11)", "", "limit of 100"),
        ("=EDATE(1,1e299)", "", "9999"),
        ("batch --solve fv", "n,i,pv\n1,1," + "1" * 1_100_000, "1 MB"),
        ("batch --solve fv", 'n,i,pv\n"' + "1,1,1\n" * 200_000, "1 MB"),
        ("batch --solve fv", random.Random(1).randbytes(50_000), "binary file"),
    ],
    ids=lambda value: str(value[:24]),
)
def test_past_a_limit_is_exit_2_and_names_it(line, stdin, says):
    run = run_capped(line, stdin if isinstance(stdin, bytes) else stdin.encode())
    assert run.returncode == 2 and says in run.stderr.decode() and len(run.stderr) < 600


@pytest.mark.parametrize(("cell", "says"), [("XFD3000", "expand past the limit"), ("XFD1048576", "50,000,000 cells")])
def test_a_stray_cell_is_refused_before_its_sheet_is_loaded(cell, says):
    book = openpyxl.Workbook()
    book.active.append(["amount"])
    book.active[cell] = 1
    book.save("stray.xlsx")
    run = run_capped("irr --file stray.xlsx")
    assert run.returncode == 2 and says in run.stderr.decode()


def test_a_file_of_20000_columns_is_read():
    rows = [["amount", *(f"c{place}" for place in range(20_000))], ["-100"] * 20_001, ["110"] * 20_001]
    run = run_capped("irr", "\n".join(map(",".join, rows)).encode())
    assert (run.returncode, run.stdout) == (0, b"10\n")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("(" * 100 + "1" + ")" * 100, 1),
        ("abs(-1*" * 100 + "1" + "+0)" * 100, 1),
        ("1+" * 49_999 + "1", 50_000),
        ("-" * 9000 + "1", 1),
    ],
    ids=["brackets", "calls", "terms", "signs"],
)
def test_up_to_a_limit_works(tvm, text, value):
    assert tvm("", text) == (0, f"{value}\n", "")
