"""What the answers to a file's questions come to, with the keys pressed by the test and no terminal."""

from pathlib import Path

import pytest

from tvmcalc.core.messages import Messages
from tvmcalc.files.reader import FileRequest
from tvmcalc.ledgers.flows import read_flow_file
from tvmcalc.picker import marking, screen
from tvmcalc.picker.dialogue import read_with_questions

pytestmark = pytest.mark.usefixtures("precision")


def amounts(text, **options):
    Path("flows.csv").write_text(text)
    ledger = read_with_questions(read_flow_file, FileRequest("flows.csv", **options), Messages(), "", None)
    return [amount for amount in ledger.amounts if amount is not None]


def test_an_answer_adds_to_the_where_that_was_typed(monkeypatch):
    monkeypatch.setattr(screen, "choose", lambda page, keys: 0)
    text = "Account,Status,Amount\nA,Done,-100\nA,Cancelled,-7\nB,Done,-50\nA,Done,110\n"
    assert amounts(text, where=("Account=A",)) == [-100, 110]


def test_the_totals_on_the_screen_are_those_of_the_flows_that_result(monkeypatch):
    shown = []

    def press(page, keys):
        for line, (_, text) in enumerate(page().lines):
            keys["r" if "Sell" in text else "p"](line)
        shown.append(page().below[0])
        return 0

    monkeypatch.setattr(marking, "choose", press)
    assert amounts("Type,Amount\nBuy,1000\nFee,-30\nSell,1200\n", pick=True) == [-1000, -30, 1200]
    assert shown == ["Paid 1,030.00, received 1,200.00."]
