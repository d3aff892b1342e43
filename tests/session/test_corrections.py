import math
import random
import re
from contextlib import suppress

import pytest
from oracle import ROOT

from tvmcalc.core.errors import TvmError
from tvmcalc.language.syntax.words import split_lines
from tvmcalc.session.arguments import read_line
from tvmcalc.session.corrections import correct
from tvmcalc.session.corrections.vocabulary import WORDS
from tvmcalc.session.machine import Machine, step

LOAN = "n=30y i=6.5 py=12 pv=200k solve pmt"
IN_MONTHS = "n=360 i=0.5 pv=200k solve pmt"
LEFTOVERS = "n=7 i=3 py=4 cy=2 pv=-50 pmt=-9 g=2 every=1y begin solve fv"


def run(text, machine=Machine()):  # noqa: B008
    result = None
    for part in split_lines(text):
        machine, result, *_ = step(machine, read_line(part))
    return machine, result


def offered(text, before=""):
    machine, _ = run(before)
    with pytest.raises(TvmError) as refused:
        run(text, machine)
    return [each.line for each in correct(machine, text, refused.value).suggestions if each.line]


def answer(text, before=""):
    return float(run(f"{before}; {offered(text, before)[0]}")[1].answer.value)


def annuity(rate, count):
    return sum((1 + rate) ** -time for time in range(1, count + 1))


MORTGAGE = -300_000 / annuity(0.065 / 12, 360)
SAVED = 500 * annuity(0.07 / 12, 360) * (1 + 0.07 / 12) ** 360


