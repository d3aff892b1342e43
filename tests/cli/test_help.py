import re
import shlex
from pathlib import Path

import pytest
from manual import EXAMPLE_FILES

from tvmcalc.parameters.command import find
from tvmcalc.registry import COMMANDS
from tvmcalc.session.help_commands import as_typed
from tvmcalc.session.help_tasks import TASKS


@pytest.mark.parametrize("name", COMMANDS)
@pytest.mark.slow
def test_each_command_has_help_with_examples_that_run(tvm, name):
    for path, text in EXAMPLE_FILES.items():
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
    assert all(name in shown and listing.group in shown for name, listing in COMMANDS.items())


@pytest.mark.parametrize("name", COMMANDS)
def test_help_on_a_command_is_one_screen_and_its_examples_mean_the_same(tvm, name):
    for path, text in EXAMPLE_FILES.items():
        Path(path).write_text(text)
    rows = tvm(f"help {name}").out.splitlines()
    assert len(rows) <= 20 and max(map(len, rows)) < 80 and f"{name} --help" in " ".join(rows)
    assert not re.search("--[A-Z]", " ".join(rows))
    assert rows[rows.index("Examples:") + 1].startswith(f"  {name} ")
    for example in find(name).examples if COMMANDS[name].nature != "tool" else ():
        assert tvm("", as_typed(name, example)).out == tvm(example).out


def test_examples_are_typed_as_in_the_repl(tvm):
    assert "amort pv=200k i=6.5 py=12 n=30y by=year" in tvm("help amort").out


@pytest.mark.parametrize("name", TASKS)
def test_the_steps_of_a_task_run_in_order_without_a_warning(tvm, name):
    shown = tvm(f"help {name}").out
    assert len(shown.splitlines()) <= 20 and all(line in shown for line in TASKS[name].steps)
    run = tvm("", "\n".join(TASKS[name].steps))
    assert run.code == 0 and "warning" not in run.err, run.err


def test_only_a_near_miss_gets_a_spelling(tvm):
    assert "try: help amort" in tvm.error("help amrot")
    assert "The topics are" in tvm.error("help interest")
