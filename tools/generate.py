"""Rewrites what is generated: the command reference, the API's stub, examples' output, and completion scripts.

With --picture, also the README's picture of the REPL.
"""

import io
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from rich.console import Console
from rich.style import Style
from rich.text import Text

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT / "tests"))

from manual import PAGES, SCRIPTS, command_reference, with_fresh_output  # noqa: E402
from oracle import TVMCALC  # noqa: E402
from screen import Screen  # noqa: E402
from stub import STUB, stub_text  # noqa: E402

SVG = """<svg viewBox="0 0 {width} {height}" xmlns="http://www.w3.org/2000/svg"><style>
.{unique_id}-matrix {{ font: {char_height}px Menlo, Consolas, "DejaVu Sans Mono", monospace; }}
.{unique_id}-title {{ font: bold 18px sans-serif; }}
{styles}
</style>{chrome}<g transform="translate({terminal_x}, {terminal_y})">{backgrounds}
<g class="{unique_id}-matrix">{matrix}</g></g><defs>{lines}</defs></svg>
"""


def picture():
    """The screen of the real REPL, with a line half typed."""
    with tempfile.TemporaryDirectory() as home, Screen([TVMCALC], rows=20, TVMCALC_HOME=home) as repl:
        repl.prompt().send("n=30y i=6.5 py=12 pv=200k solve pmt\r").wait_for("[PMT").prompt()
        repl.send("pmt=-1500 n?").wait_for("n = ").wait_for("P/Y 12")
    console = Console(record=True, width=80, file=io.StringIO())
    for row in range(repl.terminal.lines):
        line = Text()
        for cell in (repl.terminal.buffer[row][column] for column in range(80)):
            line.append(cell.data, Style(color=cell.fg, bold=cell.bold, reverse=cell.reverse))
        console.print(line)
    return console.export_svg(title="tvmcalc", code_format=SVG, unique_id="t")


os.environ.pop("NO_COLOR", None)
(ROOT / "docs/commands.md").write_text(command_reference(), "utf-8")
STUB.write_text(stub_text(), "utf-8")
for page in PAGES:
    page.write_text(with_fresh_output(page), "utf-8")
for shell, name in SCRIPTS.items():
    (ROOT / "completions" / name).write_bytes(subprocess.check_output([TVMCALC, "completion", shell]))
if "--picture" in sys.argv:
    (ROOT / "docs/repl.svg").write_text(picture(), "utf-8")
