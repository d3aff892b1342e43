"""`compare`, against each case run alone, and break-evens counted from the schedules."""

import pickle
import shlex
from decimal import Decimal
from itertools import accumulate

import mpmath
import pytest
from oracle import near

import tvmcalc

LOAN = "pv=200k i=6.5 py=12 n=30y"


@pytest.mark.parametrize(
    ("first", "change"),
    [
        (f"amort {LOAN}", "extra=200"),
        (f"apr {LOAN} fee=900", "i=6"),
        (f"balance {LOAN} after=5y", "after=7y"),
        (f"solve pmt {LOAN}", "n=15y"),
        ("savings pmt=100 i=4 n=9", "g=2"),
        ("npv -100 60 70 i=5", "i=9"),
        ("cashflow -100 60 70 i=5", "start=1"),
        ("bond coupon=5 years=7 yield=4", "freq=4"),
        ("depreciation cost=900 life=5", "life=6"),
        ("days 2027-01-31 2027-03-01", "basis=30/360"),
        ("annuity n=9 i=5 pmt=10", "begin"),
        ("plan i=5 n=9 pmt=-10", "g=2"),
        ("eval 100*a(9) --i 5", "--i 6"),
    ],
)
def test_each_case_is_its_command_run_alone(tvm, first, change):
    found = tvm.json(f"compare {first} vs {change}")
    alone = [tvm.json(line) for line in (first, f"{first} {change}")]
    assert found["cases"] == [{key: each[key] for key in each.keys() - {"rows", "notes", "warnings"}} for each in alone]
    assert found["command"] == first.split()[0] and any(found["differences"][0].values())
    for key, difference in found["differences"][0].items():
        assert difference == pytest.approx(alone[1][key] - alone[0][key], abs=1e-8)


def costs(fee=0, **terms):
    rows = tvmcalc.amort(py=12, **terms).rows
    return [fee + paid + row.balance for paid, row in zip(accumulate(row.payment for row in rows), rows, strict=True)]


def first_cheaper(later, first):
    return next(number for number, (a, b) in enumerate(zip(later, first, strict=False), 1) if a < b)


def test_loans_of_different_amounts_break_even_on_what_is_paid_and_owed(tvm):
    line = "compare amort pv=80k i=5.5 py=12 pmt=900 vs pv=83k i=3"
    number = first_cheaper(costs(pv=83_000, i=3, pmt=900), costs(pv=80_000, i=5.5, pmt=900))
    assert tvm.json(line)["break_even"] == [number] == tvm.json(f"{line} by=year to=3")["break_even"]
    shown = " ".join(tvm(f"{line} --format table").out.split())
    assert "borrow different amounts" in shown and "Nothing is discounted" in shown
    assert shown.endswith(f"The second is cheaper from payment {number} on.")


def test_loans_that_are_known_by_their_payments_are_owed_at_the_rates_that_those_imply(tvm):
    def implied_costs(payment, fee):
        def worth(rate, count):
            return sum(payment / (1 + rate) ** month for month in range(1, count + 1))

        rate = mpmath.findroot(lambda rate: worth(rate, 60) - 20_000, (0.001, 0.02), solver="anderson")
        return [fee + payment * paid + worth(rate, 60 - paid) for paid in range(1, 61)]

    first = "apr pv=20k pmt=415 py=12 n=5y"
    number = first_cheaper(implied_costs(400, 500), implied_costs(415, 0))
    assert tvm.json(f"{first} vs pmt=400 fee=500")["break_even"] == [number]
    # The fee is just what the lower payments save, so the lead never changes hands.
    assert tvm.json(f"{first} vs pmt=400 fee=900")["break_even"] == [None]
    assert tvm.json(f"{first} loan-date=2027-01-10 start=2027-03-01 vs pmt=400 fee=500")["break_even"] == [None]


def test_fees_count_toward_the_break_even(tvm):
    number = first_cheaper(costs(3000, pv=200_000, i=6, n=360), costs(pv=200_000, i=6.5, n=360))
    assert tvm.json(f"apr {LOAN} vs i=6 fee=3000")["break_even"] == [number]
    assert tvm.json(f"apr {LOAN} vs i=6 fee=3000@2")["break_even"] == [2]


def test_no_break_even_without_a_change_of_lead_or_with_other_periods(tvm):
    assert tvm.json(f"amort {LOAN} vs extra=200 vs py=26 i=9 pv=190k")["break_even"] == [None, None]
    assert "The first is cheaper than the third throughout." in tvm(f"amort {LOAN} vs i=6 vs i=7 --format table").out


