"""Seeded fuzzing of plans, comparisons, lists, corrections, formulas and forms, by small changes to good lines.

Text from a file or a form's field must stay text. FUZZ_ROUNDS and FUZZ_SEED make a longer or another run.
"""

import csv
import os
import random
import re
import shlex
from pathlib import Path

import pytest

from tvmcalc.language.syntax.words import split_lines
from tvmcalc.registry import COMMANDS
from tvmcalc.repl.form import form_named, nudged
from tvmcalc.session.arguments import read_line, read_words
from tvmcalc.session.help_commands import has_form
from tvmcalc.session.machine import Machine

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "250")) // 8
LISTS = "let mill = [-100, 30x3, 50@7]; let shop = [-90@2026-01-01 99@2027-01-01]"
GOOD_LINES = {
    "plans": [
        "plan i=6 py=2 n=3y solve pmt then n=2y pmt=400",
        "i=6 pmt=-100 solve n then n=5 pmt=400 --schedule",
        "plan pv=600 py=12 pmt=-20 i=0 n=5 then i=22 pmt=-90 solve n --plot",
        "i=7 inflation=3 n=3 pv=-50 then n=2 pmt=40 real=fv,pmt fv? --format table",
        "n=4 pv=-100 i? then n=inf pmt=9 timing=begin real inflation=2",
    ],
    "comparisons": [
        "compare amort pv=920 i=5 py=2 pmt=300 vs pv=966 i=2.75 --format table",
        "apr pv=2k py=12 n=6 i=6.5 fee=10 vs i=6.25 fee=50 credit=5 --format table",
        "compare irr -100 30 40 50 vs -100 70 30 15 --format table",
        "n=3y i=6.5 pv=2k solve pmt vs n=2y vs i=6 --format table",
        "savings pmt=50 i=4 n=5 vs i=5 pv=10 --format table",
        "npv mill i=8 vs 1.1*mill --plot",
        "i=6 n=3 pmt? then n=2 pmt=40 vs then pmt=50 --format table",
        "bond coupon=5 years=2.25 yield=4 vs --part-period simple --format table",
        "rate 6 cy=12 vs 7 --json",
    ],
    "lists": [
        "mill[2] = 45@2.5; mill; undo; show",
        "let both = 2*mill - [20@3, 5x2]/4; save a; load a; both",
        "shop[2] = 5@2028-01-01; irr shop --store kept; kept --json",
        "npv(mill + mill, i=8) + mill[-1]",
        "x where npv(x*mill, i=8) = 5",
        "npv mill 20@9 i=5 --explain",
    ],
    "steps": [
        "amort pv=900 i=5 n=9 py=12 --extra 50@2..:3 --missed 3..7:2",
        "amort pv=900 i=5 n=9 py=12 --loan-date 2026-01-01 --extra 50@2026-03-01..:2mo",
        "amort pv=100 i=18 py=12 --minimum 30 pmt=10",
        "apr pv=900 i=5 n=365d py=12 --fee 5@1..9:4",
        "bond coupon=5 years=9 yield=4 --call 102@5..8:2 --explain",
        "depreciation cost=900 life=3 --start-month 3.5",
    ],
    "corrections": [
        "house 400k 20% down 6% 3y",
        "loan=300k rate=6.5 years=3 payment?",
        "save 500 a month at 7% for 3 years",
        "10 N 5 I/Y 1000 CHS PV CPT FV",
        "NOM=6 C/Y=12 CPT EFF",
        "CF0=-1000 C01=300 F01=4 CPT IRR",
        "npv 10% -100,50,60",
        "pv=200k i=6 n=15y,30y pmt?",
        "i=6 2500v^7 + 650(P/A,7%,12)",
        "100*(1+r)^5 = 200",
        "n=9 i=5 pv=90 pmt?; balance after 5 years",
        "400k - 20% of 5",
        "set digits 4",
        "form bond",
    ],
    "formulas": [
        "=IF(SUM({1,2;3,4})>=MAX(1,2), PRODUCT(1+{5%,7%}), GEOMEAN(2,8))",
        "=ROUNDUP(LOG(100,10),2)+ROUNDDOWN(POWER(2,0.5),-1)+INT(AVERAGE(1,2))",
        '=EDATE("2027-01-31",1)-EOMONTH(DATE(2026,1,1),-2)+YEAR(TODAY())',
        '=IFERROR(DATEDIF("01/04/2023","01/31/2024","M"),0)<>CEILING(2.5,1)',
        "=SUMPRODUCT({1,2},{3,4})/MIN(SQRT(4),EXP(1),LN(3))",
    ],
}
NUMBERS = "0 1 2 3 -1 12 0.5 -0.5 100 -100 -99.9 1e-9 1e-299 1e13 1e299 -1e299 inf 2y 7mo 91d 5% 2027-01-31 {1,2}"
WORDS = "then vs plan compare real inflation= solve mill shop let where n= i= pv= pmt= fv= py= cy= g= q= ? --strict"
SYMBOLS = "= ; # ( ) [ ] { } + - * / ^ % , .. : ' \" @ x $ -- é ²"
TEXTS = [
    "[/bold] <b>&",
    "Bob's",
    "a'; save stray; 'b",
    'a"; save stray; "b',
    "$(save stray) `b`",
    "a\nsave stray",
    "=1+1 # b",
    "Plan vs Actual",
    "now then later",
    "\x1b[31mred\x1b]0;title\x07",
]


