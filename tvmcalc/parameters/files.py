"""The options for reading a file, shared by every command that reads one."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, NamedTuple

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.messages import SuggestedOption, Suggestion
from tvmcalc.language.options import Holds
from tvmcalc.language.registers import register_name

from .context import Context
from .described import DATE_ORDER, Parameter, described_record
from .kinds import NAME, Kind, choice
from .values import as_text, members

if TYPE_CHECKING:
    from tvmcalc.files.reader import FileRequest

FILE_PANEL = "Reading a file"


def _read_pairs(values: Sequence[object], context: Context) -> tuple[str, ...]:
    """Texts of the form NAME=VALUE, which Python may also give as a mapping."""
    texts = []
    for value in values:
        if isinstance(value, Mapping):
            texts += [f"{name}={','.join(map(str, members(words)))}" for name, words in value.items()]
        else:
            texts += map(as_text, members(value))
    return tuple(texts)


PAIRS = Kind(Holds.TEXT, "NAME=COLUMN", "Pairs", _read_pairs, many=True)
CHOICES = PAIRS._replace(placeholder="COLUMN=WORDS")
_COLUMN = Parameter(PAIRS, "which column holds what: pv=Principal, pv=3 or amount=quantity*price", FILE_PANEL)
_WHERE = Parameter(CHOICES, "keep the rows with any of these words: Type=buy,sell. Type!=fee drops them", FILE_PANEL)
_MARK = choice("decimal", ("comma", "point"))
_ENCODING = NAME._replace(choices=("utf-8", "utf-16", "cp1252"))


class FileOptions(NamedTuple):
    column: Annotated[tuple[str, ...], _COLUMN] = ()
    where: Annotated[tuple[str, ...], _WHERE] = ()
    sheet: Annotated[str, Parameter(NAME, "the sheet of a workbook (default: the first with a table)", FILE_PANEL)] = ""
    decimal: Annotated[str, Parameter(_MARK, "the decimal mark, if the file does not show it", FILE_PANEL)] = ""
    dates: Annotated[str | None, DATE_ORDER._replace(panel=FILE_PANEL)] = None
    encoding: Annotated[str, Parameter(_ENCODING, "such as utf-8, utf-16 or cp1252", FILE_PANEL)] = ""

    def request(self, context: Context, path: str, names: Collection[str], hint: str = "Name a file.") -> "FileRequest":
        """These options for the file at `path`. `names` are the columns that the command knows."""
        from tvmcalc.files.formats.source import check_stdin
        from tvmcalc.files.reader import FileRequest

        check_stdin(path, context.stdin_free, hint)
        given: dict[str, list[str]] = {}
        for name, spec in (_named_column(text, names) for text in self.column):
            given.setdefault(name, []).append(spec)
        for name, (*earlier, last) in given.items():
            # One that builds on those before it, as with the other sign, is meant to replace them.
            if lost := [spec for spec in earlier if not _builds_on(last, spec.lstrip("-"))]:
                both = Suggestion("To add them up:", (SuggestedOption("column", f"{name}={'+'.join([*lost, last])}"),))
                context.warn(f"`column` names {name} twice, so {last[:40]} is taken, and {lost[0][:40]} is not", both)
        columns = {name: specs[-1] for name, specs in given.items()}
        return FileRequest(path, self.sheet, self.decimal, self.dates, self.encoding, columns, self.where)


def _builds_on(spec: str, other: str) -> bool:
    return re.search(rf"(?:^|[-+*/(]) *{re.escape(other)} *(?:$|[-+*/)])", spec, re.I) is not None


def _named_column(text: str, names: Collection[str]) -> tuple[str, str]:
    typed, _, header = (part.strip() for part in text.partition("="))
    name = typed.lower() if typed.lower() in names else register_name(typed) or ""
    if name not in names or not header:
        hint = f"Type `column NAME=HEADER`, where NAME is one of {', '.join(names)}."
        raise BadInput(f"cannot read `column` {text[:40]}", did_you_mean(typed, names, hint) if header else hint)
    return name, header


FILE_OPTIONS = described_record(FileOptions)
GivenFileOptions = Annotated[FileOptions, FILE_OPTIONS]
