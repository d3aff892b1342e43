import pytest
from oracle import near

LEASE = "solve pmt --n 36 --pv 48k --fv -29k --begin"


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        (f"{LEASE} --py 12 --i 0.00175", "type i=4.2"),
        (f"{LEASE} --i 0.0005", "type i=1.2 py=12"),
        ("solve fv --pmt -10000 --q 500 --every 1y --i 7 --py 12 --n 10y", "type q=-500"),
        ("solve pv --pmt 100 --q -30 --i 5 --n 10", "type q=30"),
        ("solve pmt --n 18mo --i 7 --pv 1000", "set py=12"),
        ("solve fv --n 18mo --i 7 --pmt -100", "set py=12"),
        ("solve fv --n 10y --py 12 --i 7 --pmt -100 --g 3", "yearly raise set every=1y"),
        ("solve fv --n 10y --py 12 --i 7 --pmt -100 --g -3", "yearly cut set every=1y"),
        ("solve pv --n inf --i 7 --pmt 100 --fv 50", "set a finite n"),
        ("accumulate 100 --to 2 --force 5", "type 5% for a percent"),
        ("npv -100@2024 120@2025 --i 5", "with 0 for 2024"),
        ("cashflow -100@2024 120@2025 --i 5", "with 0 for 2024"),
        ("mirr -100@45000 120@45365 --i 5", "write it as 2023-03-15"),
    ],
)
def test_a_likely_mistake_is_a_warning_that_says_what_to_type(tvm, line, advice):
    assert [warning for warning in tvm.json(line)["warnings"] if warning.endswith(advice)]


@pytest.mark.parametrize(
    ("line", "fact"),
    [
        ("solve pmt --n 10 --i 5 --pv 1000 --q 10", "shrinks them"),
        ("solve q --n 10 --i 5 --pv -100 --pmt 100", "go the other way"),
        ("solve pv --n 10y --py 12 --i 7 --pmt 100 --g 0.5", "every payment"),
        ("solve g --n 12 --py 12 --i 7 --pmt 100 --pv -2000", "every payment"),
    ],
)
def test_what_may_well_be_meant_is_only_a_note(tvm, line, fact):
    found = tvm.json(line)
    assert (fact in found["notes"][0], found["warnings"]) == (True, [])


@pytest.mark.parametrize(
    "line",
    [
        f"{LEASE} --py 12 --i 4.2",
        f"{LEASE} --py 12 --i 0",
        "solve i --n 36 --py 12 --pv 36001 --fv -18000 --pmt -500.1",
        "solve pmt --n 36 --py 12 --i 0.0005 --fv 1000",
        "solve fv --n 18mo --i 7 --pv -1000",
        "solve fv --n 10y --py 12 --i 7 --pv -1000 --g 3",
        "solve fv --n 10 --i 7 --pmt -100 --q -10",
        "solve q --n 10 --i 5 --pv 700 --pmt -100",
        "annuity --n 10 --i 5 --pmt 100 --q -10",
    ],
)
def test_right_input_is_quiet(tvm, line):
    assert tvm.json(line)["notes"] == []


def test_the_rate_for_a_money_factor_gives_about_the_dealers_payment(tvm):
    dealers = (48000 - 29000) / 36 + (48000 + 29000) * 0.00175
    assert -tvm.json(f"{LEASE} --py 12 --i 4.2")["pmt"] == near(dealers, 0.01)


@pytest.mark.parametrize(("rate", "warns"), [("0.0099", True), ("0.01", False), ("0.0001", True), ("0.00009", False)])
def test_only_a_tiny_rate_is_taken_for_a_money_factor(tvm, rate, warns):
    assert ("money factor" in tvm(f"solve pmt n=36 py=12 pv=30k fv=-18k i={rate}").err) == warns
