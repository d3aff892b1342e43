"""The REPL's parts, without a terminal."""

import threading
import time
from functools import partial
from pathlib import Path

import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

from tvmcalc.language.evaluation.functions import CALLABLE_COMMANDS
from tvmcalc.language.state import State
from tvmcalc.output.style import Style
from tvmcalc.repl import preview
from tvmcalc.repl.autosave import Autosave
from tvmcalc.repl.completer import LineCompleter
from tvmcalc.repl.lexer import colour
from tvmcalc.repl.toolbar import Toolbar
from tvmcalc.session.arguments import read_line
from tvmcalc.session.machine import Machine, step


def after(*lines):
    machine = Machine()
    for line in lines:
        machine = step(machine, read_line(line)).machine
    return machine


@pytest.mark.parametrize(
    ("typed", "offer"),
    [
        ("de", "defer="),
        ("n=3 de", "depreciation"),
        ("py=mo", "monthly"),
        ("pv=2*ho", "house"),
        ("1; Iad", "Iadue("),
        ("solve p", "pmt"),
        ("amort --ex", "--extra"),
        ("amort ex", "extra="),
        ("bond --basis 30e", "30e/360"),
        ("load p", "plan"),
        ("batch my", '"my loans.csv"'),
        ("irr --file m", '"my loans.csv"'),
        ("=2*xi", "XIRR("),
        ("=PMT(5%; ho", "house"),
        ("help reg", "registers"),
        ("help mort", "mortgage"),
        ("plan n=5 th", "then"),
        ("n=5 solve pmt then n=3 re", "real"),
        ("plan solve p", "pmt"),
        ("compare am", "amort"),
        ("compare amort ex", "extra="),
        ("amort i=5 v", "vs"),
        ("irr -1 2 vs ho", "house"),
        ("irr mi", "mill"),
        ("npv(2*mi", "mill"),
        ("fo", "form"),
        ("form bo", "bond"),
        ("set d", "digits"),
        ("set numbers 1.", "1.234,56"),
        ("help integ", "integral"),
        ("2*ce", "ceil("),
        ("2*bo", "bond("),
        ("x wh", "where"),
        ("x where x + y = 3 an", "and"),
        ("x where x = 3 and ho", "house"),
        ("eval x wh", "where"),
        ("bond(coupon=5, ye", "years="),
        ("amort(loan-", "loan-date="),
        ("npv(-100, ho", "house"),
        ("bond(coupon=ho", "house"),
        ("days(today, today, basis=act/3", "act/360"),
        ("bond(coupon=max(1, 2), years=3, yield=4).mac", "macaulay"),
    ],
)
def test_completions_come_with_descriptions(typed, offer):
    Path("my loans.csv").touch()
    state = after("let house=1 let mill=[-1, 2] save plan").state
    offers = LineCompleter(lambda: state).get_completions(Document(typed), CompleteEvent())
    assert {found.text: found.display_meta_text for found in offers}[offer]


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("fv?", "fv = 121.00  received"),
        ("fv? vs i=20", "fv = 121.00 vs 144.00  In the second, the answer is 23.00 higher than in the first."),
        ("plan n=1 pv=-100 then n=1 i=20 fv?", "fv = 132.00  left"),
        ("pv*2", "= -200"),
        ("i=7", "I 7%"),
        ("irr -1 2", "irr = 100.0000 %  a period"),
        ("set digits 4", "digits 4, numbers 1,234.56"),
        ("bond coupon=5", "Enter opens its form"),
        ("let x=5/2", "x = 2.5"),
        ("let mill=[-5, 3x2]", "mill: 3 flows"),
        ("let mill=[-5, 3x2]; 2*mill", "-10.00  6.00  6.00"),
        ("360 n", "Enter offers: n=360"),
        ("sum(k, k=1..4)", "= 10"),
        ("solve(fv) + 1", "= 122"),
        ("x where x + y = 3 and x = 2*y", "= 2  where x = 2, y = 1"),
        ("x where 2*x = 3", "= 1.5"),
    ],
)
def test_previews(typed, shown):
    assert preview.prompt_preview(after("n=2 i=10 pv=-100"), typed, Style()).text == shown


def test_a_preview_has_the_error_or_follows_the_settings():
    assert str(preview.preview(Machine(), "1/0").error) == "division by zero"
    assert preview.preview(Machine(), "10000/3", Style(digits=3, numbers="1.234,56")).text == "= 3.333,333"


def test_a_redraw_that_finds_its_screen_closed_does_not_end_the_previews():
    def closed():
        raise RuntimeError("no running event loop")

    previewer = preview.Previewer()
    previewer.ask(partial(preview.preview, Machine(), "1+1"), closed)
    assert previewer.wait().text == "= 2"
    done = threading.Event()
    previewer.ask(partial(preview.preview, Machine(), "2+2"), done.set)
    assert done.wait(10) and previewer.latest.text == "= 4"


