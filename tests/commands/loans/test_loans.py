import pytest
from oracle import near

LOAN = "--pv 3310 --i 10 --n 3"


def column(found, key):
    return [row[key] for row in found["rows"]]


def test_a_schedule_in_a_pipe_is_csv_in_cents(tvm):
    assert tvm(f"amort {LOAN}").out == (
        "period,payment,interest,principal,balance\n"
        "1,1331.00,331.00,1000.00,2310.00\n2,1331.00,231.00,1100.00,1210.00\n3,1331.00,121.00,1210.00,0.00\n"
    )


@pytest.mark.parametrize(
    ("options", "payments"),
    [
        ("--extra 1000@1", [2331, 1331, 121]),
        ("--extra 700", [2031, 1771]),
        ("--extra 100@1..2", [1431, 1431, 1100]),
        ("--start 2027-03-01 --extra 1000@2027-03-01", [2331, 1331, 121]),
        ("--start 2027-03-01 --from 2027-03-02 --to 2029-02-28 --extra 1@2", [1332]),
        ("--rate-change 0@1y", [1331, 1155, 1155]),
        ("--rate-change i-10%@2", [1331, 1155, 1155]),
        ("--missed 2", [1331, 0, 2795.1]),
        ("--rate-change 0@2", [1331, 1155, 1155]),
        ("--begin", [1210] * 3),
        ("--defer 1", [1464.1] * 3),
        ("--g 10", [1213.67, 1335.04, 1468.52]),
        ("--fv 3310", [331] * 3),
        ("--sinking-fund 0", [1434.33, 1434.33, 1434.34]),
        ("--from 2 --to 2", [1331]),
    ],
)
def test_options(tvm, options, payments):
    assert column(tvm.json(f"amort {LOAN} {options}"), "payment") == payments


def test_q_raises_the_payments_when_it_has_their_sign(tvm):
    for signs in ("--pmt -100 --q -50", "--pmt 100 --q 50"):
        assert column(tvm.json(f"amort --pv 450 --i 0 {signs}"), "payment") == [100, 150, 200]


def test_extra_payments_say_what_they_save(tvm):
    found = tvm.json(f"amort {LOAN} --extra 700")
    assert (found["payment"], found["interest_saved"], found["payments_saved"]) == (1331, 683 - 492, 1)


def test_dates_keep_to_month_ends_and_years_follow_the_calendar(tvm):
    loan = "amort --pv 400 --i 0 --py 12 --n 4 --start 2027-12-31"
    assert column(tvm.json(loan), "date") == ["2027-12-31", "2028-01-31", "2028-02-29", "2028-03-31"]
    assert [(row["year"], row["payment"]) for row in tvm.json(f"{loan} --by year")["rows"]] == [
        (2027, 100),
        (2028, 300),
    ]


def test_schedules_start_from_the_registers_and_solve_a_stale_answer_again(tvm):
    start = "n=3 i=10 pv=3310 pmt?; "
    assert tvm.json("", start + "amort")["payment"] == 1331
    assert tvm.json("", start + "i=0; amort --n 2")["payment"] == 1655
    assert tvm.json("", start + "balance --after 1")["prospective"] == 2310
    assert tvm.json("", "n=2 i=10 pmt=-100 fv?; savings --n 3")["balance"] == 331


def test_balances(tvm):
    found = tvm.json("balance --pv 3310 --i 10 --n 3 --pmt 1331 --after 2 --missed 1")
    assert found["retrospective"] == found["prospective"] == near(1210 + 1331 * 1.1)
    assert tvm.json("balance --i 10 --n 3 --pmt 100 --last 55 --after 2")["retrospective"] == 50
    found = tvm.json("balance --pv 1000 --i 10 --pmt 400 --last 407 --after 2")
    assert (found["n"], found["retrospective"], found["prospective"]) == (3, 370, 370)
    assert tvm.json("balance --pv 1000 --i 10 --pmt 200 --last 990 --after 1")["n"] == 2
    assert tvm.json("balance --forward 10,25 --n 2 --pmt 100 --after 1")["retrospective"] == 80