@pytest.mark.parametrize("before", ["", LEFTOVERS])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("mortgage 300k 6.5% 30y", MORTGAGE),
        ("30y 6.5% 300k", MORTGAGE),
        ("mortgage 300000 6.5 30", MORTGAGE),
        ("mortgage 300k 0.065 30y", MORTGAGE),
        ("mortgage payment 300k 6.5% 30y", MORTGAGE),
        ("What is the monthly payment on a $300,000 loan at 6.5 percent for 30 years?", MORTGAGE),
        ("375k house 20% down 6.5% 30y", MORTGAGE),
        ("house 400k down 100k at 6.5% over 360 months", MORTGAGE),
        ("amort 300k 6.5% 30y", round(-MORTGAGE, 2)),
        ("loan 10000 8% 5y quarterly", -10_000 / annuity(0.02, 20)),
        ("loan 5000 1.5% a month 24 months", -5000 / annuity(0.015, 24)),
        ("loan 30k 6% 3y balloon 15k", -(30_000 - 15_000 / 1.005**36) / annuity(0.005, 36)),
        ("how much can I borrow at 6% for 30 years paying 2000/month", 2000 * annuity(0.005, 360)),
        ("save 500 a month at 7% for 30 years", SAVED),
        ("save 500 a month 7% 30y inflation 3%", SAVED),
        ("need 1m in 30 years at 7%", -1e6 / SAVED * 500),
        ("1000 at 5% for 10 years", 1000 * 1.05**10),
        ("what will 1000 grow to in 10 years at 5%", 1000 * 1.05**10),
        ("fv 1000 5% 10y", 1000 * 1.05**10),
        ("5% apy 1000 for 10 years", 1000 * 1.05**10),
        ("deposit 5000 at 4% for 3 years compounded quarterly", 5000 * 1.01**12),
        ("present value of 1000 in 5 years at 8%", -1000 / 1.08**5),
        ("cagr(100, 200, 5)", 100 * (2**0.2 - 1)),
        ("have 1000 withdraw 600 a year for 2 years", 100 * (1.2 / (2.76**0.5 - 0.6) - 1)),
    ],
)
def test_a_problem_in_words_leads_to_its_answer_whatever_the_registers_held(text, expected, before):
    assert answer(text, before) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("10 N 5 I/Y 1000 +/- PV 0 PMT CPT FV", 1000 * 1.05**10),
        ("30 g n 6.5 g i 300000 pv 0 fv pmt", MORTGAGE),
        ("EFF=12.6825030131969720661201 C/Y=12 CPT NOM", 12),
        ("1000 CHS g CFo 300 g CFj 4 g Nj 10 i f NPV", 300 * annuity(0.1, 4) - 1000),
        ("CF0=-1000; C01=300; F01=3; C02=300; 10 I/Y; CPT NPV", 300 * annuity(0.1, 4) - 1000),
        ("1000 CHS g CFo; 300 g CFj; 4 g Nj; 10 i; f NPV", 300 * annuity(0.1, 4) - 1000),
        ("mortgage 300k 6 1/2% 30y", MORTGAGE),
        ("principal 300000 interest 6.5 term 30 years", MORTGAGE),
        ("deposit=5000 rate=4 years=10 future=?", 5000 * 1.04**10),
        ("loan=1000 rate=12 monthly=1010 years?", 1),
        ("=PMT(6.5%/12,360,$300,000)", MORTGAGE),
        ("xirr 2025-01-01 -1000 2026-01-01 1100", 10),
        ("irr -1000 on 2025-01-01, 1100 on 2026-01-01", 10),
        ("1.05 ENTER 10 y^x", 1.05**10),
        ("npv(0.1, [-100,50,60])", -100 + 50 / 1.1 + 60 / 1.21),
        ("npv -100 50 60 i 10", -100 + 50 / 1.1 + 60 / 1.21),
        ("npv 10 -100 50 60", -100 + 50 / 1.1 + 60 / 1.21),
        ("npv -100 50 60 wacc=10%", -100 + 50 / 1.1 + 60 / 1.21),
        ("npv(10%, 50, 60)", 50 / 1.1 + 60 / 1.21),
        ("mirr -100 50 60 10% 20%", 100 * (1.2**0.5 - 1)),
        ("npf.pmt(0.065/12, 360, 300000)", MORTGAGE),
        ("(F/P, 0.06, 5)", 1.06**5),
        ("5000(A/P,8%,10)", 5000 / annuity(0.08, 10)),
        ("(P/G,8%,4)", 1 / 1.08**2 + 2 / 1.08**3 + 3 / 1.08**4),
        ("(A/G,10%,2)", 1 / 2.1),
        ("i=5 v^(1/2)", 1.05**-0.5),
        ("i=5 100 a_10", 100 * annuity(0.05, 10)),
        ("100*(1+i)^2 = 121", 10),
        ("2x = 10", 5),
        ("100 ENTER 5 + 2 x", 210),
        ("5 CHS ENTER 2 y^x", 25),
        ("200 ENTER 15 %", 30),
        ("200 ENTER 15 % -", 170),
        ("200 ENTER 15 % PV; pv", 30),
        ("80 ENTER 100 delta%", 25),
        ("2 g ln", math.log(2)),
        ("4 1/x", 0.25),
        ("1000(F/P,8,5)", 1000 * 1.08**5),
        ("200000 loan 30 6%", -200_000 / annuity(0.005, 360)),
        ("save 500 a month for 30 years at 7% and 3% inflation", SAVED),
        ("80 ENTER 100 Δ%", 25),
        ("80 ENTER 20 %T", 25),
        ("5 ENTER 2 + x^2", 49),
        ("2 y^x 10", 1024),
        ("7; STO 1; 3 STO 2; RCL 1 RCL 2 x", 21),
        ("n=6 r=9% fv=10000 find pv", -10_000 / 1.09**6),
        ("pv=-1000 r=5 t=10 fv=?", 1000 * 1.05**10),
        ("nper=360 rate=0.005 pv=200000 solve pmt", -200_000 / annuity(0.005, 360)),
        ("periods=360 i=0.2 pv=200000 solve pmt", -200_000 / annuity(0.002, 360)),
        ("360 n 0.1 i 200000 pv pmt", -200_000 / annuity(0.001, 360)),
        ("N=10 I/Y=5 PV=-1000 CPT->FV", 1000 * 1.05**10),
        ("1 n; 100 PV; 110 CHS FV; i", 10),
        ("cf -100 50 60; NPV I=10", -100 + 50 / 1.1 + 60 / 1.21),
        ("CF0=-100 CF1=50 CF2=60; 10 i f NPV", -100 + 50 / 1.1 + 60 / 1.21),
        ("CF0=-100; C01=50; F01=1; C02=60 F02=2 NPV I=10", -100 + 50 / 1.1 + 60 / 1.21 + 60 / 1.331),
        ("CF0=100 +/- C01=110 IRR CPT", 10),
        ("print(math.log(8)/math.log(2))", 3),
        ("pow(1+1, 3)", 8),
        ("7; _ * 12", 84),
        ("pv=10; pv *= 1+2; pv", 30),
        ("400k less 20%", 320_000),
        ("6 divided by 12", 0.5),
        ("pv(nper=10, rate=0.06, pmt=-1000)", 1000 * annuity(0.06, 10)),
        ("npf.pv(0.06, 10, -1000, when='begin')", 1060 * annuity(0.06, 10)),
        ("invest 1000 at 6% for 2 years compounded semi-annually", 1000 * 1.03**4),
        ("1200 x 12 =", 14_400),
        ("2027-03-01 - 2027-01-01", 59),
        ("bond coupon 6 years 10 price 100", 6),
        ("accumulate 1000 --to 10 --i 5 --inflation 2", 1000 * 1.05**10),
        ("amort --pv 1000 --i 5 --n 10y --inflation 2", -1000 / annuity(0.05, 10)),
    ],
)
def test_other_notations_lead_to_their_answers(text, expected):
    assert answer(text) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("before", "text", "line"),
    [
        (LOAN, "schedule", "amort"),
        ("", "loan 200k 6% 30y fees 2%", "apr n=30y i=6% pv=200k py=12 --fee pv*2%"),
        ("", "bond 5% coupon 10 years yield 6% fv 1000", "bond --coupon 5% --yield 6% --face 1000 --years 10y"),
        (LOAN, "pmt x 360", "pmt*360"),
        (LOAN, "pv=300 000 solve pmt", "pv=300000 solve pmt"),
        (LOAN, "pay it off in 20 years", "n=20y solve pmt"),
        (LOAN, "same but 15 years", "n=15y solve pmt"),
        (LOAN, "compare 15y and 30y", "sweep pmt n=15y,30y"),
        (LOAN, "how much is left after 10 years", "balance --after 10y"),
        (LOAN, "what if I pay biweekly", "py=26 solve pmt"),
        ("n=360 i=6.5 pv=200k", "monthly payment", "py=12 solve pmt"),
        (IN_MONTHS, "what if 0.6%", "i=0.6% solve pmt"),
        ("", "2nd P/Y 1 ENTER 2nd QUIT", "py=1"),
        ("", "[2nd] [CLR TVM]", "clear"),
        ("", "help(npv)", "help npv"),
        ("", "How do I use this?", "help"),
        ("", "r = 0.07", "let r=0.07"),
        ("n=9 i=5 pmt=-100 solve fv", "schedule", "savings"),
        (LOAN, "AMORT P1=1 P2=12", "amort --from 1 --to 12"),
        (LOAN, "extra 200 a month", "amort --extra 200"),
        (LOAN, "balance after 5 years", "balance --after 5y"),
        (LOAN, "what if 6%", "i=6% solve pmt"),
        (LOAN, "payment=1500 years?", "pmt=-1500 solve n"),
        ("pv=-1000 pmt=90", "payment=100", "pmt=100"),
        (LOAN, "payment*12", "pmt*12"),
        (LOAN, "change the loan amount to 240,000", "pv=240,000 solve pmt"),
        (LOAN, "what if I pay 1500", "pmt=-1500 solve n"),
        (LOAN, "+200/mo", "amort --extra 200"),
        (LOAN, "extra 2000 a month", "amort --extra 2000"),
        (LOAN, "export schedule.csv", "amort --output schedule.csv"),
        ("", "2nd FORMAT 4", "set digits 4"),
        ("", "quit()", "quit"),
        (LOAN, "i=[5, 6] pmt?", "sweep pmt i=5,6"),
        (LOAN, "rate 5 to 7", "sweep pmt i=5%..7%"),
        (LOAN, "rate 5.25 to 5.75", "sweep pmt i=5.25%,5.75%"),
        (LOAN, "i=[5 , 6] pmt?", "sweep pmt i=5,6"),
        (LOAN, "n=[120, 180,240] pmt?", "sweep pmt n=120,180,240"),
        (LOAN, "i=[5 6] pmt?", "sweep pmt i=5,6"),
        (LOAN, "pv=[100,000, 200,000] pmt?", "sweep pmt pv=100000,200000"),
        (LOAN, "rate from 5% to 7%", "sweep pmt i=5%..7%"),
        (LOAN, "years 15 to 30", "sweep pmt n=15y..30y"),
        (LOAN, "15 to 30 years", "sweep pmt n=15y..30y"),
        ("", "monthly = 1500", "pmt=-1500 py=12"),
        ("", "ICONV", "help rate"),
        ("let cf=[-9, 5]", "2nd CLR WORK", "clear cf"),
        (LOAN, "i=5..7", "sweep pmt i=5..7"),
        (LOAN, "solve pmt --n 15y,30y", "sweep pmt n=15y,30y"),
        (LOAN, "pv=200,000 n=15y,30y pmt?", "sweep pmt n=15y,30y pv=(200,000)"),
        (LOAN, "2nd CLR TVM", "clear"),
        (LOAN, "pmt=1500 solve n", "pmt=-1500 solve n"),
        (f"{LOAN}; i=6", "explain", "solve pmt --explain"),
        ("", "6.5 g 12÷", "i=6.5/12"),
        ("py=12", "6.5 g 12÷", "i=6.5"),
        ("", "6.5 / 12 = I/Y", "i=6.5/12"),
        ("", "PMT 500 CHS", "PMT=-500"),
        ("py=26", "loan=300k rate=6.5 years=30", "n=30y i=6.5 pv=300k solve pmt"),
        ("", "360 n; 6.5 i; monthly", "n=360; i=6.5; py=12"),
        (LOAN, "years=15,30 payment?", "sweep pmt n=15y,30y"),
        (LOAN, "payment=1500,2000 n?", "sweep n pmt=-1500,-2000"),
        (LOAN, "amort n=15y,30y", "amort n=15y vs n=30y"),
        (LOAN, "extra 1000 a year", "amort --extra 1000@12..:12"),
        (LOAN, "extra 5000@24", "amort --extra 5000@24"),
        (LOAN, "12 f AMORT", "amort --to 12"),
        (LOAN, "loan?", "solve pv"),
        ("", "2nd CLR TVM 10 N 5 I/Y", "clear; n=10 i=5"),
        ("", "deposit=200 rate=5 years=10 monthly", "n=10y i=5 pmt=-200 py=12 solve fv"),
        ("", "50% off 200", "200*(1-50%)"),
        ("let loan=9", "2loan + loan(1+5%)", "2*loan + loan*(1+5%)"),
        ("", "npv(-100, xx2, i=5) = 0", "npv(-100, (x)x2, i=5) = 0"),
        ("i=5 let v=2", "100v^3", "100*v^3"),
        ("", "cf = -100, 50, 60", "let cf=[-100, 50, 60]"),
        ("let mill=[-100, 50, 60]", "npv 10% mill", "npv mill i=10%"),
        ("pmt=-7", "savings fv=1m i=7 n=30 inflation=3", "plan n=30 i=7 fv=1m solve pmt --inflation 3 --schedule"),
        ("let price=50", "price + 10%", "price*(1+10%)"),
        ("", "amrot n=3 i=5 pv=9 --output mortage", "amort n=3 i=5 pv=9 --output mortage"),
        (LOAN, "yearly breakdown", "amort --by year"),
        (LOAN, "amort yearly", "amort --by year"),
        (LOAN, "monthly schedule", "amort"),
        ("", "10 2nd N N", "n=10y"),
        ("", "2nd FV", "clear"),
        ("let cost=9%", "npv -100 60 60 cost", "npv -100 60 60 i=cost"),
        ("", "pvv=3", "pv=3"),
        ("", "py=montly", "py=monthly"),
        ("", "price = 400k", "let price=400k"),
        ("", "npv 8% 'my; flows.csv'", "npv --file 'my; flows.csv' i=8%"),
        ("let loan=250k", "loan at 6% for 30 years payment?", "n=30y i=6% pv=loan solve pmt"),
    ],
)
def test_the_line_that_is_offered(before, text, line):
    assert offered(text, before) == [line]


