import pytest
from oracle import near


@pytest.mark.parametrize(
    "line, stdin, says",
    [
        ("irr -100@45658 110@46023", "", "write it as 2025-01-01"),
        ("npv -100@202503 110@202603 --i 5 --at 202503", "", "write it as 2025-03-01"),
        ("irr", "time,amount\n20250101,-100\n20260101,110\n", "--column date="),
        ("irr --by a", "a,time,amount\nx,45658,-100\nx,46023,110\ny,45659,-1\ny,46023,2\n", "day number"),
        ("fund", "time,flow,balance\n45658,0,100\n46023,0,110\n", "day number"),
        ("npv -100@2025 110 --i 5", "", "with 0 for 2025"),
        ("mirr -100@45658 110@46023 --finance 5 --reinvest 5", "", "day number"),
        ("cashflow -100@2025 110@2026 --i 5", "", "with 0 for 2025"),
    ],
)
def test_times_that_look_like_dates_get_one_note(tvm, line, stdin, says):
    run = tvm(line, stdin)
    assert run.code == 0 and run.err.count(says) == 1


@pytest.mark.parametrize(
    "line",
    [
        "irr -100@2025 110@2026",
        "npv -100@2025 110@2026 --i 5 --at 2025",
        "irr -100 110@45658",
        "npv 5@2025 --i 5 --at 0",
    ],
)
def test_other_times_get_none(tvm, line):
    assert tvm(line).err == ""


def test_the_hint_for_a_column_of_compact_dates_is_right(tvm):
    assert tvm.json("irr --column date=time", "time,amount\n20250101,-100\n20260101,110\n")["irr"] == near(10)
