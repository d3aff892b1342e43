import pytest
from oracle import near


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[(text, 200_000) for text in ("200000", "200,000", "200_000", "2e5", "200k", "0.2m", "$200,000", "2,00,000")],
        ("$1,200.50", 1200.5),
        ("1.234,56", 1234.56),
        ("1.234.567", 1_234_567),
        ("6,5", 6.5),
        ("−5", -5),
        ("-$5", -5),
        (".5 + 5.", 5.5),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-1", 0.5),
        ("8/4/2 - 1 - 1", -1),
        ("1/3*3", 1),
        ("sqrt(2)^2 - 2", 0),
        ("350k*(1-20%)", 280_000),
        ("1000*5% + 3", 53),
        ("max(1,200) + MIN(3, 2)", 202),
        ("round(6*7/1200, 2)", 0.04),
        ("round(-2.5)", -3),
        ("ln(exp(2)) + abs(-1)", 3),
        ("ä(2, i=25) + v(1, i=25%)", 2.6),
        ("a(inf, i=5) + Ia(inf, i=5)", 440),
    ],
)
def test_values(tvm, text, value):
    assert tvm(["eval", text, "--json"]).lines[0]["value"] == near(value)


@pytest.mark.parametrize(
    ("line", "rate"),
    [
        ("i=6.5%", 6.5),
        ("i=4,125", 4.125),
        ("i=(1+5%)^2-1", 10.25),
        ("i=6; i=i+1%", 7),
        ("i=6; i=i+1", 7),
        ("i=5; i=(1+i%)^2-1", 10.25),
        ("let r=3%; i=r*2", 6),
        ("let r=3; i=r*2", 6),
        ("i=100/a(inf, i=5%)", 5),
    ],
)
def test_rates(tvm, line, rate):
    assert tvm.json("", f"{line}; show")["i"] == near(rate)


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("i=6.5+0.25%", "percent is added"),
        ("i=6.5+2*0.25%", "percent is added"),
        ("pv=350k-20%", "350k*(1"),
        ("pv=00000", "shell"),
        ("pv=,200", "shell"),
        ("pv=00k", "shell"),
        ("n=360m", "360mo"),
        ("pv=30y", "not a length"),
        ("pv=1,2,3", "cannot read the number"),
        ("pv=2x", "2*x"),
        ("pv= n=3", "pv has no value"),
        ("pvv=3", "try: pv=3"),
        ("py=montly", "try: py=monthly"),
        ("timing=start", "end, begin or continuous"),
        ("1/0", "division by zero"),
        ("sqrt(-1)", "does not exist"),
        ("(1+2", "never closed"),
        ("log(2)", "Did you mean ln?"),
        ("a(10)", "i is not set"),
        ("1 2", "unexpected '2'"),
        ("__import__('os')", "expected a number"),
        ("let pv=3", "own word"),
    ],
)
def test_refusals_name_the_cause(tvm, line, says):
    assert says in tvm.error("", line)


def test_the_error_points_at_the_text(tvm):
    assert "  n=10 i=5 pv=2*oops\n" + " " * 16 + "^^^^\n" in tvm.error("n=10 i=5 pv=2*oops")


@pytest.mark.parametrize(
    ("equation", "roots"),
    [
        ("1000 = 4*x + 200", [200]),
        ("121 = 100/v(2, i=x)", [10]),
        ("100*1.1^x = 133.1", [3]),
        ("a(x, i=25) = 1.44", [2]),
        ("100 + 132*v(2, i=x) = 230*v(1, i=x)", [10, 20]),
        ("(x - 1.2345)^2 = 0", [1.2345]),
    ],
)
def test_equations(tvm, equation, roots):
    answer = tvm.json(f"eval '{equation}'")
    assert answer["roots"] == near(roots) and answer["x"] == near(roots[0])
    assert any("searched from" in note for note in answer["notes"]) == (roots != [200])


@pytest.mark.parametrize("equation", ["x^2 = -1", "x - x = 1", "a(x, i=5) = 21", "1/x = 0"])
def test_equations_without_a_root(tvm, equation):
    assert "x" in tvm.error(["eval", equation], code=1)
