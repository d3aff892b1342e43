import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest
from oracle import ROOT

LAYERS = """registry core bulk language spreadsheet output files ledgers picker parameters calls commands session repl
    cli api __main__""".split()
HEAVY = {"typer", "rich", "numpy", "prompt_toolkit", "plotext", "xlsxwriter", "python_calamine"}
PROBE = """
import sys
from tvmcalc.__main__ import main
assert main() == 0
print(*sys.modules, file=sys.stderr)
"""
PATHS = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in (ROOT / "tvmcalc").rglob("*.py")}


def imported_by(module):
    """The package's own modules that this one imports, at its top or later."""
    for node in ast.walk(ast.parse(PATHS[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield from PATHS.keys() & {source, *(f"{source}.{alias.name}" for alias in node.names)}


def test_imports_point_toward_the_core():
    pairs = [(module, other) for module in PATHS.keys() - {"tvmcalc.__init__"} for other in imported_by(module)]
    assert len(pairs) > 100
    for module, other in pairs:
        assert LAYERS.index(other.split(".")[1]) <= LAYERS.index(module.split(".")[1]), (module, other)


def test_no_files_import_each_other():
    """Sorting raises CycleError, which names the files."""
    assert len(list(TopologicalSorter({module: set(imported_by(module)) for module in PATHS}).static_order())) > 100


@pytest.mark.parametrize(
    ("line", "stdin", "needed"),
    [
        ("n=30y i=6.5 py=12 pv=200k solve pmt", "", set()),
        ("solve i --n 360 --pmt -1264 --pv 200k", "", set()),
        ("eval a(10) --i 5 --json", "", set()),
        ("", "n=2 i=10 pv=-100\nfv?\n", set()),
        ("n=2 i=10 pv=-100 fv? --format table", "", {"rich"}),
        ("irr -100 230 -132", "", set()),
        ("irr", "-100\n110\n", set()),
        ("bond --coupon 5 --years 30 --price 99", "", set()),
        ("batch --solve fv", "n,i,pv\n1,1,1\n", {"numpy"}),
        ("amort --help", "", {"typer", "rich"}),
    ],
)
def test_each_path_loads_only_the_heavy_modules_it_needs(line, stdin, needed):
    run = subprocess.run(
        [sys.executable, "-c", PROBE, *line.split()], input=stdin, capture_output=True, text=True, check=True
    )
    assert HEAVY & set(run.stderr.split()) == needed


@pytest.mark.parametrize("line", ["n=30y i=6.5 py=12 pv=200k solve pmt", "irr -100 60 60"])
def test_a_line_without_functions_loads_nothing_for_them(line):
    unwanted = """language.evaluation.functions language.evaluation.series language.equations.solve
        calls.functions core.annuities.factors
        core.interest.growth core.numerics.effort"""
    modules = {f"tvmcalc.{name}" for name in unwanted.split()}
    run = subprocess.run([sys.executable, "-c", PROBE, *line.split()], capture_output=True, text=True, check=True)
    assert modules <= PATHS.keys() and modules.isdisjoint(run.stderr.split())


@pytest.mark.parametrize(
    "line",
    ["n=2 i=5 pv=9 solve pmt", "irr -100 60 60", "amort --n 2 --i 5 --pv 9", "bond --coupon 5 --years 3 --price 99"],
)
def test_short_commands_do_without_the_slowest_standard_modules(line):
    run = subprocess.run([sys.executable, "-c", PROBE, *line.split()], capture_output=True, text=True, check=True)
    assert "decimal" in run.stderr.split() and {"dataclasses", "inspect"}.isdisjoint(run.stderr.split())
