"""Reports and errors as Python gets them: with only the digits that are right, and with keywords for flags."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from tvmcalc.core.errors import TvmError
from tvmcalc.core.limits import within_magnitude
from tvmcalc.core.messages import Message, Suggestion
from tvmcalc.core.precision import TRUSTED, TRUSTED_DIGITS
from tvmcalc.output.result import Result, Table
from tvmcalc.parameters.report import Report, ReportRow, public_fields, rows_of
from tvmcalc.parameters.spelling import as_keywords, keyword_for

from .answer import Answer


def finished(report: Report, result: Result, as_answer: bool) -> Answer | Report:
    """What a Python function returns for this report and its view."""
    if as_answer and result.answer:
        said = _for_python(result)
        value = _trusted(result.answer.value)
        return Answer(
            value, tuple(map(_trusted, getattr(report, "roots", [value]))), tuple(said.notes), tuple(said.warnings)
        )
    figures = public_fields(report)
    changes: dict[str, Any] = {name: _kept(value) for name, value in figures.items() if name != "rows"}
    if table := result.table and (result.table.keyed or result.table):
        rows = _rows(figures.get("rows", ()), table)
        result = result._replace(table=table._replace(rows=rows, blocks=None))
        changes["rows"] = rows
    if result.explanation:
        changes["explanation"] = tuple(result.explanation)
    said = _for_python(result)
    changes |= {"notes": tuple(said.notes), "warnings": tuple(said.warnings), "_shown": said}
    # The fields for the view have served, and may hold a stream or a function, which cannot be pickled.
    return type(report)(**dict.fromkeys(vars(report)) | changes)


def _rows(rows: Sequence[Any], table: Table) -> tuple[Any, ...]:
    """The report's own rows. Where the user names the columns, as in a batch, they are the table's."""
    keys = tuple(column.key for column in table.columns)
    if not rows or not (isinstance(rows[0], ReportRow) or getattr(rows[0], "_fields", ()) == keys):
        rows = rows_of(ReportRow, keys, (row for group in table.row_groups() for row in group))
    return tuple(map(_kept, rows))


def _for_python(result: Result) -> Result:
    """The result with its messages spelt for Python, and last what failed, which is no reason to withhold the rest."""
    messages = []
    for message in result.messages:
        text = as_keywords(message.text)
        if message.suggestions:
            text = " ".join([f"{text}.", *map(_suggested, message.suggestions)])
        messages.append(Message(text, message.level))
    if result.failure and (failure := result.failure()):
        reword(failure)
        messages.append(Message(str(failure)))
    return result._replace(messages=tuple(messages), failure=None)


def _trusted(value: Any) -> Any:
    """Only the digits that are right, and 360 rather than 3.6E+2."""
    if not isinstance(value, Decimal):
        return value
    short = within_magnitude(value).normalize(TRUSTED)
    return Decimal(f"{short:f}") if 0 < short.adjusted() < TRUSTED_DIGITS else short


def _kept(value: object) -> object:
    """The value with each of its numbers cut to the digits that are right. Whole cents keep their two places."""
    if isinstance(value, Decimal) and value.as_tuple().exponent == -2 and value.adjusted() < TRUSTED_DIGITS - 2:
        return value
    if isinstance(value, Mapping):
        return {key: _kept(member) for key, member in value.items()}
    if isinstance(value, tuple | list):
        return getattr(value, "_make", tuple)(map(_kept, value))
    return _trusted(value)


def _row(keys: tuple[str, ...], cells: Sequence[object]) -> ReportRow:
    """A row that version 0.2 pickled is rebuilt here."""
    return rows_of(ReportRow, keys, [cells])[0]


def reword(error: TvmError) -> None:
    """Make the error speak of keywords, and not of shells."""
    error.message = as_keywords(error.message)
    if error.parameter:
        error.message = f"{keyword_for(error.parameter)}: {error.message}"
    error.args = (error.message,)
    error.terminal_hint = ""
    # A suggestion without words only repeats the hint.
    worded = [each for each in error.suggestions if each.meaning or each.line]
    error.hint = " ".join([as_keywords(error.hint), *map(_suggested, worded)]).strip()


def _suggested(suggestion: Suggestion) -> str:
    meaning = as_keywords(suggestion.meaning).rstrip(".:")
    if suggestion.line:
        return f"{meaning or 'On the command line, try'}: {suggestion.line}"
    values: dict[str, list[str]] = {}
    for option in suggestion.added:
        texts = values.setdefault(keyword_for(option.name), [])
        if option.value is not None:
            texts.append(option.value)
    spelt = []
    for keyword, texts in values.items():
        value = texts[0] if len(texts) == 1 else texts
        spelt.append(f"{keyword}={value or True!r}")
    return f"{meaning}: {', '.join(spelt)}."
