"""JSON Lines, and JSON arrays of objects, rows or numbers."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import RECORD_LENGTH
from tvmcalc.files.choosing.header import Wanted
from tvmcalc.files.sheet import JSON, Record, Sheet, as_rows
from tvmcalc.output.result import Native

from .grid import sheet_of_grid

_NOTHING = Native("")
_BLOCK = 8192
# Numbers keep their digits, so that they can be read as decimals.
_decode = json.JSONDecoder(parse_float=Native, parse_int=Native, parse_constant=str).decode

Item = tuple[int, object]


def read_json(first: str, texts: Iterator[str], wanted: Wanted, again: Iterable[str] | None) -> Sheet:
    """Read JSON as a sheet. `again` is the same text, if it can be had, to find keys that only late rows have."""
    while "\n" not in first.lstrip() and (more := next(texts, None)):
        first += more
    opening = _parsed(first.lstrip().partition("\n")[0])
    if isinstance(opening, dict) and not isinstance(opening.get("rows"), list):
        groups = _line_groups(chain([first], texts))
        head = next(groups)
        return _sheet(chain([head], groups), _keys(chain.from_iterable(_line_groups(again)) if again else head))
    try:
        document = _decode(first + "".join(texts))
    except (ValueError, RecursionError) as error:
        raise BadInput(f"the file starts like JSON, but is not JSON: {str(error)[:100]}") from error
    items = document.get("rows", [document]) if isinstance(document, dict) else document
    numbered = list(enumerate(items if isinstance(items, list) else [document], 1))
    if not any(isinstance(item, dict) for _, item in numbered):
        grid = [Record([*map(_text, item if isinstance(item, list) else [item])], number) for number, item in numbered]
        return sheet_of_grid(iter(grid), wanted, JSON)
    parts = (numbered[start : start + _BLOCK] for start in range(0, len(numbered), _BLOCK))
    return _sheet(parts, _keys(numbered))


def _parsed(line: str) -> object:
    try:
        return _decode(line)
    except (ValueError, RecursionError):
        return line


def _line_groups(texts: Iterable[str]) -> Iterator[list[Item]]:
    pending = ""
    numbers = count(1)
    for text in chain(texts, ["\n"]):
        *lines, pending = (pending + text).split("\n")
        if len(pending) > RECORD_LENGTH:
            raise BadInput(f"the record at line {next(numbers) + len(lines)} is past the limit of 1 MB")
        if group := [(number, _parsed(line)) for line, number in zip(lines, numbers, strict=False) if line.strip()]:
            yield group


def _keys(items: Iterable[Item]) -> dict[str, str]:
    """Every key in the order first seen, by its lower case."""
    seen = dict.fromkeys(chain.from_iterable(item for _, item in items if isinstance(item, dict)))
    keys: dict[str, str] = {}
    for key in seen:
        keys.setdefault(key.lower(), key)
    if not keys:
        raise BadInput("the JSON objects have no keys")
    return keys


def _sheet(groups: Iterable[Sequence[Item]], keys: dict[str, str]) -> Sheet:
    blocks = (as_rows([_record(item, number, keys) for number, item in group], range(len(keys))) for group in groups)
    return Sheet(list(keys.values()), filter(None, blocks), JSON)


def _record(item: object, number: int, keys: dict[str, str]) -> Record:
    if not isinstance(item, dict):
        return Record([], number, f"not a JSON object: {_text(item)}")
    values = {key.lower(): value for key, value in item.items()}
    fault = "two keys differ only in their case" if len(values) < len(item) else ""
    if not values.keys() <= keys.keys():
        late = {key: value for key, value in values.items() if key not in keys}
        fault = f"the first rows on the pipe lack {_literal(late)}; give every row the same keys, or name the file"
    return Record([_text(values.get(key)) for key in keys], number, fault)


def _text(value: object) -> str:
    if isinstance(value, str):
        return value
    return _NOTHING if value is None else Native(_literal(value))


def _literal(value: object, depth: int = 0) -> str:
    if depth > 100:
        raise BadInput("a JSON value is past the limit of 100 nested brackets")
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_literal(key)}: {_literal(item, depth + 1)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(_literal(item, depth + 1) for item in value) + "]"
    return value if isinstance(value, Native) else json.dumps(value, ensure_ascii=False)
