"""`plan`, against its flows summed one by one in mpmath."""

import pickle
import random
from collections import Counter
from fractions import Fraction
from math import ceil

import pytest
from mpmath import expm1, mpf
from oracle import close, near, real

import tvmcalc

PENSION = "i=6 py=12 n=30y solve pmt then n=25y pmt=4000"


def flows_of(phases, inflation):
    """Each flow as its phase, its time in years, its amount in the money of its day, and its discount factor."""
    years, discount = mpf(0), mpf(1)
    for place, phase in enumerate(phases):
        py, cy, n = phase["py"], phase["cy"], phase["n"]
        growth = (1 + real(phase["i"]) / 100 / cy) ** (mpf(cy) / py)
        length = phase["defer"] + n + phase["hold"]
        own = [("pv", 0, real(phase["pv"])), ("fv", length, real(phase["fv"]))]
        for index in range(n):
            step = index // phase["every"]
            amount = real(phase["pmt"]) * (1 + real(phase["g"]) / 100) ** step + real(phase["q"]) * step
            own.append(("pmt", phase["defer"] + index + (phase["timing"] == "end"), amount))
        for name, time, amount in own:
            when = years + mpf(time) / py
            prices = (1 + mpf(inflation) / 100) ** when if name in phase["real"] else 1
            yield place, name, when, amount * prices, discount / growth**time
        years += mpf(length) / py
        discount /= growth**length


def random_plan(rng):
    phases = []
    for _ in range(rng.randint(1, 4)):
        grows = rng.choice(["g", "q", "", ""])
        phases.append(
            {
                "n": rng.randint(4, 30),
                "i": rng.choice([0, -1, 3, 7.5]),
                "py": rng.choice([1, 4, 12]),
                "cy": rng.choice([1, 2, 12]),
                "timing": rng.choice(["end", "begin"]),
                "pv": rng.choice([0, -5000, 800]),
                "pmt": rng.choice([-300, -300, 250]),
                "fv": rng.choice([0, 700]),
                "g": 3 if grows == "g" else 0,
                "q": 40 if grows == "q" else 0,
                "every": rng.choice([1, 3]),
                "defer": rng.choice([0, 0, 2]),
                "hold": rng.choice([0, 0, 1]),
                "real": rng.choice([[], [], ["pmt"], ["pv", "fv"], ["pv", "pmt", "fv"]]),
            }
        )
    return phases


def balanced(seed):
    """A plan whose last fv makes its flows sum to 0."""
    phases = random_plan(random.Random(seed))
    phases[-1]["fv"] = 1
    flows = list(flows_of(phases, 3))
    (unit,) = [amount * factor for place, name, _, amount, factor in flows if (place, name) == (len(phases) - 1, "fv")]
    phases[-1]["fv"] = str(1 - sum(amount * factor for *_, amount, factor in flows) / unit)
    return phases


def solving(phases, place, name):
    marked = {key: value for key, value in phases[place].items() if key != name} | {"solve": name}
    return tvmcalc.plan(*phases[:place], marked, *phases[place + 1 :], inflation=3)


@pytest.mark.parametrize("seed", range(25))
def test_every_figure_is_a_direct_sum_of_the_flows(seed):
    phases = balanced(seed)
    report = solving(phases, len(phases) - 1, "fv")
    assert close(report.value, real(phases[-1]["fv"]))
    flows = [flow for flow in flows_of(phases, 3) if flow[:2] != (len(phases) - 1, "fv")]
    ends = [flow for flow in flows_of(phases, 3) if flow[1] == "fv"]
    opening = 0
    for place, row in enumerate(report.phases):
        amounts = [amount for at, _, _, amount, _ in flows if at == place]
        balance = -sum(amount * factor for at, _, _, amount, factor in flows if at <= place) / ends[place][4]
        expected = [-sum(min(a, 0) for a in amounts), sum(max(a, 0) for a in amounts), balance - opening + sum(amounts)]
        assert list(map(float, row[3:])) == pytest.approx([*map(float, expected), float(balance)], rel=1e-12, abs=1e-9)
        opening = balance
    assert close(report.fv, opening) and close(report.fv_today, opening / mpf("1.03") ** ends[-1][2])
    assert [row.year for row in report.rows] == list(range(1, len(report.rows) + 1))
    for key in ("paid", "received", "interest"):
        by_year, by_phase = (float(sum(getattr(row, key) for row in rows)) for rows in (report.rows, report.phases))
        assert by_year == pytest.approx(by_phase, rel=1e-12, abs=1e-9)