@pytest.mark.parametrize(
    ("before", "text"),
    [
        (LOAN, "interest"),
        (LOAN, "25 years left"),
        ("", "=NPV(10%,$100,200,300)"),
        (LOAN, "term 36 to 72"),
        (LOAN, "rate 0.05 to 0.07"),
        (LOAN, "what is my yearly payment?"),
        (IN_MONTHS, "what is my monthly payment?"),
        (IN_MONTHS, "what if 15 years"),
        (IN_MONTHS, "what if 7%"),
        (IN_MONTHS, "balance after 5 years"),
        ("n=360 i=6 py=12 pv=200k solve pmt", "what if I pay biweekly"),
        ("n=30 i=6 pv=200k solve pmt", "monthly payment"),
        ("", "pmt(6.5, 30, 200000)"),
        ("", "mortgage 300k 6.5% 30y with 400 tax"),
        ("", "mortgage 300k 6.5% 7% 30y"),
        ("", "loan 5000 1.5% monthly 2y"),
        ("", "loan 25000 8 5"),
        ("", "loan 25000 8% 24"),
        ("", "deposit 1000 5% monthly 10y"),
        (LOAN, "tax=300 solve pmt"),
        ("pv=-1000", "payment 100"),
        ("", "i=5+1%"),
        ("", "5 now"),
        ("", "emergency fund"),
        ("let cf=[-9, 5, 6]", "fund"),
        ("", "let c=[1x1000001]"),
        ("", "save 2 a month at 7% for years"),
        ("", "save 500 a month at 7% x 3 years"),
        ("", "house=20% down 6% 3y"),
        ("", "CF0=-1000 C01=300 C03=900 CPT IRR"),
        ("", "CF0=-1000 C01=300 C02=900 F01=3 CPT IRR"),
        ("", "C01=300 C02=400 I=10 CPT NPV"),
        ("let cf=[-9, 1, 2]", "F01=3"),
        ("let cf=[-9, 1]", "F01=0"),
        ("", "CF1=300 CF2=400"),
        ("", "let cf=[-9, 3x0]"),
        ("", "2 ENTER 3 ENTER *"),
        ("", "pv(0.06, 10, -1000, rate=0.05)"),
        ("", "mortgage 1800 6% 30y"),
        (LOAN, "monthly interest"),
        (LOAN, "pay 10000 extra"),
        ("n=30y i=7 py=12 pmt=-500 solve fv", "balance after 10 years"),
        (LOAN, "weekly schedule"),
        (LOAN, "5 f i"),
        ("let wacc=8", "wacc + 1%"),
        (LOAN, "schedule 5y"),
        (LOAN, "extra 100 a week"),
        ("", "irr -1,500,600,70"),
        ("", "irr extra flows.csv"),
        ("", "pv=200k i=6.5 pmt=-1500 solve n"),
        (LOAN, "amort --extra 200 --inflation 3"),
        ("", "schedule"),
        ("", "360 n; nonsense here"),
        ("let cf=[-9, 1, 2]", "C01=5"),
        ("let cf=5", "100 CHS g CFo"),
        ("let years=3", "years 30"),
    ],
)
def test_nothing_is_offered_where_the_meaning_is_not_plain(before, text):
    assert offered(text, before) == []


