"""Notes on what python-calamine cannot tell of an .xls file: which cells show a percent, and which hold an error."""

from collections.abc import Sequence
from itertools import pairwise

from tvmcalc.core.messages import Messages, SuggestedOption
from tvmcalc.files.cells.numbers import looks_like_number
from tvmcalc.files.choosing.header import Wanted, position
from tvmcalc.files.sheet import Sheet
from tvmcalc.output.result import Native


def with_doubts_noted(sheet: Sheet, wanted: Wanted, messages: Messages) -> Sheet:
    blocks = list(sheet.blocks)
    numbers = [number for rows in blocks for number in rows.numbers]
    empty = [above + 1 for above, below in pairwise(numbers) if below > above + 1]
    by_position = {position(spec): name for name, spec in wanted.chosen.items()}
    for index, title in enumerate(sheet.header):
        if name := wanted.meaning(title) or by_position.get(index) or wanted.usual_meaning(title):
            cells = [cell for rows in blocks for cell in rows.columns[index]]
            empty += [number for number, cell in zip(numbers, cells, strict=True) if not cell]
            if name in wanted.rates:
                _note_fractions(name, title, cells, messages)
    if empty:
        messages.note(
            f"in an .xls file an error such as #DIV/0! reads as an empty cell, and {sheet.place(min(empty))} has one "
            "that is empty; save the file as .xlsx to be sure"
        )
    return sheet._replace(blocks=iter(blocks))


def _note_fractions(name: str, title: str, cells: Sequence[str], messages: Messages) -> None:
    """A cell that shows 6.5% holds 0.065, and without its format that is a rate of 0.065 %."""
    sizes = [abs(float(cell)) for cell in cells if isinstance(cell, Native) and looks_like_number(cell)]
    if small := [size for size in sizes if 0 < size < 1]:
        suggestion = "save the file as .xlsx"
        if max(sizes) < 1:
            suggestion = f"add {SuggestedOption('column', f'{name}={title}*100')}, or {suggestion}"
        messages.note(
            f"the percent format of {title} cannot be told in an .xls file, so {small[0]:g} is read as "
            f"{small[0]:g} %; if it shows as {100 * small[0]:g}%, {suggestion}"
        )
