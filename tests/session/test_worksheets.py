import json
import os
import shutil
from decimal import Decimal

import pytest
from oracle import ROOT, near

from tvmcalc.language.quantity import Quantity
from tvmcalc.language.state import State
from tvmcalc.repl.autosave import Autosave
from tvmcalc.session import worksheets


@pytest.fixture
def folder(home):
    (home / "worksheets").mkdir(parents=True)
    return home / "worksheets"


def test_a_version_1_worksheet_opens_whole(tvm, folder):
    shutil.copy(ROOT / "tests/fixtures/worksheet-v1.json", folder / "old.json")
    shown = tvm.json("load old show")
    expected = {"n": 360, "i": 6.5, "pv": 280_000, "py": 12, "cy": "cont", "timing": "begin", "g": 2, "every": 12}
    assert shown.items() >= (expected | {"house": 350_000, "solved": "pmt"}).items()
    value = sum(1.02 ** (k // 12) * 2.718281828459045 ** (-0.065 * k / 12) for k in range(360))
    assert shown["pmt"] == shown["ans"] == near(-280_000 / value, 1e-13)
    assert tvm("--load old", "i=i+margin; i; py=4; n").out == "6.75\n120\n"


def test_a_version_2_worksheet_opens_whole(tvm, folder):
    shutil.copy(ROOT / "tests/fixtures/worksheet-v2.json", folder / "deal.json")
    assert tvm.json("load deal npv mill")["npv"] == near(-1000 + 300 / 1.08 + 300 / 1.08**2 + 500 / 1.08**7)
    assert tvm.json("load deal irr held")["irr"] == near(10)


def test_version_2_is_written_only_for_a_list(tvm, folder):
    tvm(["i=8; let mill = [-1000, 300x2, 500@7y]; let held = [-100@2025-01-01, 110@2026-01-01]; save deal"])
    assert (folder / "deal.json").read_text() == (ROOT / "tests/fixtures/worksheet-v2.json").read_text()
    tvm(["load deal; clear mill held; save deal"])
    saved = json.loads((folder / "deal.json").read_text())
    assert saved["version"] == 1 and "lists" not in saved


def test_saving_keeps_full_precision(tvm):
    tvm("'n=30y i=6.5 py=12 pv=200k pmt?; save House'")
    assert tvm("solve i --load house --digits 28").out == "6.5" + "0" * 27 + "\n"
    assert [row["name"] for row in tvm("worksheets").rows] == ["house"]
    assert "n is not set" in tvm.error("solve pmt")


@pytest.mark.parametrize(
    ("content", "says"),
    [
        ("{", "damaged"),
        ("[]", "damaged"),
        ('{"version": 1, "registers": {"n": "ten"}, "variables": {}}', "damaged"),
        ('{"version": 1, "registers": {"py": "0"}, "variables": {}}', "damaged"),
        ('{"version": 3}', "newer"),
        ('{"version": 2, "registers": {}, "variables": {}, "lists": {"a": []}}', "damaged"),
        ('{"version": 2, "registers": {}, "variables": {}, "lists": {"a": [{"amount": "1", "date": 5}]}}', "damaged"),
        ('{"version": 2, "registers": {}, "variables": {"a": "1"}, "lists": {"a": [{"amount": "1"}]}}', "damaged"),
    ],
)
def test_a_damaged_or_newer_worksheet_is_reported_and_left_untouched(tvm, folder, content, says):
    (folder / "odd.json").write_text(content)
    assert says in tvm.error("load odd") and says in tvm.error("save odd") and says in tvm("worksheets").out
    assert (folder / "odd.json").read_text() == content


@pytest.mark.parametrize("name", ["../out", "/tmp/out", "a/b", "a\\b", "..", ".hidden", "C:out", "nul", ""])
def test_a_name_cannot_reach_outside_the_folder(tvm, home, name):
    assert "cannot name" in tvm.error(["save", name]) and not home.exists()


def test_a_save_that_is_cut_short_keeps_the_old_worksheet(tvm, folder, monkeypatch):
    tvm("i=5 save plan")

    def killed(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", killed)
    assert tvm("i=6 save plan").code == 130
    assert [json.loads(path.read_text())["registers"] for path in folder.iterdir()] == [{"i": "5"}]


def with_pv(amount):
    return State().assigned("pv", Quantity(Decimal(amount)))


def test_two_repls_at_once_both_keep_their_state():
    one, other = Autosave(State()), Autosave(State())
    for repl, amount in ((one, 1), (other, 2), (one, 3), (one, 4)):
        repl.keep(with_pv(amount))
    assert (worksheets.load("last"), worksheets.load("before-last")) == (with_pv(4), with_pv(2))


def test_a_folder_that_cannot_be_written_is_reported_once(home, capsys):
    home.write_text("a file stands where the folder should be")
    repl = Autosave(State())
    repl.keep(with_pv(1))
    repl.keep(with_pv(2))
    assert capsys.readouterr().err.count("not being kept") == 1
