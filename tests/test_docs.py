import doctest
import re
from pathlib import Path

import pytest
from manual import EXAMPLE_FILES, PAGES, command_reference, examples, with_fresh_output
from oracle import ROOT, TVMCALC
from screen import Screen
from stub import STUB, stub_text

pytestmark = pytest.mark.slow

STALE = "if the product is right, run tools/generate.py"


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```console" in page.read_text("utf-8")], ids=lambda page: page.name
)
def test_every_example_prints_what_the_page_says(page):
    assert page.read_text("utf-8") == with_fresh_output(page), STALE


def blocks(page, language):
    return "".join(re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL))


def steps(transcript, prompt):
    """Each line that is typed after the prompt, with the lines that are shown under it."""
    typed_and_shown = (step.splitlines() for step in re.split(f"(?m)^{re.escape(prompt)}", transcript)[1:])
    return [(typed, shown) for typed, *shown in typed_and_shown]


def test_only_the_example_of_a_warning_gets_one():
    """The pages hold the examples' true output, standard error included."""
    every_step = [step for page in PAGES for step in steps(blocks(page, "console"), "$ ")]
    warned = [typed for typed, shown in every_step if any("warning:" in line for line in shown)]
    assert warned == ["tvmcalc eval '10000*(1+i)' --i 7"]


@pytest.mark.parametrize("words", examples(), ids=" ".join)
def test_no_example_in_the_help_gets_a_warning(tvm, words):
    for path, text in EXAMPLE_FILES.items():
        Path(path).write_text(text)
    run = tvm(words)
    assert run.code == 0 and "warning:" not in run.err, run.err


def test_the_tutorial_shows_what_a_small_terminal_does():
    tutorial = ROOT / "docs/tutorial.md"
    (form, filled_in), *later = steps(blocks(tutorial, "repl"), "tvm> ")
    with Screen([TVMCALC], rows=24, columns=80) as repl:

        def see(lines):
            repl.wait_until(lambda: all(line in repl.text for line in lines))
            assert "warning:" not in repl.text

        repl.prompt().send(f"{form}\r").wait_for("Number of payments").send("30y\t6.5\t200k\t\t\t12")
        see(filled_in)
        repl.send("\r")
        see(["tvm> n=30y i=6.5 pv=200k py=12 solve pmt", "[PMT"])
        for typed, shown in later:
            # Ctrl-L clears the screen, so that an earlier step's output cannot pass for this one's.
            repl.prompt().send("\x0c").wait_until(lambda: repl.terminal.cursor.y == 0)
            repl.send(f"{typed}\r").wait_until(lambda: repl.text.count("tvm>") == 2)
            see(shown)


def test_the_python_examples():
    session = blocks(ROOT / "docs/python.md", "pycon")
    failed, tried = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(session, {}, "python.md", None, 0))
    assert tried and not failed


def test_the_command_reference_is_not_stale():
    assert (ROOT / "docs/commands.md").read_text("utf-8") == command_reference(), STALE


def test_the_stub_is_not_stale():
    assert STUB.read_text("utf-8") == stub_text(), STALE


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    links = {page: re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8")) for page in PAGES}
    assert all((page.parent / link).exists() for page in PAGES for link in links[page])
    assert {ROOT / link for link in links[ROOT / "README.md"]} >= set(PAGES[1:])


def test_links_to_headings_lead_somewhere():
    def anchors(page):
        headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
        return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}

    broken = [
        f"{page.name}: {path}#{anchor}"
        for page in PAGES
        for path, anchor in re.findall(r"\]\(([\w./-]*)#([^)]+)\)", page.read_text("utf-8"))
        if anchor not in anchors(page.parent / path if path else page)
    ]
    assert broken == []
