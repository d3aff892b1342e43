import re
import shlex
from pathlib import Path

import pytest
from manual import EXAMPLE_FILES

from tvmcalc.parameters.command import find
from tvmcalc.registry import COMMANDS


@pytest.mark.parametrize("name", COMMANDS)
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
