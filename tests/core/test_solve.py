import random
from decimal import Decimal

import mpmath
import oracle
import pytest
from oracle import close, real

from tvmcalc.core.annuities.problem import TARGETS, Problem
from tvmcalc.core.annuities.solve import endings, solve
from tvmcalc.core.annuities.stream import payments_value
from tvmcalc.core.errors import BadInput, NoAnswer

pytestmark = pytest.mark.usefixtures("precision")


def problem(**values):
    values.setdefault("cy", values.get("py", 1))
    return Problem(**{name: value if name in ("timing", "quote") else Decimal(value) for name, value in values.items()})


@pytest.mark.slow
def test_closed_forms_equal_direct_sums():
    rng = random.Random(1)
    for _ in range(400):
        case = oracle.random_problem(rng, rates=("0", "1e-30", "1e-7", "-50", "2.5", "5", "90"))
        assert close(payments_value(case, case.force()), oracle.payments_value(case), 45), case


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.slow
def test_solving_returns_the_value_that_the_problem_was_built_from(target):
    rng = random.Random(target)
    for _ in range(120):
        case = oracle.balanced(oracle.random_problem(rng, target if target in ("g", "q") else None))
        if target == "defer" and not case.i:
            continue
        roots = solve(case, target)
        assert any(close(root, getattr(case, target), 18) for root in roots.all), (case, roots)


@pytest.mark.slow
def test_every_rate_of_a_whole_term_is_a_root_of_its_polynomial_and_none_is_missed():
    rng, counts = random.Random(2), set()
    for _ in range(150):
        n, (pv, pmt, q, fv) = rng.randint(2, 7), (rng.randint(-300, 300) or 1 for _ in range(4))
        flows = [pv, *(pmt + q * index for index in range(n))]
        flows[-1] += fv
        roots = mpmath.polyroots(flows[::-1], maxsteps=300, extraprec=200, asc=True)
        expected = sorted(100 * (root.real - 1) for root in roots if abs(root.imag) < 1e-40 and root.real > 1e-40)
        try:
            found = solve(problem(n=n, pv=pv, pmt=pmt, q=q, fv=fv), "i").all
        except NoAnswer:
            found = ()
        assert len(found) == len(expected) and all(map(close, found, expected)), flows
        counts.add(len(found))
    assert counts >= {0, 1, 2}


def test_the_root_nearest_zero_is_the_answer_unless_there_is_a_guess():
    case = problem(n=2, pv=-100, pmt=230, fv=-362)
    assert solve(case, "i") == (10, (10, 20), 0)
    assert solve(case, "i", Decimal(18)).answer == 20


def test_a_tie_goes_to_the_higher_rate():
    assert solve(problem(n=2, pv=-100, pmt=250, fv=-350), "i")[:2] == (100, (-50, 100))


def test_a_root_that_only_touches_zero_is_found_once():
    assert [round(root, 12) for root in solve(problem(n=2, pv=-100, pmt=220, fv=-341), "i").all] == [10]


def test_huge_and_tiny_rates():
    assert close(solve(problem(n=1, pv=-1, fv="1e78"), "i").answer, "1e80")
    assert close(solve(problem(n=1, pv=-1, fv="1.00000000000000000001"), "i").answer * 10**18, 1)


@pytest.mark.parametrize("n", [3000, "1e6", "1e12"])
def test_an_interest_only_loan_loses_no_digits(n):
    assert close(solve(problem(n=n, i=10, pv=100, pmt=-10), "fv").answer, -100)


@pytest.mark.parametrize(
    ("values", "expected"),
    [({"g": 3}, -5000), ({"q": 100, "timing": "begin"}, -44_100), ({"defer": 2}, -2000 / real("1.05") ** 2)],
)
def test_perpetuities(values, expected):
    case = problem(n="inf", i=5, pmt=100, **values)
    assert close(solve(case, "pv").answer, expected)
    assert close(solve(case._replace(pv=oracle.decimal(real(expected))), "i").answer, 5)


def test_both_endings_of_a_fractional_term_repay_the_loan():
    case = problem(i=5, pv=10_000, pmt=-1000)
    ending = endings(case._replace(n=solve(case, "n").answer))
    owed = 10_000 * real("1.05") ** 14 - sum(1000 * real("1.05") ** index for index in range(14))
    assert ending.payments == 15
    assert close(ending.balloon, -1000 - owed) and close(ending.drop, -owed * real("1.05"))


@pytest.mark.parametrize(
    ("values", "target", "error", "says"),
    [
        ({"i": 6, "pv": 2000, "pmt": 150}, "n", NoAnswer, "Try pmt=-150"),
        ({"i": 6, "py": 12, "pv": 200_000, "pmt": -900}, "n", NoAnswer, "interest of 1,000.00"),
        ({"n": "inf", "i": 3, "g": 3, "pmt": 1}, "pv", NoAnswer, "diverges"),
        ({"i": 10, "pv": 100, "pmt": -10, "fv": -100}, "n", NoAnswer, "every n fits"),
        ({"n": 2, "pv": 100, "pmt": -1, "fv": 100}, "i", NoAnswer, "no rate"),
        ({"n": 5, "i": 5, "pmt": 1, "g": 2, "q": 1}, "pv", BadInput, "not both"),
        ({"n": 5, "i": -100, "pmt": 1}, "pv", BadInput, "above -100"),
        ({"n": 5, "i": 5, "pmt": 1, "defer": -2}, "pv", BadInput, "before time 0"),
        ({"n": "1e6", "i": 5, "pv": 1}, "fv", BadInput, "1e300"),
    ],
)
def test_no_answer_comes_with_its_reason(values, target, error, says):
    with pytest.raises(error) as caught:
        solve(problem(**values), target)
    assert says in str(caught.value)