def test_savings_lead_by_their_balance(tvm):
    # 1,000 and 10 a year against 110 a year: level after ten years.
    line = "savings pv=1000 pmt=10 i=0 n=20 vs pv=0 pmt=110"
    assert tvm.json(line)["break_even"] == [11]
    assert "second is ahead from deposit 11 on" in tvm(f"{line} --format table").out


def test_crossover_rates_are_the_yields_of_the_difference(tvm):
    found = tvm.json("npv -100 0 200 i=5 vs -200 230 68 vs -100 0 210")
    assert found["crossover"] == [[10, 20], []] and found["break_even"] == [None, None]
    shown = tvm("irr -100 0 132 vs -100 120 --format table").out
    assert "The first has the higher NPV at rates below 10 %, and the second at rates above it." in shown


def test_dated_flows_cross_on_one_calendar(tvm):
    found = tvm.json("irr -100@2025-01-01 150@2027-01-01 vs -110@2026-01-01 150@2027-01-01")
    assert found["crossover"] == [[near(10)]]


def test_a_comparison_changes_no_register(tvm):
    *_, compared, shown = tvm("'n=2 i=10; pv=-100 solve fv vs n=1 vs fv=144 i?; show' --json").lines
    assert [case["fv"] for case in compared["cases"]] == [121, 110, 144] and compared["cases"][2]["i"] == 20
    assert (shown["n"], shown["pv"], shown["fv"]) == (2, None, None)


def test_a_repeatable_option_is_replaced(tvm):
    assert tvm.json(f"apr {LOAN} fee=100 fee=200 vs fee=50")["cases"][1]["amount_financed"] == 199_950


def test_a_later_case_of_a_plan_changes_its_own_phases(tvm):
    found = tvm.json("i=0 n=2 solve pmt then n=1 pmt=100 vs n=4 vs then pmt=60 vs pmt=-10 solve n")
    assert [case["value"] for case in found["cases"]] == [-50, -25, -30, 10]


def test_the_table_has_the_changed_inputs_first_and_a_pipe_a_row_a_case(tvm):
    line = f"{LOAN} solve pmt vs n=15y"
    rows = [row.replace("│", " ").split() for row in tvm(f"{line} --format table").out.splitlines()]
    assert rows[3] == ["n", "360", "180", "-180"] and rows[4][-3:] == ["-1,264.14", "-1,742.21", "-478.08"]
    assert " ".join(rows[-1]) == "In the second, the payment is 478.08 larger than in the first."
    assert [(row["case"], row["n"]) for row in tvm(line).rows] == [("1", "360"), ("2", "180")]


@pytest.mark.parametrize("line", [f"amort {LOAN} vs i=6", "npv -100 60 70 i=5 vs -100 120"])
def test_the_cases_are_drawn_in_one_chart(tvm, line):
    assert "case 2" in tvm(f"{line} --plot --format table").out


def test_a_message_names_its_case_unless_it_is_about_all(tvm):
    (warning,) = tvm.json("solve fv n=1 pv=-100 i=5 vs n=360")["warnings"]
    assert warning.startswith("case 2: ")
    (warning,) = tvm.json("solve fv n=360 pv=-100 i=5 vs pv=-200")["warnings"]
    assert not warning.startswith("case")
    assert "change nothing" in tvm.json(f"{LOAN} solve pmt vs pmt=-5")["warnings"][0]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"compare amort {LOAN}", "second case"),
        (f"amort {LOAN} vs", "case 2 is empty"),
        (f"amort {LOAN} vs i=5 vs nn=3", "case 3: unknown option 'nn'"),
        (f"amort {LOAN} vs apr i=5", "case 2: unexpected 'apr'"),
        (f"amort {LOAN} vs i=-5000", "case 2: "),
        (f"amort {LOAN}" + " vs i=5" * 8, "limit of 8 cases"),
        ("bond coupon=5 years=3 yield=4 vs yield=5 --plot", "no chart"),
    ],
)
def test_bad_input_names_its_case(tvm, line, words):
    assert words in tvm.error(line)


def test_vs_gives_way_to_a_variable_an_unknown_and_a_value(tvm):
    assert tvm("", "let vs=60\nirr -50 vs\n2 * vs\n").out.split() == ["20", "120"]
    assert tvm(["x where x = 2*vs and vs = 4"]).out == "8\n"
    assert tvm(shlex.split("irr --file - --by vs"), "vs,amount\na,-100\na,110\n").rows[0]["irr"] == "10"