def offered(typed):
    return [found.text for found in LineCompleter(State).get_completions(Document(typed), CompleteEvent())]


@pytest.mark.parametrize(
    ("typed", "offers"),
    [
        ("irr --file a.csv --column amount=", ["Day", '"Net total"', "Type"]),
        ("irr file=a.csv column=amount=n", ['"Net total"']),
        ("batch a.csv --column pv=T", ["Type"]),
        ("irr --file a.csv --where T", ["Type="]),
        ("irr --file a.csv --by T", ["Type"]),
        ("irr --column amount=", []),
        ("irr --file missing.csv --column amount=", []),
    ],
)
def test_a_column_is_completed_from_the_titles_of_the_file(typed, offers):
    Path("a.csv").write_text("Day,Net total,Type\n2027-01-01,-5,buy\n2028-01-01,6,sell\n")
    assert offered(typed) == offers


def test_a_preview_shows_that_a_line_would_get_a_warning():
    assert "py=12" in preview.preview(after("n=360 i=6 pv=9000"), "pmt?").warning
    assert not preview.preview(after("n=360 i=6 pv=9000"), "py=12 pmt?").warning


@pytest.mark.parametrize(
    "typed",
    [
        *("save x", "load x", "irr --file x", "batch x", "run x", "1 --load x", "amort --help"),
        *("irr -1 2 vs file=x", "compare fund x vs y", "load x pmt? vs i=5", "compare --help", "compare -h"),
    ],
)
def test_a_preview_touches_no_file_and_prints_nothing(typed, home, capsys):
    assert preview.preview(Machine(), typed) == preview.Preview(reads_files=True)
    assert capsys.readouterr().out == "" and not home.exists()


@pytest.mark.parametrize(
    "typed", ["amort --pv 1m --i 5 --n 1e6 --py 1e5", "sum(ln(k), k=1..1m)", "x where sum(ln(k + x), k=1..1m) = 1"]
)
def test_a_slow_preview_is_abandoned(monkeypatch, typed):
    monkeypatch.setattr(preview, "_PATIENCE", 0.05)
    done = threading.Event()
    previewer = preview.Previewer()
    previewer.ask(partial(preview.preview, Machine(), typed), done.set)
    assert done.wait(60) and previewer.latest.text == ""


def test_resting_waits_for_work_that_cannot_be_abandoned():
    started, ended = threading.Event(), threading.Event()

    def importing():
        started.set()
        time.sleep(0.2)
        ended.set()
        return preview.Preview("too late")

    previewer = preview.Previewer()
    previewer.ask(importing, lambda: None)
    assert started.wait(60)
    previewer.rest()
    assert ended.is_set() and previewer.latest.text == ""


def test_a_list_alone_is_work_to_keep(home):
    Autosave(State()).keep(after("let mill=[-1, 2]").state)
    assert "mill" in (home / "worksheets/last.json").read_text()


def test_the_toolbar_hides_nothing_and_fits():
    five = "n=1e9 i=1/3 pv=-1e200 pmt=123456789.12 fv=1e-9"
    settings = "py=26 cy=cont quote=discount begin g=2.5 every=3 defer=1.5 hold=2"
    text = Toolbar(lambda: after(five, settings).state).text(79)
    assert max(map(len, text.splitlines())) <= 79
    assert all(
        part in text for part in ("P/Y 26", "C/Y cont", "DISCOUNT", "BEGIN", "G 2.5%", "EVERY 3", "DEFER 1.5", "HOLD 2")
    )


def test_only_known_functions_are_coloured():
    styles = {text: style for style, text in colour("sum(k, k=1..n) where apr(x) = summ(2) and x=1; =PMT(1)")}
    assert [styles[name] for name in ("sum", "apr", "PMT")] == ["class:function"] * 3
    assert (styles["summ"], styles["n"], styles["where"]) == ("", "class:register", "class:command")


@pytest.mark.parametrize("name", CALLABLE_COMMANDS)
def test_every_call_completes_its_options(name):
    offers = LineCompleter(State).get_completions(Document(f"{name}("), CompleteEvent())
    texts = [offer.text for offer in offers]
    assert texts and "file=" not in texts
    list(LineCompleter(State).get_completions(Document(f"{name}()."), CompleteEvent()))


def test_the_words_between_parts_are_coloured_unless_they_are_operands():
    styles = [style for style, text in colour("plan real then vs vs*2") if text.isalpha()]
    assert styles == ["class:command"] * 4 + [""]


def test_colours():
    styles = {text: style for style, text in colour("I/Y=5 solve --json a(1) # note") if style}
    expected = {
        "I/Y": "register",
        "5": "number",
        "solve": "command",
        "--json": "option",
        "a": "function",
        "# note": "comment",
    }
    assert styles.items() >= {text: f"class:{kind}" for text, kind in expected.items()}.items()