@pytest.mark.parametrize("line", ["interest", "refinance at 5%", "loan=200k rate=6 tax=3"])
def test_words_that_lead_to_no_line_get_a_way_to_ask_and_no_hint_on_arithmetic(tvm, line):
    assert tvm.error([line]).splitlines()[-1].startswith("hint: For lines to copy, type help mortgage")


@pytest.mark.parametrize(("line", "hint"), [("price*2", "let price="), ("3 apples", "Put an operator")])
def test_arithmetic_keeps_its_own_hint(tvm, line, hint):
    assert hint in tvm.error([line])


def test_the_manual_s_table_is_true():
    rows = re.findall(r"^\| `(.+)` \| `(.+)` \|$", (ROOT / "docs/corrections.md").read_text("utf-8"), re.MULTILINE)
    assert len(rows) > 15
    assert [(typed, offered(typed)[0]) for typed, _ in rows] == rows


def test_a_line_without_a_side_gets_both_readings(tvm):
    assert tvm.error("1000 5% 10y").splitlines()[-4:] == [
        "hint: If it is saved:",
        "try: n=10y i=5% pv=-1000 solve fv",
        "hint: If it is a loan:",
        "try: n=10y i=5% pv=1000 py=12 solve pmt",
    ]


def test_a_shell_command_is_offered_whole_and_without_the_needless_hint(tvm):
    unread = tvm.error(["i=6 pv=200k; 360 n; solve pmt", "--json"])
    assert unread.endswith("\ntry: i=6 pv=200k; n=360; solve pmt --json\n") and "hint" not in unread
    assert tvm.error(["i=6; years=30; pv=9 pmt?"]).endswith("\ntry: i=6; n=30y; pv=9 pmt?\n")
    assert tvm.error(["i=6; amort --pv 9 --years 3"]).endswith("\ntry: i=6; amort n=3y pv=9\n")
    assert tvm.error(["irr", "my flows.csv"]).endswith("\ntry: irr --file 'my flows.csv'\n")


