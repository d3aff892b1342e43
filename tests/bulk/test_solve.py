import random
from decimal import Decimal

import numpy as np
import oracle
import pytest

from tvmcalc.bulk.solve import solve_rows
from tvmcalc.core.annuities.problem import TARGETS, Problem
from tvmcalc.core.annuities.solve import solve
from tvmcalc.core.errors import TvmError

pytestmark = pytest.mark.usefixtures("precision")


def as_arrays(problems, dtype):
    return Problem._make(
        np.array(column) if isinstance(column[0], str) else np.array([str(value) for value in column], dtype)
        for column in zip(*problems, strict=True)
    )


def awkward(rng, target):
    """Any signs, fractional and long terms, and amounts that nearly cancel."""
    case = oracle.random_problem(rng, target if target in ("g", "q") else None, ("0", "1e-4", "-30", "3", "12", "250"))
    case = case._replace(
        n=case.n * rng.choice([1, 1, 9]), fv=case.fv * rng.choice([1, -1]), q=case.q * rng.choice([1, -1])
    )
    case = case._replace(i=min(case.i, Decimal(90)) if case.quote == "discount" else case.i)
    case = oracle.balanced(case)
    pv = round(case.pv, 2) if abs(case.pv) < 10**30 else case.pv
    return case._replace(
        pv=pv * rng.choice([1, 1, 1, -1, Decimal("0.3")]), n=case.n + rng.choice([0, 0, 0, Decimal("0.5")])
    )


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.slow
def test_every_answer_given_agrees_with_the_decimal_solver(target):
    rng = random.Random(target)
    problems = [awkward(rng, target) for _ in range(250)]
    found = [
        solve_rows(as_arrays(problems, dtype), target, len(problems), dtype) for dtype in (np.float64, np.longdouble)
    ]
    for row, case in enumerate(problems):
        given = [(values[row], others[row]) for values, others in found if not np.isnan(values[row])]
        try:
            roots = solve(case, target) if given else None
        except TvmError as error:
            pytest.fail(f"{given} for {case}, which has no answer: {error}")
        for value, other in given:
            assert value == oracle.near(float(roots.answer), 1e-12), case
            assert sorted({value, other} if other == other else {value}) == oracle.near(
                [*map(float, roots.all)], 1e-12
            ), case


@pytest.mark.parametrize("target", TARGETS)
def test_most_ordinary_rows_of_every_kind_stay_in_doubles(target):
    rng = random.Random(target)
    stream = target if target in ("g", "q") else None
    problems = [oracle.random_problem(rng, stream, ("5", "8.5", "12")) for _ in range(300)]
    problems = [oracle.balanced(case._replace(fv=case.fv + 5000, defer=case.defer + 3)) for case in problems]
    values = solve_rows(as_arrays(problems, np.float64), target, len(problems)).value
    assert np.isnan(values).mean() < (0.4 if target in ("q", "fv") else 0.1)  # q and fv are small differences here