@pytest.fixture
def rng(request):
    return random.Random(request.node.name + os.environ.get("FUZZ_SEED", ""))


def with_lists(line):
    return f"{LISTS}; {line}" if re.search("mill|shop", line) else line


def pieces(line):
    return re.findall(r"\d{4}-\d\d-\d\d|\d+(?:\.\d+)?|[A-Za-z]+|.", line)


def changed_line(rng, lines):
    parts = pieces(rng.choice(lines))
    for _ in range(rng.choice([1, 1, 2, 3])):
        place = rng.randrange(len(parts))
        numbers = [place for place, part in enumerate(parts) if part[:1].isdigit()]
        kind = rng.random()
        if kind < 0.5 and numbers:
            parts[rng.choice(numbers)] = rng.choice(NUMBERS.split())
        elif kind < 0.65:
            parts[place] = rng.choice(["", *SYMBOLS.split()])
        elif kind < 0.85:
            word = rng.choice([*WORDS.split(), *rng.choice(lines).split()])
            value = rng.choice(NUMBERS.split()) if word.endswith("=") else ""
            spaces = [place for place, part in enumerate(parts) if part == " "]
            parts.insert(rng.choice([0, *spaces, len(parts)]), f" {word}{value} ")
        else:
            parts[place : place + rng.randint(1, 4)] = [rng.choice(pieces(rng.choice(lines)))]
    return with_lists("".join(parts).strip())


def check_line(tvm, arguments):
    """The line is answered or refused in words, and a line that is offered in its place can be read."""
    run = tvm(arguments)
    assert run.code == 0 or (run.code in (1, 2) and "error: " in run.err), arguments
    for offered in re.findall(r"^try: (.*)", run.err, re.MULTILINE):
        for part in split_lines(offered):
            read_words(read_line(part))


@pytest.mark.slow
@pytest.mark.parametrize("topic", GOOD_LINES)
def test_the_lines_to_change_are_answered_or_corrected(tvm, topic):
    for line in GOOD_LINES[topic]:
        run = tvm([with_lists(line)])
        if topic == "corrections":
            assert run.code == 2 and re.search("try: |only in the REPL", run.err), line
        else:
            assert run.code == 0, (line, run.err)


@pytest.mark.slow
@pytest.mark.parametrize("topic", GOOD_LINES)
def test_changed_lines(tvm, rng, topic):
    for _ in range(ROUNDS):
        line = changed_line(rng, GOOD_LINES[topic])
        check_line(tvm, rng.choice([[line], [line], line.split()]))


def check_form(tvm, form, texts):
    """What a form previews as an answer is answered when its line is run."""
    found = form.answer(texts)
    if found.result and not found.error:
        assert tvm("", form.line(texts)).code == 0, (form.name, texts)


def changed_form(rng):
    name = rng.choice(["", *filter(has_form, COMMANDS)])
    form = form_named(f"form {name}", Machine())
    texts = {}
    for field in form.fields[: rng.randint(2, 6)] + rng.sample(form.fields, 1):
        text = rng.choice(rng.choices([["2", "5", "90", "-9"], NUMBERS.split(), SYMBOLS.split()], [12, 3, 1])[0])
        if text := nudged(field, text, rng.choice([-1, 1])):
            texts[field.name] = text
    return form, texts


def test_forms(tvm, rng):
    for _ in range(ROUNDS):
        check_form(tvm, *changed_form(rng))


@pytest.mark.parametrize("title", TEXTS)
def test_a_title_stays_text_in_suggested_options(tvm, home, title):
    with open("flows.csv", "w", newline="") as file:
        csv.writer(file).writerows([["Date", title, "Other"], ["2025-01-01", -100, -1], ["2026-01-01", 110, 2]])
    line = "irr --file flows.csv"
    refusal = tvm.error(line)
    assert "\x1b" not in refusal
    options = re.search(r"^--.*", refusal, re.MULTILINE)[0]
    in_a_shell, in_a_script = tvm(shlex.split(f"{line} {options}")), tvm("", f"{line} {options}")
    assert in_a_shell.out == in_a_script.out == "10\n"
    assert not home.exists()


@pytest.mark.parametrize("text", [text for text in TEXTS if text.isprintable()])
def test_a_field_stays_one_value_in_the_line_of_its_form(text):
    (line,) = split_lines(form_named("form irr", Machine()).line({"file": text}))
    read = read_line(line)
    assert read.command == "irr" and read_words(read) == ({"file": [text]}, [])


@pytest.mark.parametrize("name", ["Rent vs Buy.csv", "now then later.csv"])
def test_a_joining_word_in_a_files_name_joins_nothing(tvm, name):
    assert tvm(["solve", "fv", "n=1", "i=10", "pv=-100", "--output", name]).code == 0
    assert "110" in Path(name).read_text()
    Path(name).write_text("amount\n-100\n110\n")
    assert tvm(["irr", "--file", name]).out == tvm(["irr", f"file={name}"]).out == "10\n"
