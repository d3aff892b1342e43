"""A report takes the fields that it declares and no others, and they are its command's JSON keys."""

from decimal import Decimal
from pathlib import Path

import pytest
from manual import EXAMPLE_FILES, examples

from tvmcalc.parameters.command import Command
from tvmcalc.parameters.report import Report, public_fields
from tvmcalc.parameters.spelling import keyword_for
from tvmcalc.registry import COMMANDS

# The JSON of a batch is its rows alone, a line for each.
REPORTING = {name for name, listing in COMMANDS.items() if listing.nature != "tool"} - {"batch"}
LINES = [[word for word in words if word != "--plot"] for words in examples() if words[0] in REPORTING]


class Priced(Report):
    price: Decimal
    unit: str = "cent"


class Taxed(Priced):
    _rate: Decimal


def test_a_report_has_its_parents_fields_and_defaults():
    report = Taxed(price=1, _rate=2)
    assert (report.price, report.unit, report._rate, report.notes) == (1, "cent", 2, ())


def test_an_unknown_field_is_refused():
    with pytest.raises(TypeError, match="Priced has no field _rate or prise"):
        Priced(price=1, prise=1, _rate=2)


def test_a_missing_field_is_refused():
    with pytest.raises(TypeError, match="Taxed needs _rate and price"):
        Taxed(unit="yen")


def test_every_command_has_an_example_to_check():
    assert {words[0] for words in LINES} == REPORTING


@pytest.mark.parametrize("words", LINES, ids=" ".join)
def test_the_json_keys_are_the_fields_that_apply(tvm, monkeypatch, words):
    for path, text in EXAMPLE_FILES.items():
        Path(path).write_text(text)
    runs = []
    run = Command.run

    def recorded(command, context):
        runs.append(run(command, context))
        return runs[-1]

    monkeypatch.setattr(Command, "run", recorded)
    keys = set(map(keyword_for, tvm([*words, "--json"]).lines[-1])) - {"notes", "warnings"}
    fields = public_fields(runs[-1][0])
    assert keys <= fields.keys()
    assert {name for name, value in fields.items() if value not in (None, (), [])} <= keys
