"""Tables, text and charts on a small terminal."""

import re
import shlex

import pytest
from oracle import TVMCALC
from screen import Screen

pytestmark = pytest.mark.slow

LOAN = "n=30y i=6.5 py=12 pv=200k"


def shown(line, columns, rows=400):
    with Screen([TVMCALC, *shlex.split(line)], rows, columns) as screen:
        screen.exit_code()
    return screen


@pytest.mark.parametrize(
    "line",
    [f"apr {LOAN} fee=3000", "help functions", "help formulas", "help hp12c", "solve n i=5 pv=1000 pmt=-130 --explain"],
)
def test_no_word_is_broken_at_60_columns(line):
    def words(columns):
        return set(re.findall(r"\w[\w.,]*", shown(line, columns).text))

    assert words(60) == words(200)


def test_a_schedule_is_one_table_at_60_columns():
    assert re.search("Payment.*Interest.*Principal.*Balance", shown(f"amort {LOAN} by=year", 60).text)


def test_a_chart_comes_last_and_fits_with_its_figures():
    screen = shown("irr -1000 300x5 --plot", 60, 24)
    rows = [row.rstrip() for row in screen.terminal.display if row.strip()]
    assert rows[0].startswith("╭") and "yield: 15.238" in rows[-1] and len(rows) <= 21
    assert any(re.match(r" *0┤───", row) for row in rows)
    assert {cell.bg for row in screen.terminal.buffer.values() for cell in row.values()} == {"default"}


def test_two_charts_share_one_screen():
    text = shown(f"amort {LOAN} --plot", 80, 24).text
    assert "Balance" in text and "What each payment goes to" in text and "principal" in text


def test_a_comparison_and_its_chart_share_one_screen():
    rows = shown("irr -1000 300 400 500 vs -1000 700 300 150 --plot", 80, 24).terminal.display
    used = [row for row in rows if row.strip()]
    assert used[0].startswith("╭") and len(used) == 21
    assert "higher NPV" in used[6] and "NPV at each rate" in used[8]


def test_a_search_is_mentioned_once_on_a_terminal():
    text = shown("'x where x*exp(x) = 5'", 200).text
    assert text.count("search") == 1 and "note:" not in text