@pytest.mark.parametrize("name", ["pv", "pmt", "n", "i", "g", "q", "defer"])
@pytest.mark.parametrize("seed", range(6))
def test_any_register_of_any_phase_is_found_again(name, seed):
    phases = balanced(seed)
    place = seed % len(phases)
    phase = phases[place]
    excluded = {"g": phase["q"], "q": phase["g"], "defer": phase["defer"] == 0 or phase["i"] == 0}
    if excluded.get(name):
        name = "pmt"
    roots = solving(phases, place, name).roots
    assert any(abs(real(root) - phase[name]) < mpf("1e-20") for root in roots)


@pytest.mark.parametrize(
    "line",
    [
        "n=30y i=6.5 py=12 pv=200k solve pmt",
        "i=6.5 py=12 pv=200k pmt=-1500 fv=0 solve n",
        "i=5 pv=1000 pmt=-90 begin solve n",
        "i=7 pv=-10000 fv=20000 solve n",
        "n=2 pv=-100 pmt=230 fv=-362 solve i",
        "n=20 i=5 pv=1000 pmt=-60 solve g",
        "n=inf i=5 pmt=100 g=2 solve pv",
    ],
)
def test_one_phase_is_solve(tvm, line):
    alone, planned = tvm.json(line), tvm.json(f"plan {line}")
    assert planned["value"] == near(alone[alone["solved"]]) and planned["roots"] == near(alone["roots"])
    if alone["pmt"] and alone["total_paid"] and not alone["fv"]:
        assert planned["phases"][0]["paid"] == near(alone["total_paid"])


@pytest.mark.parametrize("cut", [1, 100, 359])
@pytest.mark.parametrize("extra", ["", "real", "begin"])
def test_a_phase_cut_in_two_changes_nothing(tvm, cut, extra):
    start = f"plan i=6 py=12 inflation=2 pv=-9000 pmt=-500 {extra}"
    whole = tvm.json(f"{start} n=360")
    halves = tvm.json(f"{start} n={cut} then n={360 - cut} pmt=-500 {extra}")
    assert halves["fv"] == near(whole["fv"]) and halves["rows"] == [near(row) for row in whole["rows"]]


def test_a_year_holds_the_payments_of_its_own_periods(tvm):
    ends, begins = (tvm(f"plan i=10 n=2 pmt=-100 {timing} --schedule").out for timing in ("end", "begin"))
    assert ends == "year,paid,received,interest,balance\n1,100,0,0,100\n2,100,0,10,210\n"
    assert begins == "year,paid,received,interest,balance\n1,100,0,10,110\n2,100,0,21,231\n"


def test_an_unknown_rate_holds_until_another_is_given(tvm):
    found = tvm.json("plan n=1 pv=-100 solve i then n=1 then n=1 i=50 fv=181.5")
    assert [phase["i"] for phase in found["phases"]] == [10, 10, 50] and not found["notes"]


def test_rates_that_had_to_be_searched_for_say_so(tvm):
    found = tvm.json("plan n=1 pv=-100 fv=230 solve i then n=1 fv=-132")
    assert found["roots"] == [10, 20] and any("search" in note for note in found["notes"])


def test_changing_py_alone_keeps_the_compounding(tvm):
    assert tvm.json("plan i=12 py=12 n=12 pv=-1 then py=1 n=1")["fv"] == near(1.01**24)
    assert tvm.json("plan i=12 py=12 n=12 pv=-1 then py=1 i=12 n=1")["fv"] == near(1.01**12 * 1.12)


