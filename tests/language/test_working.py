"""The working that `eval --explain` shows."""

import shlex


def working(tvm, line, options=""):
    return tvm.json(f"eval {shlex.quote(line)} {options} --explain")["explanation"]


def test_an_equation_shows_its_names_its_factors_and_both_sides(tvm):
    a = sum(1.005**-k for k in range(1, 11))
    assert working(tvm, "1000 = x*a(10)", "--i 6 --py 12") == [
        "Names:",
        f"  x = {1000 / a:.10g}, solved",
        "  i = 6 % a year, from the registers",
        "Factors and functions:",
        f"  a(10) = {a:.10g}, at 0.5 % a period",
        "Both sides:",
        "  1000 = x*a(10)",
        "    1000 = 1000",
    ]


def test_a_system_shows_its_other_solutions_and_the_value(tvm):
    lines = working(tvm, "2*j where 100 - 230*v(1, i=j) + 132*v(2, i=j) = 0")
    assert "  j = 10 %, solved" in lines and f"  v(1, i=j) = {1 / 1.1:.10g}, at 10 % a period" in lines
    assert lines[-4:] == ["Other solutions:", "  j = 20 %", "Value:", "  2*j = 20 %"]


def test_each_name_has_its_unit(tvm):
    lines = tvm.json("", "let r=5%; let term=2y; py=12\neval r*term + fv --explain")["explanation"]
    assert lines[1:4] == ["  r = 0.05 (that is 5 %)", "  term = 24 periods", "  fv = 0, since it is not set"]


def test_a_sum_is_one_line_and_a_law_is_named(tvm):
    lines = working(tvm, "sum(v(k), k=1..2)", "--spot 25,25")
    assert lines[:4] == [
        "Growth law:",
        "  spot rates",
        "Factors and functions:",
        "  sum(v(k), k=1..2) = 1.44, under the growth law",
    ]


def test_sides_that_are_compared_as_fractions_are_shown_with_their_units(tvm):
    assert "    8 % = 0.08 (that is 8 %)" in working(tvm, "irr(-100, x) = 8%")


def test_a_branch_that_is_not_taken_is_not_worked_out(tvm):
    assert working(tvm, "if(1 < 2, 5, ln(0) + missing)")[-1].endswith(" = 5")


def test_explain_passes_over_what_has_no_working(tvm):
    run = tvm("", "i=25\n100*v(1)\n1+2\nans\n=1+2\nexplain")
    assert run.code == 0 and "100*v(1) = 80" in run.out
    assert "explanation" not in tvm.json("eval 1+2 --explain")
