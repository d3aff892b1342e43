"""An unknown is found wherever a command reads an expression."""

import pytest

# The rate is 0, so each call is a plain sum. An x that went unseen there made the equation pass for linear.
SUMS = [
    ("npv(0, (x^2)x1k, i=0) + x = 4002", 2),
    ("npv(0, (x^2)x1e1, i=0) + x = 42", 2),
    ("npv(0, (x^2)@1x1_0, i=0) + x = 42", 2),
    ('npv("10 3*x^2", i=0) + x = 24', 2),
    ('npv("1,000*x^2", i=0) + x = 4002', 2),
    ('lump(pv="1,000*x^2", i=0, n=1).fv + x = 4002', 2),
    ('amort(n=2, i=0, pv=100k, extra="1,000*x^2@1").rows.0.balance - x = 45998', 2),
    ("sweep(fv, i=0, n=1..2, pmt=0, pv=-x^2..0:100).rows.0.fv + x = 6", 2),
]


@pytest.mark.parametrize(("equation", "root"), SUMS)
@pytest.mark.slow
def test_an_equation_is_not_taken_for_linear(tvm, equation, root):
    answer = tvm.json(stdin=f"x where {equation} and 1 < x < 3\n")
    assert float(answer["value"]) == pytest.approx(root)


@pytest.mark.slow
def test_an_equation_in_x_has_both_roots(tvm):
    answer = tvm.json(stdin="npv(0, (x^2)x1k, i=0) + x = 4002\n")
    assert [float(root) for root in answer["roots"]] == pytest.approx([-2.001, 2])


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("x where npv(0, (sqrt(x))x1k, i=0) + x = 2004", 4),
        ('x where npv("10 3*abs(x)", i=0) - x = 14 and x < 0', -1),
        ('x where lump(pv="1,000*max(x,3)", i=0, n=1).fv + x = 5005', 5),
        ("x where npv(-500@2027-01-01, x@todayx2, i=0) = 0", 250),
        ("k1x2 where lump(pv=k1x2, i=0, n=1).fv = 7", 7),
        ("x where npv(-500@15-Jan-2027, x@15-Jan-2028, i=0) = 0", 500),
    ],
)
@pytest.mark.slow
def test_unknowns_are_told_from_repeats_commas_and_dates(tvm, line, value):
    assert float(tvm.json(stdin=f"{line}\n")["value"]) == pytest.approx(value)


def test_a_call_offers_no_file(tvm):
    assert "hint: Type flows.\n" in tvm.error("eval 'npv(i=5)'")
    assert tvm("eval 'payoff(pv=100, i=5, loan-date=2027-01-01, on=2027-02-01)'").err.endswith("type them\n")


def test_the_start_of_a_range_sees_the_index_of_a_sum(tvm):
    line = "let k=1; sum(sweep(fv, i=0, n=1, pv=k..9).rows.0.pv, k=2..3)\n"
    assert tvm.json(stdin=line)["value"] == 5