@pytest.mark.parametrize(
    "line",
    [
        PENSION,
        f"plan '{PENSION}'",
        "plan --i 6 --py 12 --n 30y --solve pmt then --n 25y --pmt 4000",
        "I=6 py = 12 n=30y pmt? THEN n=25y pmt=4000",
        "'i=6 py=12; plan n=30y cpt pmt then n=25y pmt=4000'",
    ],
)
def test_the_ways_to_type_a_plan(tvm, line):
    annuity = (1 - mpf("1.005") ** -300) / (mpf("1.005") ** 360 - 1)
    assert tvm.json(line)["value"] == near(float(-4000 * annuity))


def test_a_plan_takes_only_the_rate_from_the_registers_and_changes_none(tvm):
    *_, planned, shown = tvm("'n=5 i=10 pv=-999; plan n=1 pv=-100; show' --json").lines
    assert planned["value"] == 110 and (shown["n"], shown["pv"], shown["ans"]) == (5, -999, 110)


def test_the_new_words_give_way_to_variables(tvm):
    script = "let plan=5\nplan*2\nlet inflation=2\ninflation=3 n=1\ninflation\nlet then=110\nirr -100 then\n"
    assert tvm("", script).out.split() == ["10", "3", "10"]
    assert tvm("'then where then*2 = 8'").out == "4\n"


def test_a_balance_that_passes_through_zero_is_a_warning(tvm):
    # 100,000 at 0.5 % a month lasts 26.8 draws of 4,000.
    (warning,) = tvm.json("plan i=6 py=12 pv=-100k pmt=4000 n=5y")["warnings"]
    assert "2 years 3 months" in warning and not tvm.json(PENSION)["warnings"]
    assert "phase 2" in tvm.json("plan i=0 n=2 pmt=-10 then pv=30 n=2 pmt=-20")["warnings"][0]


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("i=6 n=3 solve pmt then n=2 solve n", 2, "one unknown"),
        ("i=6 n=3 solve pmt then pmt=40", 2, "phase 2: it has no term"),
        ("i=6 n=3 pmt=-1 real", 2, "inflation"),
        ("i=6 n=3 pmt=-1 fv=9", 2, "given a value too"),
        ("i=6 n=3 pmt=-1 then nn=2", 2, "phase 2: unknown option"),
        ("i=6 n=inf pmt=-1 then n=2", 2, "never ends"),
        ("i=6 n=3", 2, "no amounts"),
        ("i=0 n=20000 pmt=-1", 2, "limit of 10,000 years"),
        ("i=100 n=400 pv=1 solve pmt", 2, "cancel"),
        ("i=6 n=1 pmt=-1" + " then n=1" * 100, 2, "limit of 100 phases"),
        ("i=6 py=12 pv=-1m pmt=4000 solve n", 1, "never exhaust the pot of 1,000,000.00"),
        ("i=6 py=12 pv=1m pmt=-4000 solve n", 1, "never repay the debt of 1,000,000.00"),
        ("i=6 pmt=-1 solve n then n=2 pmt=-5", 1, "one way"),
        ("i=6 pv=-1m pmt=-1 solve n then n=2 pmt=5", 1, "left over"),
    ],
)
def test_a_plan_that_cannot_be_answered_says_why(tvm, line, code, words):
    assert words in tvm.error(f"plan {line}", code=code)


def test_the_table_says_what_each_phase_does(tvm):
    shown = tvm(f"plan inflation=3 {PENSION} real --plot --format table").out
    assert "25 years at 6%, receive 4,000 a month in today's" in shown and "paid a month" in shown
    assert "in today's money" not in tvm(f"{PENSION} --plot --format table").out
    assert "in today's money" in tvm(f"inflation=3 {PENSION} --plot --format table").out


