"""What every calculation returns: a report, which may have rows."""

import re
from collections import namedtuple
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache
from keyword import iskeyword
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self, TypeVar, dataclass_transform

from tvmcalc.core.wording import joined
from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.language.state import State
from tvmcalc.output.result import Result


class Standing(NamedTuple):
    """Where a loan or savings stand at the start and after each period, of which a year has `py`.

    For a loan, which `is_cost`, that is the fees and payments so far and what is still owed. For savings, the balance.
    Where payments are deferred, a period's number is not its payment's.
    """

    py: Decimal
    amounts: Sequence[Decimal]
    is_cost: bool = False
    borrowed: Decimal | None = None
    is_deferred: bool = False

    def after(self, period: int) -> Decimal:
        return self.amounts[min(period, len(self.amounts) - 1)]


# Not a dataclass: importing that module and making the classes would take a fifth of a command's start.
@dataclass_transform(kw_only_default=True, frozen_default=True)
class Report:
    """A calculation's frozen result. Its fields are the JSON keys, but one that starts with _ is for its view alone.

    In Python it comes with its notes, and draws itself in Rich and in a notebook.
    """

    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    _shown: Result = Result()
    # Where a command can explain itself, whether this answer has any working to show.
    _has_working: bool = True

    def __init__(self, **fields: object) -> None:
        kind: type = type(self)
        declared, required = _field_names(kind)
        if unknown := fields.keys() - declared:
            raise TypeError(f"{kind.__name__} has no field {joined(sorted(unknown), 'or')}")
        if missing := required - fields.keys():
            raise TypeError(f"{kind.__name__} needs {joined(sorted(missing))}")
        vars(self).update(fields)

    def __setattr__(self, name: str, value: object = None) -> None:
        raise AttributeError(f"a result is frozen, so {name} cannot be changed")

    __delattr__ = __setattr__

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and public_fields(other) == public_fields(self)

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in public_fields(self).items())
        return f"{type(self).__name__}({fields})"

    def remembered(self, state: State) -> State:
        """The calculator's state once it has this report."""
        return state

    def standing(self) -> Standing | None:
        """What a comparison finds the break-even from."""
        return None

    def __rich_console__(self, console: object, options: Any) -> Iterator[object]:
        from tvmcalc.output.python_forms import rich_parts

        return iter(rich_parts(self._shown, options.max_width))

    def _repr_html_(self) -> str:
        from tvmcalc.output.python_forms import html_text

        return html_text(self._shown)


class RegisterReport(Report):
    """A report that echoes every register."""

    n: Decimal | None
    i: Decimal | None
    pv: Decimal | None
    pmt: Decimal | None
    fv: Decimal | None
    py: Decimal
    cy: Decimal | str
    quote: str
    timing: str
    g: Decimal
    q: Decimal
    every: Decimal
    defer: Decimal
    hold: Decimal


@cache
def _field_names(report: type) -> tuple[set[str], set[str]]:
    """The names of all the fields of a kind of report, and of those that have no default."""
    declared = {name for base in report.__mro__[:-1] for name in base.__annotations__}
    return declared, {name for name in declared if not hasattr(report, name)}


def public_fields(report: Report) -> dict[str, Any]:
    """The fields that the report was given, without those for its view."""
    return {name: value for name, value in vars(report).items() if not name.startswith("_")}


def echoed(registers: Registers, **instead: Decimal | None) -> dict[str, Any]:
    """The fields of a RegisterReport."""
    return {name: registers.reported(name) for name in REGISTERS} | instead


class ReportRow(tuple[Any, ...]):
    """A named tuple whose columns depend on the options, or on a file's titles.

    A subclass declares every field that its rows can have. One that is not among a row's columns reads as None.
    """

    __slots__ = ()

    if TYPE_CHECKING:
        _fields: ClassVar[tuple[str, ...]]

        @classmethod
        def _make(cls, cells: Iterable[object]) -> Self: ...
        def _asdict(self) -> dict[str, Any]: ...
        def _replace(self, **cells: object) -> Self: ...


AnyRow = TypeVar("AnyRow", bound=ReportRow)


def row_of(kind: type[AnyRow], cells: Mapping[str, object]) -> AnyRow:
    """A row of this kind, with a column for each of the cells."""
    return _row_type(kind, tuple(cells))._make(cells.values())  # type: ignore[no-any-return]


def rows_of(kind: type[AnyRow], keys: Iterable[str], rows: Iterable[Iterable[object]]) -> list[AnyRow]:
    """Rows of this kind, with these columns."""
    return list(map(_row_type(kind, tuple(keys))._make, rows))


@cache
def _row_type(kind: type[ReportRow], keys: tuple[str, ...]) -> Any:
    """The subclass that has these columns. A key that is no name in Python is made one."""
    names = [re.sub(r"\W+", "_", key).strip("_") for key in keys]
    columns = namedtuple("Row", [f"{name}_" if iskeyword(name) else name for name in names], rename=True)  # type: ignore[misc]
    absent = {name: None for name in kind.__annotations__ if name not in columns._fields}

    # Pickle would look for the class by its name.
    def reduce(row: ReportRow) -> object:
        return _unpickled, (kind, keys, tuple(row))

    return type("Row", (columns, kind), {**absent, "__slots__": (), "__reduce__": reduce})


def _unpickled(kind: type[ReportRow], keys: tuple[str, ...], cells: Iterable[object]) -> ReportRow:
    return rows_of(kind, keys, [cells])[0]
