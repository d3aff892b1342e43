"""Every figure of the loan commands, against sums over the flows of seeded random loans and plans."""

import random
from decimal import Decimal

import pytest
from oracle import close, money, real

import tvmcalc


def some(rng, **options):
    return {name: value for name, value in options.items() if rng.random() < 0.25}


def random_loan(rng):
    n, pv = rng.choice([3, 12, 25, Decimal("7.5")]), money(rng, 1000, 9000)
    terms = {"pv": pv, "i": rng.choice([0, -1, Decimal("3.875"), 19]), "py": rng.choice([1, 12, 26]), "n": n}
    payment = rng.choice([0, round(pv / n / 2, 2), round(pv / n * Decimal("1.3"), 2)])
    events = {"extra": rng.choice(["20", "90@2", "30@1..:2"]), "missed": "2", "rate_change": "9@2"}
    return terms | some(rng, pmt=payment, fv=round(pv / 3), begin=True, no_adjust=True, **events)


def growths(terms, count):
    """What 1 grows to before each payment."""
    rates = [9 if number > 1 and "rate_change" in terms else terms["i"] for number in range(1, count + 1)]
    factors = [1 + real(rate) / 100 / terms["py"] for rate in rates]
    return [1, *factors[1:]] if "begin" in terms else factors


def labelled(report):
    return {figure.label: figure for figure in report._shown.shown_figures}


@pytest.mark.slow
def test_amort():
    rng = random.Random(1)
    for _ in range(150):
        terms = random_loan(rng)
        loan = tvmcalc.amort(**terms)
        balance = terms["pv"]
        for row, growth in zip(loan.rows, growths(terms, len(loan.rows)), strict=True):
            assert abs(real(row.interest) - real(balance) * (growth - 1)) < 0.005001, terms
            balance += row.interest - row.payment
            assert (row.balance, row.principal) == (balance, row.payment - row.interest) and row.payment >= 0, terms
        paid = [row.payment for row in loan.rows]
        assert (loan.payments, loan.total_paid, loan.last_payment) == (len(paid), sum(paid), paid[-1]), terms
        assert (loan.balance, loan.principal) == (balance, terms["pv"] - balance), terms
        assert loan.interest == sum(paid) + balance - terms["pv"], terms
        figures = labelled(loan)
        assert (f"{paid.count(0)} with nothing paid" in figures["Payments"].remark) == (0 in paid), terms
        if "Owed at the end" in figures and "begin" not in terms:
            assert figures["Owed at the end"].value == balance, terms
        if "extra" in terms:
            plain = tvmcalc.amort(**terms | {"extra": None})
            assert loan.interest_saved == plain.interest - loan.interest, terms
            assert loan.payments_saved == plain.payments - loan.payments, terms


@pytest.mark.slow
def test_apr():
    rng = random.Random(2)
    for _ in range(80):
        terms = {name: value for name, value in random_loan(rng).items() if name not in ("begin", "no_adjust")}
        fee, credit, monthly = money(rng, 0, 90), rng.choice([0, 50]), rng.choice([0, 2])
        loan = tvmcalc.amort(**terms)
        found = tvmcalc.apr(**terms, fee=[fee, f"{monthly}@1.."], credit=credit)
        paid = [row.payment + monthly for row in loan.rows]
        paid[-1] += loan.balance
        times = [time for time, amount in enumerate(paid, 1) if amount]
        assert (found.amount_financed, found.total_of_payments) == (terms["pv"] - fee + credit, sum(paid)), terms
        assert found.finance_charge == loan.interest + fee - credit + monthly * len(paid), terms
        assert labelled(found)["Total of payments"].remark.startswith(f"{len(times)} payment"), terms
        growth = (1 + real(found.apr_eu) / 100) ** (real(1) / terms["py"])
        assert close(sum(real(paid[time - 1]) / growth**time for time in times), found.amount_financed, 27), terms
        if len(times) > 1:
            assert abs(real(found.apr_us) - 100 * terms["py"] * (growth - 1)) < 1e-27, terms
            assert found.first_period == times[0], terms


