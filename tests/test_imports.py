import ast
import subprocess
import sys

import pytest
from oracle import ROOT

LAYERS = ["core", "bulk", "language", "output", "tables", "calculator", "commands", "repl", "api", "__main__"]
HEAVY = {
    "typer",
    "rich",
    "numpy",
    "prompt_toolkit",
    "plotext",
    "xlsxwriter",
    "python_calamine",
    "typing",
    "dataclasses",
    "re",
}
TYPER = {"typer", "typing", "dataclasses", "re"}
PROBE = """
import sys
before = set(sys.modules)
from tvmcalc.__main__ import main
assert main() == 0
print(*set(sys.modules) - before, file=sys.stderr)
"""


def test_imports_point_toward_the_core():
    checked = 0
    for path in (ROOT / "tvmcalc").rglob("*.py"):
        parts = path.relative_to(ROOT / "tvmcalc").with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module and parts != ("__init__",):
                assert not node.module.startswith("tvmcalc") or node.level, path
                if node.level == len(parts):
                    assert LAYERS.index(node.module.partition(".")[0]) < LAYERS.index(parts[0]), (path, node.module)
                    checked += 1
    assert checked > 100


@pytest.mark.parametrize(
    ("line", "stdin", "allowed", "needed"),
    [
        ("n=30y i=6.5 py=12 pv=200k solve pmt", "", set(), set()),
        ("solve i --n 360 --pmt -1264 --pv 200k", "", set(), set()),
        ("eval a(10) --i 5 --json", "", {"re"}, set()),
        ("", "n=2 i=10 pv=-100\nfv?\n", set(), set()),
        ("n=2 i=10 pv=-100 fv? --format table", "", TYPER - {"typer"}, {"rich"}),
        ("irr -100 230 -132", "", TYPER, {"typer"}),
        ("irr", "-100\n110\n", TYPER, {"typer"}),
        ("bond --coupon 5 --years 30 --price 99", "", TYPER, {"typer"}),
        ("batch --solve fv", "n,i,pv\n1,1,1\n", TYPER, {"typer", "numpy"}),
    ],
)
def test_each_path_loads_only_the_heavy_modules_it_needs(line, stdin, allowed, needed):
    run = subprocess.run(
        [sys.executable, "-c", PROBE, *line.split()], input=stdin, capture_output=True, text=True, check=True
    )
    assert needed <= HEAVY & set(run.stderr.split()) <= allowed | needed