def test_python_gives_phases_as_mappings():
    report = tvmcalc.plan({"n": 2, "solve": "pmt"}, {"n": 1, "pmt": 231}, i=10)
    assert (report.value, report.phases[0].balance, report.rows[0].balance_today) == (-100, 210, None)
    assert pickle.loads(pickle.dumps(report)) == report
    assert tvmcalc.plan(n=1, i=10, pmt=-100, inflation=5, real=True).fv == 105
    with pytest.raises(tvmcalc.BadInput, match="phase 2: unknown argument 'term'"):
        tvmcalc.plan({"n": 2}, {"term": 1}, i=10)


@pytest.mark.parametrize("words", ["i=i+1", "pv=a(3)"])
def test_no_expression_may_use_the_unknown_rate(tvm, words):
    assert "phase 2: it uses the rate" in tvm.error(f"plan n=10 pmt=-100 solve i then n=5 fv=2000 {words}")
    assert tvm.json("plan n=1 pv=-100 i=9 then n=1 i=i+1")["value"] == near(119.9)


def test_a_second_rate_of_inflation_is_a_warning(tvm):
    found = tvm.json("plan i=0 n=1 pv=-121 inflation=2 then n=1 inflation=10")
    assert found["fv_today"] == 100 and "one rate of inflation" in found["warnings"][0]


def test_endless_payments_have_no_fv_and_no_years(tvm):
    assert "no future value" in tvm.error("plan i=5 n=9 solve pmt then n=inf pmt=10 fv=500")
    assert "endless payments start" in tvm("plan i=5 n=9 solve pmt then n=inf pmt=10 --schedule --format table").out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("i=0 n=3 pmt=-5 defer=2 hold=1", "pay 5 a year for 3 years after a wait of 2 years"),
        ("i=0 n=3 pv=100 pmt=-5", "Final balance -85.00 owed"),
        ("i=21 n=1 pv=-100 inflation=10 real", "In the money of its day 121.00"),
        ("i=0 n=1 fv=100 inflation=10 real=fv solve pmt", "Final balance 110.00 In today's money 100.00"),
    ],
)
def test_the_table_says_what_its_figures_mean(tvm, monkeypatch, line, words):
    monkeypatch.setenv("COLUMNS", "200")
    assert words in " ".join(tvm(f"plan {line} --format table").out.replace("│", " ").split())


def test_timing_carries_on(tvm):
    assert tvm.json("plan i=10 n=1 pmt=-100 begin then n=1 pmt=-100")["value"] == 231


def test_the_balance_can_pass_through_zero_in_the_first_period_of_a_year(tvm):
    assert tvm.json("plan i=0 py=12 pv=-1250 pmt=100 n=24")["warnings"][0].endswith("after 1 year 1 month")


def test_an_unknown_rate_is_found_where_the_phases_compound_it_differently(tvm):
    rate = mpf(tvm.json("n=4 pv=-100 i? then n=inf pmt=9 cy=cont")["value"]) / 100
    assert abs(100 * (1 + rate) ** 4 - 9 / expm1(rate)) < 1e-10
    rate = mpf(tvm.json("n=2 pv=-100 i? then n=2 quote=discount pv=300 fv=-150")["value"]) / 100
    assert abs(100 * (1 + rate) ** 2 - 300 + 150 * (1 - rate) ** 2) < 1e-10


def test_two_rates_that_are_close_together_are_both_found(tvm):
    # 10,000 × (u − 1.054)(u − 1.056) for the growth u of a year.
    assert tvm.json("n=1 pv=10000 i? then n=1 pv=-21100 fv=11130.24")["roots"] == [near(5.4), near(5.6)]


def test_the_years_of_a_wait_hold_no_payments(tvm):
    rows = tvm.json("plan i=10 n=2 pmt=-100 defer=2")["rows"]
    assert [(row["paid"], row["balance"]) for row in rows] == [(0, 0), (0, 0), (100, 100), (100, 210)]


