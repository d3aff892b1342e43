"""Named cash flows."""

import random

import pytest
from oracle import near

import tvmcalc

LISTS = "let mill = [-1000, 300x3, 500@7]; let shop = [-1000 700 300 150]; let held = [-100@2025-01-01, 110@2026-01-01]"
MILL = [(0, -1000), (1, 300), (2, 300), (3, 300), (7, 500)]


def run(tvm, lines):
    return tvm("", f"{LISTS}; {lines}")


def listed(tvm, lines):
    found = run(tvm, lines)
    assert found.code == 0, found.err
    assert [int(row["number"]) for row in found.rows] == list(range(len(found.rows)))
    return [(row.get("date") or float(row["time"]), float(row["amount"])) for row in found.rows]


def value(flows, rate=8):
    return sum(amount / (1 + rate / 100) ** time for time, amount in flows)


@pytest.mark.parametrize(
    ("lines", "flows"),
    [
        ("mill", MILL),
        ("let b=5; [b 2*b, b - 1, mill[-1]x2,]", [(0, 5), (1, 10), (2, 4), (3, 500), (4, 500)]),
        ("[1, [2, 3]]", [(0, 1), (1, 2), (2, 3)]),
        ("py=12; [1@1y, 2]", [(12, 1), (13, 2)]),
        ("py=2; [-9@15 Jan 2027, 5@2027-02-01x2]", [("2027-01-15", -9), ("2027-02-01", 5), ("2027-08-01", 5)]),
        ("shop - mill", [(0, 0), (1, 400), (2, 0), (3, -150), (7, -500)]),
        ("-shop*2/4 + [1@0.5]", [(0, 500), (0.5, 1), (1, -350), (2, -150), (3, -75)]),
        ("held - [5@2026-01-01, 1@2024-06-01]", [("2024-06-01", -1), ("2025-01-01", -100), ("2026-01-01", 105)]),
        ("mill[2] = 450; mill", [*MILL[:2], (2, 450), *MILL[3:]]),
        ("mill[4] = 1; let mill[5] = 2; mill", [*MILL[:4], (7, 1), (8, 2)]),
        ("mill[1] = 9@5; mill", [MILL[0], (5, 9), *MILL[2:]]),
        ("held[2] = 5@2027-01-01; held", [("2025-01-01", -100), ("2026-01-01", 110), ("2027-01-01", 5)]),
        ("let copy = mill; mill[0] = 1; copy", MILL),
        ("mill[0] = 1; undo; mill", MILL),
        ("mill = [1]; undo; redo; mill", [(0, 1)]),
        ("let plan = [1]; plan[1] = 2; plan", [(0, 1), (1, 2)]),
    ],
)
def test_a_list_is_made_changed_and_listed(tvm, lines, flows):
    assert listed(tvm, lines) == flows


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("npv mill 200@9", value([*MILL, (9, 200)])),
        ("npv 1.1 * mill 200", value([*((time, 1.1 * amount) for time, amount in MILL), (8, 200)])),
        ("npv(mill, i=8)", value(MILL)),
        ("npv((2*mill -1*mill))", value(MILL)),
        ("npv(mill + [0 -50], 0, i=0)", 350),
        ("npv mill - mill", 0),
        ("npv [-100, 60@2]", value([(0, -100), (2, 60)])),
        ("npv mill[0] mill[1]x3 mill[4]@7", value(MILL)),
        ("npv 2*shop - shop --start 1", value(enumerate([0, -1000, 700, 300, 150]))),
        ("irr held", 10),
        ("sum(mill[k], k=0..4)", 400),
        ("x where npv(x*mill) = 100", 100 / value(MILL)),
    ],
)
def test_a_list_stands_among_flows_and_its_items_among_numbers(tvm, line, expected):
    found = run(tvm, f"i=8; {line}")
    assert float(found.out) == pytest.approx(expected) and "warning" not in found.err


def test_a_shell_may_cut_a_list_into_arguments(tvm):
    assert tvm("let a = [-100, 0 121] ';' a[1] = 11 ';' irr a - [0, 11]").out == "10\n"


def test_the_value_of_a_sum_is_the_sum_of_the_values(tvm):
    choose = random.Random(3)
    for _ in range(10):
        one, other = ([(choose.randrange(12) / 2, choose.randint(-99, 99)) for _ in range(5)] for _ in range(2))
        a, b = (" ".join(f"{amount}@{time}" for time, amount in flows) for flows in (one, other))
        found = tvm("", f"let a = [{a}]; let b = [{b}]; npv 3*a - b/2 --i 8")
        assert float(found.out) == near(3 * value(one) - value(other) / 2, 1e-11)