def test_the_deposit_that_reaches_a_goal(tvm):
    found = tvm.json("savings --fv 331 --i 10 --n 3")
    assert (found["payment"], found["interest"], column(found, "balance")) == (100, 31, [100, 210, 331])


@pytest.mark.parametrize(
    ("line", "code", "says"),
    [
        ("amort --pv 1000 --i 10 --pmt 100", 1, "never repaid"),
        ("amort --pv 1000 --i 10 --pmt 110 --missed 1", 1, "after the missed payments"),
        (f"amort {LOAN} --extra 5@2027-01-01", 2, "--start"),
        (f"amort {LOAN} --from -1", 2, "--from takes a whole number from 1 on"),
        (f"amort {LOAN} --to 4", 2, "outside the schedule"),
        (f"amort {LOAN} --extra 5@9", 2, "outside the schedule"),
        (f"amort {LOAN} --from 3 --to 2", 2, "is after"),
        (f"amort {LOAN} --start 2027-02-30", 2, "impossible date"),
        (f"balance {LOAN} --after 4", 2, "outside the schedule"),
        ("amort --pv 1000 --i 10", 2, "Set n or pmt"),
    ],
)
def test_bad_input(tvm, line, code, says):
    assert says in tvm.error(line, code=code)


@pytest.mark.parametrize(("timing", "lead"), [("end", 1), ("begin", 1.1)])
def test_savings_over_a_fractional_term_end_on_time(tvm, timing, lead):
    found = tvm.json(f"savings --pv 100 --pmt 50 --i 10 --n 2.5 --round none --timing {timing}")
    assert found["balance"] == near(100 * 1.1**2.5 + 500 * (1.1**2.5 - 1) * lead)


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("amort --pv 1000 --i 10 --n 3 --pmt 50 --q 400", "grows in 1 period,"),
        (f"amort {LOAN} --rate-change +1@2", "i+1%@2"),
        ("'n=3 i=10 pv=3310 pmt?; savings'", "opening balance of 3,310.00"),
    ],
)
def test_surprises_get_a_note(tvm, line, says):
    assert says in tvm(line).err


@pytest.mark.parametrize(("options", "payments"), [("--pv 1000 --fv 600", 3), ("--pv 625 --fv 600", 1)])
def test_a_last_payment_and_a_balloon_settle_the_term(tvm, options, payments):
    # 1000 leaves 800 and then 580, which grows to 638: less than the 700 that ends the loan. So does 625.
    assert tvm.json(f"balance {options} --i 10 --pmt 300 --last 100 --after 1")["n"] == payments


def test_a_deferral_can_bring_a_loan_past_its_last_payment(tvm):
    # 600 is 726 when payments start, and a payment of 300 leaves 498.60, which grows to 548.46.
    assert tvm.json("balance --pv 600 --i 10 --pmt 300 --last 548.46 --defer 2 --after 1")["n"] == 2


def test_a_payment_of_nothing_does_not_end_a_loan(tvm):
    rows = tvm.json("amort --pv 1000 --i -50 --n 3 --pmt 0 --fv 600 --no-adjust")["rows"]
    assert [row["balance"] for row in rows] == [500, 250, 125]


def test_a_rate_of_discount_charges_its_equal_in_interest(tvm):
    assert tvm.json("amort pv=800 i=20 n=1 quote=discount")["interest"] == 200


def test_a_new_rate_is_recast_over_the_payments_that_are_left(tvm):
    # 2,100 is owed after the first payment, and two of 1,210 repay that at 10 %.
    rows = tvm.json("amort pv=3150 i=0 n=3 rate-change=10@2")["rows"]
    assert [row["payment"] for row in rows] == [1050, 1210, 1210]