def test_a_script_and_keep_going_name_the_line_and_correct_it(tvm):
    said = tvm.error("", stdin="i=6\npv=9; years=30\n")
    assert said.startswith("error: line 2: ") and said.endswith("\ntry: pv=9; n=30y\n")
    assert "\ntry: let x=5\n" in tvm.error(["--keep-going", "1+1; x = 5; 2+2"], code=1)


def test_a_trial_neither_writes_nor_prints(tvm, home, tmp_path):
    run = tvm(["360 n; save house; help amort; 1+1 --output sum.txt"])
    assert "try: n=360; save house" in run.err and run.out == ""
    assert not home.exists() and not list((tmp_path / "work").iterdir())


@pytest.mark.parametrize(
    "line", ["IRR --file missing.csv", "i=5 n=360 pv=9 --strict pmt?", "IRR -1 2 --output no/a.txt"]
)
def test_a_failure_that_is_not_the_line_s_own_is_not_corrected(tvm, line):
    assert "try:" not in tvm.error(line)


@pytest.mark.parametrize("line", ["batch missing.csv --solve pmt --sheet Paymnet", "irr --file missing.csv; x = 5"])
def test_a_file_that_cannot_be_read_is_not_blamed_on_other_words(tvm, line):
    assert "try:" not in tvm.error([line])


