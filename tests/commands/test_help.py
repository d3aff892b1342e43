import re
import shlex
from pathlib import Path

import pytest

from tvmcalc.calculator.given import Given
from tvmcalc.calculator.state import State
from tvmcalc.commands import HOST, find
from tvmcalc.language.vocabulary import SUBCOMMANDS

FILES = {
    "plan.tvm": "n=2 i=10 pv=-100 fv?",
    "export.csv": "Account,Date,Total\nA,2025-01-01,-100\nA,2026-01-01,110",
    "trades.csv": "Date,Amount\n2025-01-01,-50000",
    "project.xlsx": "amount\n-100\n120",
    "account.csv": "time,flow,balance\n0,0,100\n1,0,110",
    "statement.xlsx": "time,flow,Valuation\n0,0,100\n1,0,110",
    "loans.csv": "n,pv,pmt\n12,1000,-90",
    "book.xlsx": "n,i,Principal\n12,5,1000",
}


@pytest.mark.parametrize("name", SUBCOMMANDS)
def test_each_command_has_help_with_examples_that_run(tvm, name):
    for path, text in FILES.items():
        Path(path).write_text(text)
    shown = tvm(f"{name} --help")
    assert shown.code == 0 and f"Examples:\n   tvmcalc {name} " in re.sub(" +\n", "\n", shown.out)
    assert not re.search("<(bool|str|list)", shown.out)
    for example in find(name).examples:
        for form in ("table", "plain", "json", "markdown"):
            run = tvm([*shlex.split(example.partition(" > ")[0]), "--format", form])
            assert run.code == 0 and (run.out or "--output" in example), (example, run.err)


def test_the_top_level_help_is_grouped_by_job(tvm):
    shown = tvm("--help").out
    assert all(name in shown and group in shown for name, (_, group, _) in SUBCOMMANDS.items())


@pytest.mark.usefixtures("precision")
def test_solve_gives_the_same_through_typer_as_in_a_line():
    options = {"n": ["3"], "i": ["10"], "pv": ["3310"]}
    through_typer = HOST.invoke("solve", Given(State(), options, ["pmt"]))
    assert through_typer == find("solve").run(Given(State(), options, ["pmt"]))
    assert through_typer.result.answer.value == -1331
