import os
import shutil
import subprocess
from pathlib import Path

import pytest
from manual import SCRIPTS
from oracle import ROOT
from screen import Screen

CASES = [
    ("tvmcalc depre", "depreciation"),
    ("tvmcalc amort --sink", "--sinking-fund"),
    ("tvmcalc n=3 solve pm", "pmt"),
    ("tvmcalc amort --round ne", "nearest"),
    ("tvmcalc batch loa", "loans.csv"),
    ("tvmcalc irr --file loa", "loans.csv"),
    ("tvmcalc irr --file=loa", "--file=loans.csv"),
    ("tvmcalc irr -100 110 --gue", "--guess"),
    ("tvmcalc eval 2+2 --format js", "json"),
    ("tvmcalc amort --format=js", "--format=json"),
    ("tvmcalc amort --round=up --format=js", "--format=json"),
    ("tvmcalc n=3 pv=1 --format=js", "--format=json"),
    ("tvmcalc n=3 --digi", "--digits"),
    ("tvmcalc --format=json --digits 2 depre", "depreciation"),
]


def script(shell):
    # CI installs the shells, so there a missing one is a failure.
    if not shutil.which(shell) and not os.environ.get("CI"):
        pytest.skip(f"{shell} is not installed")
    Path("loans.csv").touch()
    return ROOT / "completions" / SCRIPTS[shell]


@pytest.mark.parametrize("shell", SCRIPTS)
def test_the_scripts_are_not_stale(tvm, shell):
    assert (ROOT / "completions" / SCRIPTS[shell]).read_text() == tvm(f"completion {shell}").out, (
        "run tools/generate.py"
    )


@pytest.mark.parametrize(
    ("shell", "flag", "setup"),
    [
        ("bash", "--norc", "source '{0}'"),
        ("bash", "--norc", "source '{0}'; COMP_WORDBREAKS=' '"),
        ("zsh", "-f", "fpath=('{0.parent}' $fpath); autoload compinit; compinit -u -D"),
    ],
)
@pytest.mark.slow
def test_tab_in_a_real_shell(shell, flag, setup):
    path = script(shell)
    with Screen([shell, flag]) as screen:
        screen.send(f"{setup.format(path)}; PS1='$ '; echo rea''dy\r").wait_for("ready")
        # Keys that come before the prompt are echoed twice.
        screen.wait_until(lambda: "$" in map(str.strip, screen.text.splitlines()))
        for typed, word in CASES:
            screen.send(f"\x15{typed}\t").wait_for(f"$ {typed.rpartition(' ')[0]} {word} ")


def test_fish():
    path = script("fish")
    for typed, word in CASES:
        offered = subprocess.check_output(
            ["fish", "--no-config", "-c", f"source '{path}'; complete -C '{typed}'"], text=True
        )
        assert offered.split()[0] == word