def test_inflation_that_changes_no_answer_is_pointed_out(tvm):
    (warning,) = tvm.json("i=4 pv=-500 pmt=30 inflation=2 solve n")["warnings"]
    assert "add the word real" in warning
    goal = tvm.json("i=4 n=9 fv=500 inflation=2 solve pmt")
    assert "real=fv" in goal["notes"][0] and not goal["warnings"]
    for quiet in ("i=4 pv=-500 pmt=30 inflation=2 real solve n", "i=4 n=9 pmt=-30 inflation=2"):
        assert not tvm.json(quiet)["notes"]


@pytest.mark.parametrize(("before", "level"), [("py=12", "warning"), ("py=12 i=4", "note")])
def test_a_plan_says_that_it_does_not_take_py_from_the_registers(tvm, before, level):
    assert tvm([f"{before}; plan i=6 n=3y pmt=-500"]).err.startswith(f"{level}: the plan pays once a year")
    assert not tvm([f"{before}; plan i=6 n=3y pmt=-500 py=1"]).err


@pytest.mark.parametrize(("n", "is_said"), [(2.5, True), (3, False)])
def test_a_phase_that_ends_within_a_period_says_how_its_interest_is_counted(tvm, n, is_said):
    assert ("ends within a period" in tvm(f"plan i=6 pv=-100k n={n} pmt=-6000 --format table").out) == is_said


@pytest.mark.parametrize("py", [2, 4, 12])
@pytest.mark.parametrize("months", range(1, 12))
def test_a_phase_that_starts_within_a_year_has_each_payment_in_its_own_year(months, py):
    found = tvmcalc.plan({"n": months, "py": 12, "pv": -1}, {"n": "10y", "py": py, "pmt": -1}, i=0)
    paid = Counter(ceil(Fraction(months, 12) + Fraction(number, py)) for number in range(1, 10 * py + 1))
    paid[1] += 1
    assert [(row.year, row.paid) for row in found.rows] == [(year, paid[year]) for year in range(1, 12)]


def test_saying_the_same_py_again_changes_nothing(tvm):
    found = tvm.json("plan i=6 n=5 pv=-1000 then py=1 n=5 then i=6 py=12 n=10y")
    assert found["value"] == pytest.approx(1000 * 1.06**10 * 1.005**120)


def test_an_unknown_step_gets_no_warning_on_a_value_that_nobody_typed(tvm):
    assert not tvm.json("plan i=5 n=10 pmt=-1000 solve q then n=10 pmt=3000")["notes"]


def test_a_line_without_the_word_plan_may_end_in_real(tvm):
    found = tvm.json("i=5 n=2 pmt=-100 inflation=2 real")
    assert found["fv"] == near(102 * 1.05 + 100 * 1.02**2)


@pytest.mark.parametrize("line", ["real where real=5-inflation and inflation=2", "real where inflation=2 and 3 = real"])
def test_real_and_inflation_may_be_unknowns(tvm, line):
    assert tvm.json(f"'{line}'")["value"] == 3


@pytest.mark.parametrize(("first", "last_year"), [("", 1.01**12), ("cy=1", 1.12)])
def test_a_new_rate_drops_a_compounding_that_was_never_typed(tvm, first, last_year):
    found = tvm.json(f"plan i=12 {first} pv=-1000 n=1 then py=12 n=12 then i=12 n=12")
    assert found["value"] == pytest.approx(1000 * 1.12**2 * last_year)


@pytest.mark.parametrize(
    ("terms", "when"),
    [
        ("pv=-1000", "after 3 years"),
        ("pv=-1000 begin", "after 2 years"),
        ("pv=-1000 defer=0.5", "after 3 years 6 months"),
        ("pv=-100 begin", "at the start"),
    ],
)
def test_the_balance_passes_through_0_with_the_draw_that_takes_it_there(tvm, terms, when):
    assert tvm.json(f"plan i=0 n=5 pmt=400 {terms}")["warnings"][0].endswith(when)