def test_python_gives_cases_as_mappings():
    report = tvmcalc.compare("npv", {"flows": [-100, 121], "i": 10}, {"i": 21}, {"flows": [-100, 0, 121]})
    assert [case["npv"] for case in report.cases] == [10, 0, 0] and report.crossover == (None, (Decimal(0),))
    assert report.differences[0]["npv"] == -10 and report.rows[2].case == 3
    assert pickle.loads(pickle.dumps(report)) == report


def said(tvm, line):
    return " ".join(tvm(f"{line} --format table").out.replace("│", " ").split())


def test_a_late_start_is_compared_by_time_and_not_by_deposit(tvm):
    # After k years the first has 100 + 10k, and the second 100 + 30(k - 4): level after six.
    line = "savings pv=100 pmt=10 i=0 n=12 vs pmt=30 n=8 defer=4"
    assert tvm.json(line)["break_even"] == [7]
    assert said(tvm, line).endswith("The second is ahead from period 7 on.")


def test_a_deferred_loan_earns_its_interest_while_it_waits(tvm):
    # Interest so far: 100, 184, 250, 297 and 322 on the first; 90, 188, 295 and more on the second.
    line = "amort pv=1000 i=10 n=5 vs i=9 defer=3"
    assert tvm.json(line)["break_even"] == [2]


def test_a_balloon_costs_its_last_period_of_interest(tvm):
    # The first costs 100 a year. The second costs 11/111 of 1,000 a year, or at 12 % 12/112 of it.
    assert "cheaper throughout" in said(tvm, "amort pv=1000 fv=1000 i=10 n=2 vs begin i=11")
    assert "The first is cheaper throughout" in said(tvm, "amort pv=1000 fv=1000 i=10 n=2 vs begin i=12")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("npv -100 0 200 i=5 vs -200 230 68", "10 % and 20 %; the first leads at lower rates, and the first at higher"),
        ("irr -100@2025-01-01 150@2027-01-01 vs -110@2026-01-01 150@2027-01-01", "With both valued on 2025-01-01"),
        ("lump amount=121 at=2 n=5 i=10 vs i=0", 'In the second, "Present value" is 21.00 higher than in the first.'),
        ("compare eval 2+2 vs 3+3", "> Value 4 6 2"),
        ("savings pmt=10 i=0 n=5 vs n=6", "earn nothing after their terms end"),
        ("depreciation cost=90 life=3 vs method=syd", "the answer is the same as in the first"),
    ],
)
def test_the_closing_words(tvm, line, words):
    assert words in said(tvm, line)


def test_plans_with_different_unknowns_have_a_row_each(tvm):
    shown = said(tvm, "i=0 n=2 solve pmt then n=1 pmt=100 vs pmt=-10 then solve pmt")
    assert "> Payment in phase 1 -50.00 > Payment in phase 2 20.00 ╰" in shown and "In the second" not in shown


def test_a_later_case_can_make_the_cases_plans(tvm):
    found = tvm.json("i=10 n=1 pv=-100 solve fv vs inflation=10 vs then n=1 solve fv")
    assert [(case["fv"], case["fv_today"]) for case in found["cases"]] == [(110, None), (110, 100), (121, None)]


def test_another_way_to_give_an_input_replaces_the_first(tvm):
    assert tvm.json("bond coupon=5 years=9 yield=4 vs price=100")["cases"][1]["yield"] == 5
    report = tvmcalc.compare("annuity", {"n": 1, "i": 10, "pmt": 11, "begin": True}, {"timing": "end"})
    assert [case["pv"] for case in report.cases] == [11, 10]


def test_options_that_a_comparison_cannot_honour_say_so(tvm):
    assert "--store" in tvm.error("irr -100 120 vs -100 130 --store mill")
    assert "--explain changes nothing" in tvm.json("npv -100 120 i=5 vs i=6 --explain")["warnings"][0]


def test_a_quoted_value_is_never_split(tvm, tmp_path):
    path = tmp_path / "Rent vs Buy then sell.csv"
    path.write_text("amount\n-100\n110\n")
    assert tvm(["irr", "--file", str(path)]).out == "10\n"
    assert tvm(["irr", "--file", str(path), "vs", "--py", "2"]).rows[1]["irr"] == "20"
    assert tvm(["compare", "irr -100 110 vs -100 120"]).rows[1]["irr"] == "20"
    assert tvm(["plan", "i=10 n=1 pv=-100 then n=1"]).out == "121\n"


@pytest.mark.parametrize(
    "script",
    ["let compare = 5; 2 * compare", "let compare=5; compare = 10; 1 * compare", "let compare=5; clear compare; 10"],
)
def test_compare_gives_way_to_a_name(tvm, script):
    assert tvm("", script).out == "10\n"


