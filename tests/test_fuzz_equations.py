"""Seeded fuzzing of `where`, sums and calls. FUZZ_ROUNDS and FUZZ_SEED make a longer or another run."""

import os
import random

import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

from tvmcalc.core.numerics import effort
from tvmcalc.language.evaluation.functions import CALLABLE_COMMANDS, FUNCTIONS, Form
from tvmcalc.language.state import State
from tvmcalc.parameters.command import find
from tvmcalc.repl.completer import LineCompleter
from tvmcalc.repl.lexer import colour

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "250")) // 5
NUMBERS = "0 1 1 2 2 3 5 12 0.5 -1 100 -100 5% 2y 1e-9 1e13 1e299 inf".split()
UNKNOWNS = "x x x y i n pv py cy g".split()
ARGUMENTS = "2027-01-31 x@2 5@x xx3 3x2 1..x 1..3 [1,x] (1,2) '' 'a' t true begin -".split()
KEYS = ["", "", "", ".price", ".pv", ".roots.0", ".rows.0.balance", ".rows.-1", ".solutions.0.i", ".notes"]
LAWS = [[], [], ["--i", "5"], ["--i", "5"], ["--spot", "3,x,5"], ["--force", "x/(1+t)"], ["--quote", "simple"]]
STARTS = {
    "solve": "pmt, n=3, i=5, pv=100",
    "amort": "n=3, i=5, pv=100",
    "apr": "n=3, i=5, pv=100",
    "payoff": "pv=100, i=5, loan_date=2027-01-01, on=2027-06-01",
    "balance": "n=3, i=5, pv=100, after=1",
    "savings": "n=3, i=5, pmt=100",
    "annuity": "n=3, i=5, pmt=100",
    "lump": "n=3, i=5, pv=100",
    "continuous": "n=3, i=5, pmt=100",
    "sweep": "pmt, n=3, i=4..5, pv=100",
    "bond": "coupon=5, years=2, yield=4",
    "depreciation": "cost=100, life=3",
    "days": "2027-01-01, 2027-06-01",
    **dict.fromkeys(("npv", "irr", "mirr", "cashflow"), "-100, 60, 60"),
}


def expression(rng, depth, names):
    if not depth or rng.random() < 0.2:
        return rng.choice(rng.choice([NUMBERS, names]))

    def part(*more):
        return expression(rng, depth - 1, [*names, *more])

    if rng.random() < 0.55:
        return f"({part()} {rng.choice('++--**/^')} {part()})"
    function = rng.choice([*FUNCTIONS.values(), *[FUNCTIONS[name] for name in ("sum", "integral", "if", "v")] * 3])
    if function.form in (Form.SUM, Form.INTEGRAL):
        first, last = (expression(rng, 0, names) for _ in range(2))
        return f"{function.name}({part('k', 'k', 'k')}, k={first}..{last})"
    if function.form is Form.CHOICE:
        return f"if({part()} {rng.choice(['<', '>=', '='])} {part()}, {part()}, {part()})"
    extra = ["", "", f", i={part()}", f", m={part()}"] if function.form is Form.FACTOR else ["", f", {part()}"]
    return f"{function.name}({part()}{rng.choice(extra)})"


def call(rng):
    name = rng.choice(list(CALLABLE_COMMANDS))
    arguments = STARTS.get(name, "5").split(", ")
    for _ in range(rng.randint(0, 2)):
        value = rng.choice(["x", "x", rng.choice(ARGUMENTS), expression(rng, 1, ["x"])])
        option = rng.choice(find(name).options)
        if rng.random() < 0.5:
            arguments.append(f"{option.name}={rng.choice([value, *option.choices])}")
        else:
            index = rng.randrange(len(arguments))
            label, equals, _ = arguments[index].rpartition("=")
            arguments[index] = label + equals + value
    return f"{name}({', '.join(arguments)}){rng.choice(KEYS)}"


def system(rng):
    names = rng.sample(UNKNOWNS, rng.randint(1, 3))
    conditions = [f"{name} + {expression(rng, 2, names)} = {expression(rng, 2, names)}" for name in sorted({*names})]
    if rng.random() < 0.3:
        conditions.append(f"{rng.choice(names)} {rng.choice('<>')} {expression(rng, 1, names)}")
    return f"{expression(rng, 1, names)} where {' and '.join(conditions)}"


def with_call(rng):
    text = call(rng)
    return rng.choice([f"{text} = 50", f"x where {text} = 5"]) if "x" in text else text


def damaged(rng):
    line = rng.choice([system, with_call])(rng)
    start = rng.randrange(len(line))
    return line[:start] + rng.choice(["", "", *"(),.=<'@", " where ", " and "]) + line[start + rng.randint(0, 4) :]


@pytest.mark.parametrize("write", [system, with_call, damaged])
@pytest.mark.slow
def test_a_line_gives_an_answer_or_a_reason(tvm, monkeypatch, write):
    monkeypatch.setattr(effort, "MOST_STEPS", int(os.environ.get("FUZZ_STEPS", "15000")))
    rng = random.Random(write.__name__ + os.environ.get("FUZZ_SEED", ""))
    for _ in range(ROUNDS):
        line = write(rng)
        words = ["eval", line, *rng.choice(LAWS), "--format", rng.choice(["json", "csv", "table"])]
        try:
            run = tvm(words)
        except Exception as error:
            raise AssertionError(words) from error
        assert run.code == 0 or (run.code in (1, 2) and "error: " in run.err), words
        typed = line[: rng.randrange(len(line) + 1)]
        assert "".join(text for _, text in colour(typed)) == typed
        offers = LineCompleter(State).get_completions(Document(typed), CompleteEvent())
        assert all(-len(typed) <= offer.start_position <= 0 for offer in offers)