def test_the_error_stays_the_line_s_own_where_a_rule_cannot_read_it(tvm):
    assert tvm.error("loan 300 5% inf").startswith("error: unexpected '300'")
    assert tvm.error("amrot n=3 pv=").startswith("error: unexpected 'n=3'")


def test_a_word_of_the_repl_is_explained_and_not_corrected(tvm):
    assert "only in the REPL" in tvm.error("form amort")


@pytest.mark.slow
def test_no_line_crashes_a_correction_and_every_suggestion_parses():
    chance = random.Random(24)
    values = "300k 6.5% 30y 12 0 -1000 1,5 5..7 [1,2] 1e999 inf ( ) = ? ; 'a b' --json --by chs enter x v^2 a.csv"
    pools = [sorted(WORDS), values.split(), values.split()[:6], "amort savings npv irr bond sweep rate days".split()]
    machines = [Machine(), run(LOAN)[0], run("let loan=5 pv=-3 n=inf cy=cont")[0]]
    count = 0
    for _ in range(400):
        text = " ".join(chance.choice(*chance.choices(pools, (5, 2, 4, 1))) for _ in range(chance.randint(1, 5)))
        machine = chance.choice(machines)
        error = TvmError("refused")
        with suppress(TvmError):
            if read_line(text).command in ("days", "sweep"):
                continue
        try:
            run(text, machine)
        except TvmError as refusal:
            error = refusal
        for suggestion in correct(machine, text, error).suggestions:
            count += bool(suggestion.line)
            assert all(read_line(part) for part in split_lines(suggestion.line))
    assert count > 15


