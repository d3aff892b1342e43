"""What `solve`, `evaluate`, `npv` and `irr` return."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from tvmcalc.core.messages import Level, Message
from tvmcalc.output.python_forms import html_text, rich_parts
from tvmcalc.output.result import ANSWER, Figure, Result


@dataclass(frozen=True)
class Answer:
    """The answer, every root in ascending order, and the notes that the command line would print.

    The `warnings` are those of the notes that doubt the input.
    """

    value: Decimal
    roots: tuple[Decimal, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...] = field(default=(), repr=False)

    def __float__(self) -> float:
        return float(self.value)

    def __rich_console__(self, console: object, options: Any) -> Iterator[object]:
        return iter(rich_parts(self._shown(), options.max_width))

    def _repr_html_(self) -> str:
        return html_text(self._shown())

    def _shown(self) -> Result:
        figures = [Figure("value", "Answer", self.value, "number", ANSWER)]
        if len(self.roots) > 1:
            figures.append(Figure("roots", "All answers", self.roots, "number"))
        messages = [Message(note, Level.WARNING if note in self.warnings else Level.NOTE) for note in self.notes]
        return Result(figures=figures, messages=messages)
