"""What every command gives back, whatever form it is then shown in."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any, Literal, NamedTuple, TypeAlias

from tvmcalc.core.errors import TvmError
from tvmcalc.core.messages import Level, Message

Value: TypeAlias = Decimal | int | str | date | tuple[Decimal, ...] | None
Format = Literal["money", "rate", "periods", "factor", "number", "count", "label", "text", "date"]
Role = Literal["input", "answer", "detail", "hidden"]

INPUT: Role = "input"
ANSWER: Role = "answer"
DETAIL: Role = "detail"
HIDDEN: Role = "hidden"  # for programs: in JSON and CSV, but not in a table


class Figure(NamedTuple):
    """`kind` says how a table rounds the value."""

    key: str
    label: str
    value: Value
    kind: Format = "money"
    role: Role = DETAIL
    remark: str = ""


# A Figure is the cell of a table whose rows, and not its columns, each have a format.
Cell: TypeAlias = Value | Figure


class Column(NamedTuple):
    """`--digits` leaves a column of inputs alone: rounded, they would no longer give the answer beside them."""

    key: str
    label: str
    kind: Format = "money"
    hidden: bool = False
    is_input: bool = False

    def places(self, digits: int | None) -> int | None:
        return None if self.is_input else digits


class Native(str):
    """The text of a cell that its file held as a number or another JSON value, not as text."""

    __slots__ = ()


class Texts(NamedTuple):
    """One column of a block of rows. If `plain`, each cell is a JSON number or empty."""

    cells: Sequence[str]
    plain: bool = False


class Block(NamedTuple):
    """Rows, by column. The columns are made only when asked for, because CSV may not need them.

    `lines`, if given, are each row's first cells as CSV that needs no guarding, and `rest` are the other columns.
    """

    columns: Callable[[], Sequence[Texts]]
    lines: Sequence[str] = ()
    rest: Sequence[Texts] = ()


class Table(NamedTuple):
    """Either `rows`, or `blocks` that can be read only once and are written as they come.

    JSON and Python read `keyed` in its place, if there is one: the same rows, with keys that may differ only in case.
    """

    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]] = ()
    totals: Sequence[Cell] = ()
    blocks: Iterable[Block] | None = None
    caption: str = ""
    # A Table. Naming a class inside itself takes a string, and compiling that would slow every start by a thirtieth.
    keyed: Any = None

    @property
    def shown_columns(self) -> list[Column]:
        return [column for column in self.columns if not column.hidden]

    def row_groups(self) -> Iterator[Sequence[Sequence[Cell]]]:
        if self.blocks is None:
            yield self.rows
            return
        for block in self.blocks:
            pairs = zip(self.columns, block.columns(), strict=True)
            yield list(zip(*(_typed(column, texts) for column, texts in pairs), strict=True))


def _typed(column: Column, texts: Texts) -> Sequence[Cell]:
    return texts.cells if column.kind == "text" else [cell_value(text) for text in texts.cells]


def cell_value(text: str) -> Decimal | str | None:
    """A cell of a numeric column in a block. What could not be read as a number stays text."""
    if not text:
        return None
    try:
        number = Decimal(text)
    except ArithmeticError:
        return text
    return number if number.is_finite() and abs(number.adjusted()) < 300 else text


class Trace(NamedTuple):
    label: str
    xs: Sequence[float]
    ys: Sequence[float]
    points_only: bool = False


class Chart(NamedTuple):
    title: str
    x_label: str
    lines: Sequence[Trace]


class Result(NamedTuple):
    """`piped` says what a pipe gets: the one `answer`, the `figures`, or the `table`.

    `view` stands in for the table on a terminal. `failure`, asked once the rows are out, says what went wrong.
    `nested` are the JSON keys that hold lists or objects. A table for people ends with the `conclusion`.
    `remarked` are the notes that a table's remarks repeat, which a terminal that shows the table leaves out.
    """

    title: str = ""
    figures: Sequence[Figure] = ()
    piped: Literal["answer", "figures", "table"] = "figures"
    table: Table | None = None
    view: Table | None = None
    messages: Iterable[Message] = ()
    solutions: Sequence[Mapping[str, Cell]] = ()
    nested: Mapping[str, object] = {}
    conclusion: Sequence[str] = ()
    remarked: Sequence[str] = ()
    text: Sequence[str] = ()
    explanation: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    failure: Callable[[], TvmError | None] | None = None

    @property
    def values(self) -> dict[str, object]:
        """Every JSON key but the rows and the messages."""
        values: dict[str, object] = {figure.key: figure.value for figure in self.figures}
        if self.solutions:
            values["solutions"] = self.solutions
        return {**values, **self.nested}

    @property
    def notes(self) -> list[str]:
        """The text of every message."""
        return [message.text for message in self.messages]

    @property
    def warnings(self) -> list[str]:
        return [message.text for message in self.messages if message.level is Level.WARNING]

    @property
    def answer(self) -> Figure | None:
        return next((figure for figure in self.figures if figure.role == ANSWER), None)

    @property
    def shown_figures(self) -> list[Figure]:
        return [
            figure for figure in self.figures if figure.role != HIDDEN and (figure.value is not None or figure.remark)
        ]


class Percent(str):
    """A number shown as a percent, such as 6.5%."""

    __slots__ = ()


class Moment(str):
    """A date, a time of day, or both, in ISO form."""

    __slots__ = ()

    @property
    def value(self) -> date | datetime | time:
        if "-" not in self:
            return time.fromisoformat(self)
        return datetime.fromisoformat(self) if ":" in self else date.fromisoformat(self)