def test_the_cases_share_the_limit_on_rows(tvm, monkeypatch):
    monkeypatch.setattr("tvmcalc.core.limits.ROWS", 500)
    assert "the comparison is past the limit" in tvm.error(f"amort {LOAN} vs i=6")


def test_a_credit_and_prepaid_interest_count_toward_the_break_even(tvm):
    plain = costs(pv=200_000, i=6.5, n=360)
    number = first_cheaper(plain, costs(-2000, pv=200_000, i=6.75, n=360))
    assert tvm.json(f"apr {LOAN} vs i=6.75 credit=2000")["break_even"] == [number]
    # Twenty odd days at 35.07 each.
    number = first_cheaper(costs(Decimal("701.40"), pv=200_000, i=6.4, n=360), plain)
    for command in ("amort", "apr"):
        line = f"{command} {LOAN} start=2027-03-01 vs i=6.4 loan-date=2027-01-12 odd-days=prepaid"
        assert tvm.json(line)["break_even"] == [number]


def test_a_lead_that_ends_in_a_tie_is_no_break_even(tvm):
    line = "savings pv=100 pmt=10 i=0 n=5 vs pv=0 pmt=30"
    assert tvm.json(line)["break_even"] == [None]
    assert said(tvm, line).endswith("The first is ahead from deposit 1 to 4, and they end level.")


def test_an_option_of_another_command_is_traced_in_a_later_case(tvm):
    assert "--fee belongs to apr" in tvm.error(f"amort {LOAN} vs fee=4000")


@pytest.mark.parametrize("line", ["irr -50 vs --load w", "irr -50 vs --load=w", "load w irr -50 vs"])
def test_vs_gives_way_to_a_variable_of_the_worksheet_that_the_line_loads(tvm, line):
    tvm("", "let vs=60\nsave w\n")
    assert tvm(line).out == "20\n"


def test_other_flows_with_the_same_yield_are_no_idle_case(tvm):
    assert not tvm.json("irr -1000 600 600 vs -2000 1200 1200")["warnings"]
    assert "change nothing" in tvm.json("irr -1000 600 600 vs -1000 600x2")["warnings"][0]


def test_a_call_in_a_later_case_may_have_spaces(tvm):
    found = tvm.json("'100*v(1, i=5) vs 100*v(1, i=25)'")
    assert [case["value"] for case in found["cases"]] == [near(100 / 1.05), near(80)]


def test_a_sweep_has_no_figures_to_compare(tvm):
    assert "no figures to compare" in tvm.error("sweep pmt i=4..6 n=10 pv=100 vs n=20")


def test_payments_in_advance_are_compared_at_the_end_of_each_period(tvm):
    assert tvm.json("amort pv=10000 i=4 py=12 n=24 vs i=8 begin")["break_even"] == [None]
    # By the end of the first month, the first loan has cost more than 20.
    assert tvm.json("amort pv=10000 i=4 py=12 n=24 begin vs pv=10020 i=0")["break_even"] == [1]


@pytest.mark.parametrize(
    ("change", "balloon", "step", "charge"), [("fv=5000", 5000, 0, 0), ("q=2", 0, 2, 0), ("fee=6@1..", 0, 0, 6)]
)
def test_a_balloon_a_step_and_later_fees_count_in_a_loan_known_by_its_payments(tvm, change, balloon, step, charge):
    def implied_costs(payments, fee=0, charge=0):
        def worth(rate, paid):
            return sum(payment / (1 + rate) ** month for month, payment in enumerate(payments[paid:], 1))

        rate = mpmath.findroot(lambda rate: worth(rate, 0) - 20_000, (0.0001, 0.02), solver="anderson")
        return [fee + charge * paid + sum(payments[:paid]) + worth(rate, paid) for paid in range(1, 61)]

    payment = 400 - balloon // 70 - 29 * step
    payments = [payment + step * month for month in range(60)]
    payments[-1] += balloon
    number = first_cheaper(implied_costs(payments, 500, charge), implied_costs([430] * 60))
    line = f"apr pv=20k pmt=430 py=12 n=5y vs pmt={payment} fee=500 {change}"
    assert tvm.json(line)["break_even"] == [number]


def test_a_fee_counts_from_the_start_of_a_deferred_loan(tvm):
    # The second costs 1,030 at the start, then 1,080 against the first's 1,100.
    assert tvm.json("apr pv=1000 i=10 n=2 defer=2 vs i=5 fee=30")["break_even"] == [1]
