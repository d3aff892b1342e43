"""Seeded fuzzing of row choices and column arithmetic. FUZZ_ROUNDS and FUZZ_SEED make a longer or another run."""

import csv
import io
import json
import os
import random
import re
import shlex
from datetime import date, timedelta
from fractions import Fraction

import pytest
from oracle import near

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "60"))
KINDS = ["Buy", "Market buy", "Sell", "Deposit", "Wire in", "Withdrawal", "Dividend", "Dividend tax", "Fee", "Buyback"]
ODD_KINDS = [
    "",
    "Überweisung",
    "it's, $(odd)",
    "A=B",
    "Cancelled",
    "Total",
    "Köp",
    "ACH",
    "x\ny",
    "12",
    "TransferDeposit",
]
TITLES = ["a", "b", "Unit price", "c (USD)"]
PIECES = [*TITLES, *"+-*/()=,!.%", "1", "2.5", "0", "99", " ", "Type", "column 2", "**", "e", "_0", "é", "'"]


@pytest.fixture
def rng(request):
    return random.Random(request.node.name + os.environ.get("FUZZ_SEED", ""))


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def ledger(rng, kinds):
    days = (date(2024, 1, 1) + timedelta(rng.randrange(900)) for _ in range(rng.randint(1, 9)))
    return [(day, rng.choice(kinds), rng.choice([-1, 1]) * rng.randint(1, 10**6)) for day in days]


def total(tvm, options, rows):
    run = tvm(["npv", "--i", "0", "--json", *options], as_csv([("Date", "Type", "Amount"), *rows]))
    assert run.code in (0, 2), (options, rows)
    return None if run.code else json.loads(run.out)["npv"]


def holds(cell, word):
    return f" {word.lower()} " in f" {cell.lower()} "


def test_where_keeps_the_rows_with_whole_words(tvm, rng):
    for _ in range(ROUNDS):
        rows, words, drops = ledger(rng, KINDS), rng.sample(KINDS, 3), rng.random() < 0.5
        kept = [amount for _, kind, amount in rows if any(holds(kind, word) for word in words) != drops]
        choice = f"type{'!=' if drops else '='}{','.join(words).upper()}"
        assert total(tvm, ["--all-rows", "--where", choice], rows) == (sum(kept) if kept else None), (choice, rows)


def test_each_words_rows_are_turned_together(tvm, rng):
    for _ in range(ROUNDS):
        rows = ledger(rng, ["Buy", "Market buy", "Sell", "Fee", "Buyback"])
        sums = {word: sum(amount for _, kind, amount in rows if holds(kind, word)) for word in ("buy", "fee", "sell")}
        expected = abs(sums["sell"]) - abs(sums["buy"]) - abs(sums["fee"])
        both_match = sums["sell"] and (sums["buy"] or sums["fee"])
        found = total(tvm, ["--paid", "Type=buy,fee", "--received", "2=sell"], rows)
        assert found == (expected if both_match else None), rows


def test_no_suggestion_is_refused_in_its_turn(tvm, rng):
    for _ in range(ROUNDS):
        rows = ledger(rng, rng.sample(KINDS + ODD_KINDS, 5))
        run = tvm("irr --file - 9000000@2027-01-01", as_csv([("Date", "Type", "Amount"), *rows]))
        for suggestion in re.findall("^--paid.*|^--received.*", run.err, re.MULTILINE):
            assert total(tvm, shlex.split(suggestion), rows) is not None, (suggestion, rows)


def expression(rng, values, depth):
    """Its text and its value, which is None after a division by zero."""
    if not depth or rng.random() < 0.2:
        return rng.choice(list(values.items()))
    (left, x), (right, y) = expression(rng, values, depth - 1), expression(rng, {**values, "2.5": Fraction(5, 2)}, 0)
    sign = rng.choice("+-*/")
    if x is None or (sign == "/" and not y):
        return f"({left}){sign}{right}", None
    return f"-({left}) {sign}{right}", {"+": y - x, "-": -x - y, "*": -x * y, "/": -x / (y or 1)}[sign]


def test_arithmetic_on_titles(tvm, rng):
    for _ in range(ROUNDS):
        values = {title: Fraction(rng.randint(-8, 8), 4) for title in TITLES}
        spec, value = expression(rng, values, 3)
        text = as_csv([TITLES, [float(each) for each in values.values()]])
        run = tvm(["batch", "--solve", "fv", "--n", "1", "--i", "100", "--column", f"pv={spec}"], text)
        if value is None:
            assert run.code == 1 and "division by zero" in run.err, (spec, text)
        else:
            assert float(run.rows[0]["fv"]) == near(float(-2 * value), 1e-12), (spec, text)


@pytest.mark.slow
def test_any_text_gives_an_answer_or_a_reason(tvm, rng):
    text = as_csv([["Type", *TITLES], ["Buy", -1, 2, "", "5%"], ["Sell", 3, "n/a", 0, "(4)"]])
    for _ in range(2 * ROUNDS):
        option, start = rng.choice([("--column", "amount="), ("--where", ""), ("--paid", "Type"), ("--by", "")])
        words = ["irr", "--column", "time=a", option, start + "".join(rng.choices(PIECES, k=rng.randint(1, 6)))]
        run = tvm(words, text)
        assert run.code == 0 or "error: " in run.err, words