def test_store_keeps_what_was_counted(tvm):
    with open("export.csv", "w") as file:
        file.write("date,amount\n2025-01-01,-1000\n")
    stored = tvm("", "irr --file export.csv 1100@2026-01-01 --store Kept --output out.txt; kept")
    assert [(row["date"], row["amount"]) for row in stored.rows] == [("2025-01-01", "-1000"), ("2026-01-01", "1100")]
    assert listed(tvm, "npv -9 5x2 --start 1 --i 5 --store s --output a.txt; s") == [(1, -9), (2, 5), (3, 5)]
    assert "unknown name" in run(tvm, "irr -1 2 --store s; undo; s").err
    assert "unknown name" in tvm("--keep-going", "irr 1 2 --store s\ns").err
    with pytest.raises(tvmcalc.BadInput, match="store"):
        tvmcalc.irr([-1, 2], store="s")


def test_a_list_is_shown_replaced_and_cleared_like_a_variable(tvm):
    shown = run(tvm, "let shop=5; let n2=1; let n2=[1]; clear mill; show --json").lines[0]
    assert (shown["held"], shown["shop"], shown["n2"]) == ("2 dated flows", 5, "1 flow") and "mill" not in shown


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("pv=mill", "mill is a list of cash flows"),
        ("pv=[1, 2]", "a list cannot stand for a number"),
        ("mill[5]", "numbered 0 to 4."),
        ("mill[-6]", "no flow number -6"),
        ("mill[1.5]", "no flow number 1.5"),
        ("mill[6] = 1", "mill[5] adds one"),
        ("mil[0] = 1", "Did you mean mill?"),
        ("pv[0]", "pv is not a list"),
        ("held[2] = 1", "needs a date"),
        ("held[1] = 1@3", "dates are mixed with times"),
        ("held + mill", "dates are mixed with times"),
        ("[1@2027-01-01, 2]", "dates are mixed with times"),
        ("mill + 5", "a number is added"),
        ("mill*shop", "only by a number"),
        ("1/mill", "only by a number"),
        ("irr mill@3", "takes no @"),
        ("[]", "a flow is missing"),
        ("[1,,2]", "a flow is missing"),
        ("[1, 2", "Add a ]."),
        ("[1x1000001]", "limit of 1,000,000"),
        ("[" * 300 + "1" + "]" * 300, "nested"),
        ("irr -1 2 --store pv", "own word"),
        ("irr -1 2 --store 2a", "cannot name"),
        ("irr --by a --store s", "--by makes several"),
        ("irr(-1, 2, store=s)", "a line of its own"),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_wrong_is_named(tvm, line, says):
    found = run(tvm, line)
    assert found.code == 2 and says in found.err


@pytest.mark.parametrize(
    ("line", "says"),
    [("npv shop -mill", "put a space"), ("npv 7% mill", "7% is read as a flow"), ("[-14,500 8,250]", "type 14500")],
)
def test_a_second_reading_gets_a_warning(tvm, line, says):
    assert says in run(tvm, f"i=8; {line}").err


def test_a_formula_takes_a_list_that_has_no_times(tvm):
    assert float(run(tvm, "=NPV(8%, shop)").out) == near(value(enumerate([-1000, 700, 300, 150], 1)))
    assert "mill has times or dates" in run(tvm, "=IRR(mill)").err


@pytest.mark.parametrize(("py", "is_said"), [(12, True), (1, False)])
def test_a_listing_says_which_py_turned_years_into_periods(tvm, py, is_said):
    assert ("periods at py=12" in tvm([f"py={py}; let mill=[-1000 600@2y]; mill"]).err) == is_said


def test_a_suffix_that_is_a_list_s_name_gets_a_warning(tvm):
    assert "type 2*m" in tvm(["let m=[-100 60 60]; npv 2m i=5"]).err


def test_repeated_flows_for_one_item_are_not_offered_as_a_product(tvm):
    assert "try:" not in tvm.error(["let m=[-100 60]; m[2]=60x2"])


def test_a_project_pays_back_at_its_own_yield(tvm):
    assert tvm(["let m=[-1000 600 600]; cashflow m i=irr(m)", "--json"]).lines[-1]["discounted_payback"] == 2


@pytest.mark.parametrize(
    ("flows", "warns"),
    [("-1000 0.5 [300,400] 200", False), ("-1,000,000 [300000,900000]", False), ("-1000 [300,400] 5%", True)],
)
def test_flows_beside_a_list_are_judged_with_all_the_others(tvm, flows, warns):
    assert bool(tvm.json(f"irr {flows}")["warnings"]) == warns


def test_flows_in_months_and_in_periods_are_added_where_they_fall_together(tvm):
    assert "1 flow" in tvm(["py=12; let x=[5@1y] + [7@12]; show", "--format", "table"]).out