def test_registers_that_have_no_answer_are_not_offered_again_in_another_order(tvm):
    assert "try:" not in tvm.error("pv=200k i=6.5 pmt=-1500", code=1)


@pytest.mark.parametrize(
    ("before", "text", "expected"),
    [
        ("", "loan 10000 2% a quarter 5y", -10_000 / annuity(0.02, 20)),
        ("", "house 400k down 80k+20k at 6.5% 30y", MORTGAGE),
        ("", "house 400k down 15%+10% at 6.5% 30y", MORTGAGE),
        ("", "5% apy save 100 a month for 10 years", 100 * sum(1.05 ** (month / 12) for month in range(120))),
        ("", "invest 1000 at 6% for 24 months", 1000 * 1.06**2),
        ("", "loan=1000 rate=10 years=2 py=1 payment=-100 fv?", -1210 + 110 + 100),
        ("n=2 i=10 pv=-1000 pmt=-100 solve fv", "with 3% inflation", 1210 + 110 + 100),
    ],
)
def test_an_offer_keeps_the_period_the_compounding_and_the_signs_that_were_given(before, text, expected):
    assert answer(text, before) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    "lines",
    ["withdraw 3000 a month from 500k at 5% with 3% inflation", "pv=-500k i=5 py=12 pmt=3000 solve n; inflation=3"],
)
def test_draws_are_offered_in_todays_money(tvm, lines):
    offered = tvm.error([lines]).rpartition("try: ")[2].strip()
    rate = (1 + 0.05 / 12) / 1.03 ** (1 / 12) - 1
    months = -math.log(1 - 500_000 * rate / 3000) / math.log1p(rate)
    assert tvm([offered, "--json"]).lines[-1]["value"] == pytest.approx(months)


def test_repeated_flows_are_never_offered_as_one_product(tvm):
    refusal = tvm.error("payoff 450x12@2026-01-15 pv=20k i=7 loan-date=2025-12-15 on=2026-12-24")
    assert "--py 12" in refusal and "450*12" not in refusal


def test_a_misspelt_name_among_registers_keeps_its_hint(tvm):
    assert "Did you mean house?" in tvm.error(["let house=300k; n=10 i=5 pv=hous solve pmt"])


def test_a_corrected_comparison_of_files_is_offered_without_opening_them(tvm):
    assert "try: fund absent.csv vs missing.csv" in tvm.error(["fnud absent.csv vs missing.csv"])
