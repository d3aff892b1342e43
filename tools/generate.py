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
    """The screen of the real REPL, after a comparison, with the next line typed but not yet run."""
    with tempfile.TemporaryDirectory() as home, Screen([TVMCALC], rows=21, TVMCALC_HOME=home) as repl:
        repl.prompt().send("\x0c").wait_until(lambda: repl.terminal.cursor.y == 0)  # Ctrl-L clears the greeting.
        repl.send("pv=92k i=4.99 py=12 pmt=-893\r").wait_for("P/Y 12").prompt()
        repl.send("amort vs pv=96600 i=2.75\r").wait_for("is cheaper").prompt()
        repl.send("pmt=-1200 solve n").wait_for("n = ").wait_for("P/Y 12")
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
