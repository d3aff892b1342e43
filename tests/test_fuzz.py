"""Seeded fuzzing of the parsers and the commands. FUZZ_ROUNDS and FUZZ_SEED make a longer or another run."""

import os
import random
import shlex

import pytest
from oracle import ROOT
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

from tvmcalc.language.registers import REGISTERS
from tvmcalc.language.state import State
from tvmcalc.language.syntax.vocabulary import RESERVED
from tvmcalc.parameters.command import find
from tvmcalc.registry import COMMANDS
from tvmcalc.repl.completer import LineCompleter

pytestmark = pytest.mark.slow

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "250"))
NUMBERS = "0 1 2 3 -1 5 12 0.5 -0.5 99.99 100 -100 -99.9 1000 1e-9 1e-299 1e13 1e299 -1e299 inf -inf 2y 7mo 5% 1,5 1/3"
OTHERS = "cont begin 2027-01-31 0001-01-01 9999-12-31 1/2/27 5@2 1@2027-01-01 3x2 1..3 1,2 t 1/t x ans '' é ² ٣"
SYMBOLS = "= = = ? ; # ( ) + - * / ^ % , . ' \" @ $ -- --json a( Ds( min( i="
VALUES = f"{NUMBERS} {OTHERS}".split()
PIECES = [*VALUES, *REGISTERS, *sorted(RESERVED), *SYMBOLS.split(), " ", " "]
FILES = [
    b'name,n,i,pv,timing\n"A, b",12,6.5%,"$1,000.50",end\nC,2y,0,(500),\n',
    b"Date;Amount;Balance\r\n25.01.2025;-1.000,00;0\r\n25.01.2026;1.100,00 \x80;5\r\n",
    b'{"n": 2, "i": 5, "pv": 1e3, "amount": -1, "time": 0}\n{"n": "3", "pv": null, "amount": 2, "time": 1, "x": {}}\n',
    b'[["time", "amount"], [0, -1], [1, 2.5]]',
    b"-100 50x3\n20@7\n",
    b"0,-100\n1,60\n2,60\n",
]


@pytest.fixture
def rng(request):
    return random.Random(request.node.name + os.environ.get("FUZZ_SEED", ""))


def survives(tvm, line, stdin=""):
    try:
        run = tvm(line, stdin)
    except Exception as error:
        raise AssertionError(f"{line!r} on {stdin!r}") from error
    assert run.code == 0 or (run.code in (1, 2) and "error: " in run.err), (line, stdin)


def mutated(rng, data):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(data) + 1)
        new = [
            b"",
            rng.randbytes(1),
            rng.choice(VALUES).encode(),
            bytes([rng.choice(b'\n\r\t,;."[]{}0- ')]),
            data[start : start + 9],
        ]
        data[start : start + rng.choice([0, 0, 1, 3, 12])] = rng.choice(new)
    return bytes(data)


def test_lines(tvm, rng):
    completer = LineCompleter(State)
    for _ in range(3 * ROUNDS):
        pieces = rng.choices(PIECES, k=rng.randint(1, 7))
        line = rng.choice(["", " "]).join(pieces)
        survives(tvm, "", f"n=3 i=5 pv=-9 fv?\n{line}")
        survives(tvm, pieces)
        assert all(offer.start_position <= 0 for offer in completer.get_completions(Document(line), CompleteEvent()))


def test_registers(tvm, rng):
    for _ in range(2 * ROUNDS):
        changes = [f"{name}={rng.choice(NUMBERS.split())}" for name in rng.sample(list(REGISTERS), rng.randint(1, 4))]
        ask = f"solve {rng.choice(list(REGISTERS))} {rng.choice(['--json', '--explain', '--format table'])}"
        survives(tvm, "", f"n=9 i=5 pv=90 pmt=-12 {' '.join(changes)} {ask}; save a; load a; show; worksheets")


@pytest.mark.parametrize("name", [name for name in COMMANDS if name not in ("run", "batch", "fund", "completion")])
def test_commands(tvm, rng, name):
    command = find(name)
    options = [option for option in command.options if option.placeholder not in ("FILE", "NAME")]
    for _ in range(ROUNDS // 10):
        words = shlex.split(rng.choice(command.examples).replace("30y", "2y"))
        for _ in range(rng.randint(1, 3)):
            option = rng.choice(options)
            value = [rng.choice([*option.choices * 20, *VALUES])] if option.takes_value else []
            if rng.random() < 0.3:
                words[rng.randrange(1, len(words))] = rng.choice(VALUES)
            else:
                words += [f"--{option.name}", *value]
        survives(tvm, words)


def test_files(tvm, rng):
    for _ in range(ROUNDS):
        line = rng.choice(
            ["batch --solve pmt", "batch --solve fv --json", "batch --format table", "irr", "irr --by date", "fund"]
        )
        survives(tvm, line, mutated(rng, rng.choice(FILES)))


def test_worksheets(tvm, rng, home):
    (home / "worksheets").mkdir(parents=True)
    for _ in range(ROUNDS):
        content = mutated(rng, (ROOT / "tests/fixtures/worksheet-v1.json").read_bytes())
        (home / "worksheets/odd.json").write_bytes(content)
        survives(tvm, "", "worksheets; load odd; show; explain; pv?")