def test_balance():
    rng = random.Random(3)
    for _ in range(100):
        n, pv, after = rng.choice([4, 12, 25]), money(rng, 1000, 9000), rng.randint(0, 4)
        terms = {"pv": pv, "i": rng.choice([0, -1, 19]), "py": rng.choice([1, 12]), "n": n}
        terms |= some(rng, pmt=money(rng, 0, 900), fv=300, missed="2", last=77)
        found = tvmcalc.balance(**terms, after=after)
        growth = 1 + real(terms["i"]) / 100 / terms["py"]
        due = [*[real(found.pmt)] * (n - 1), real(terms.get("last", found.pmt))]
        values = [payment * growth ** (after - number) for number, payment in enumerate(due, 1)]
        arrears = values[1] if "missed" in terms and after >= 2 else 0
        back = real(pv) * growth**after - sum(values[:after]) + arrears
        forward = sum(values[after:]) + terms.get("fv", 0) * growth ** (after - n) + arrears
        assert abs(real(found.retrospective) - back) < 1e-22 and abs(real(found.prospective) - forward) < 1e-22, terms
        assert bool(found.notes) == (abs(back - forward) > 0.01), terms


@pytest.mark.slow
def test_savings():
    rng = random.Random(4)
    for _ in range(150):
        terms = {"pv": money(rng, 500, 900), "i": rng.choice([9, 19]), "py": rng.choice([1, 4]), "fv": 1500}
        terms |= {"pmt": rng.choice([0, 5, 130]), **some(rng, n=rng.choice([6, Decimal("2.5")]), begin=True)}
        plan = tvmcalc.savings(**terms)
        paid = [row.payment for row in plan.rows]
        assert (plan.payments, plan.total_paid, plan.last_payment) == (len(paid), sum(paid), paid[-1]), terms
        assert plan.balance == terms["pv"] + plan.total_paid + plan.interest and min(paid) >= 0, terms
        growth, end = 1 + real(terms["i"]) / 100 / terms["py"], real(terms.get("n", len(paid)))
        times = [min(number + ("begin" not in terms), end) for number in range(len(paid))]
        flows = [(terms["pv"], 0), *zip(paid, times, strict=True)]
        worth = sum(real(amount) * growth ** (end - time) for amount, time in flows)
        assert abs(real(plan.balance) - worth) < 0.02 * len(paid), terms
        said = " ".join(plan.notes)
        assert (f"ends {abs(plan.balance - 1500):,}" in said) == (plan.balance != 1500), terms
        assert ("smaller deposit" in said) == (0 < paid[-1] < paid[0] and "n" in terms), terms
        assert ("Deposits" in labelled(plan)) == any(paid), terms


@pytest.mark.parametrize(
    ("line", "says", "never"),
    [
        ("savings --pv 100 --i 7 --n 3 --pmt 10 --to 2", "Balance after deposit 2", "Final"),
        ("savings --pv 100 --i 7 --fv 200 --pmt 1", "interest alone passes the goal", "short"),
        ("savings --i 7 --n 2.5 --pmt 100", "Last deposit", "nothing paid"),
        ("savings --i 7 --n 3 --pmt 100 --hold 2 --by year", "interest of the hold", "warning"),
        ("savings --i 7 --n 3 --pmt 100 --fv 321.491 --round none", "321.49", "goal"),
        ("amort --pv 1000 --i 7 --n 3 --pmt 10 --fv 2000", "1,192.89 is owed at the end", "Owed at the end"),
        ("amort --pv 1000 --i 7 --py 12 --n 12 --pmt 90 --extra 5000@5", "Last payment", "fall short"),
        ("amort --pv 1000 --i 7 --py 26 --n 3", "about 1 month", "note"),
        ("amort --pv 1000 --i 7 --n 3 --extra 9 --to 2", "over the whole loan", "note"),
        ("amort --pv 1000 --i 7 --py 26 --n 9 --round none --no-adjust", "Principal", "Balance left"),
        ("apr --pv 1000 --i -1 --n 3", "-19.93", "all of them are given"),
        ("balance --pv 1000 --i 7 --n 3 --fv 2000 --after 2", "warning: the payment is negative", "note"),
    ],
)
def test_labels_and_remarks_are_true(tvm, line, says, never):
    run = tvm(f"{line} --format table")
    assert says in run.out + run.err and never not in run.out + run.err
