import doctest
import re

import pytest
from manual import PAGES, command_reference, with_fresh_output
from oracle import ROOT
from stub import STUB, stub_text

STALE = "if the product is right, run tools/generate.py"


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```console" in page.read_text("utf-8")], ids=lambda page: page.name
)
def test_every_example_prints_what_the_page_says(page):
    assert page.read_text("utf-8") == with_fresh_output(page), STALE


def test_the_python_examples():
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.DOTALL))
    failed, tried = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(examples, {}, "python.md", None, 0))
    assert tried and not failed


def test_the_command_reference_is_not_stale():
    assert (ROOT / "docs/commands.md").read_text("utf-8") == command_reference(), STALE


def test_the_stub_is_not_stale():
    assert STUB.read_text("utf-8") == stub_text(), STALE


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    links = {page: re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8")) for page in PAGES}
    assert all((page.parent / link).exists() for page in PAGES for link in links[page])
    assert {ROOT / link for link in links[ROOT / "README.md"]} >= set(PAGES[1:])