def test_a_rate_of_discount_for_two_years_is_found(tvm):
    # Each period of two years is discounted by 20 %.
    fv = 1000 / 0.8**2 - 100 / 0.8 - 100
    assert tvm.json(f"plan n=2 pv=-1000 pmt=100 fv={fv} quote=discount py=0.5 solve i")["value"] == pytest.approx(10)


@pytest.mark.parametrize("timing", ["end", "begin"])
@pytest.mark.parametrize("pv", [700, 1000, 1300, 1600])
def test_a_wait_that_is_solved_puts_each_payment_in_the_year_that_a_typed_one_does(timing, pv):
    first = {"n": 3, "pmt": -100, "pv": pv, "real": "pmt", "timing": timing}
    last = {"n": 1, "pmt": 50, "real": "all"}
    typed = tvmcalc.plan(first | {"defer": 2}, last, i=6, inflation=3)
    solved = tvmcalc.plan(first | {"solve": "defer"}, last | {"fv": typed.value}, i=6, inflation=3)
    assert [float(row.paid) for row in solved.rows] == pytest.approx([float(row.paid) for row in typed.rows])


def test_a_term_is_found_where_real_draws_shrink_past_0_within_a_year(tvm):
    left = 1000 - sum(draw * 1.03 ** (month / 12) for month, draw in enumerate([100, 80, 60], 1))
    found = tvm.json(f"plan inflation=3 i=0 py=12 pv=-1000 pmt=100 q=-20 real=pmt solve n fv={left}")
    assert found["value"] == pytest.approx(3)


@pytest.mark.parametrize("name", ["i", "g"])
def test_endless_payments_that_grow_almost_as_fast_as_money(name):
    rate = mpf("1.0525")
    ratio = mpf("1.03") / rate
    pot = 100 * (ratio + ratio**2 + ratio**3) / (1 - mpf("1.06") * ratio**3)
    given = {"i": 5.25, "g": 6}
    expected = given.pop(name)
    found = tvmcalc.plan(
        {"n": "inf", "pv": float(-pot), "pmt": 100, "every": 3, "real": "pmt", "solve": name} | given, inflation=3
    )
    assert float(found.value) == pytest.approx(expected)


@pytest.mark.parametrize(
    "phases", ["pv=-100 n=1 fv=230 solve i then n=1 fv=-132", "pv=-100 n=2 pmt=230 q=-362 solve i then n=1"]
)
def test_both_rates_of_a_plan_are_found_and_the_guess_chooses(tvm, phases):
    assert tvm.json(f"plan {phases}")["roots"] == pytest.approx([10, 20])
    assert [tvm.json(f"plan {phases} guess={guess}")["value"] for guess in (11, 19)] == pytest.approx([10, 20])


def test_the_guess_chooses_between_two_terms(tvm):
    # Deposits of 100, 90, 80 and so on total 270 after 3 years, and again after 18.
    line = "plan i=0 inflation=0 pmt=-100 q=10 solve n then n=1 fv=270 real"
    assert [tvm.json(f"{line} guess={guess}")["value"] for guess in (4, 17)] == pytest.approx([3, 18])


def test_a_pot_that_is_never_exhausted_is_named_as_it_is_when_the_draws_start(tvm):
    assert "pot of 1,210.00" in tvm.error("plan i=10 pv=-1000 n=2 then pmt=50 solve n", code=1)


@pytest.mark.parametrize("fv", [0, 100])
def test_the_smaller_payment_after_a_wait_clears_what_is_left(tvm, fv):
    # 1,000 grows to 1,331 by the first draw, to 694.10 by the second, and to 213.51 by the third.
    (phase,) = tvm.json(f"plan i=10 pv=-1000 defer=2 pmt=700 q=-200 fv={fv} solve n")["phases"]
    assert phase["received"] == pytest.approx(700 + 500 + 213.51 - fv)


def test_a_goal_that_interest_completes_gets_no_payment_of_the_other_sign(tvm):
    (phase,) = tvm.json("plan i=10 pv=-1000 pmt=-10 fv=1150 solve n")["phases"]
    assert (phase["paid"], phase["received"]) == (1010, 0)
