"""The marks that were last chosen for files with the same titles. They are only ever offered, never used unseen."""

import json
from contextlib import suppress
from typing import Any

from tvmcalc.files.folder import data_folder
from tvmcalc.ledgers.signs import Side

_FILE = "marks.json"
_MOST_FILES = 50


def _everything() -> dict[str, Any]:
    try:
        return dict(json.loads((data_folder() / _FILE).read_text("utf-8")))
    except (OSError, ValueError, TypeError, RecursionError):
        return {}


def recall(key: str) -> tuple[str, dict[str, Side | None]]:
    """The column of kinds, and each kind's side or None if it was left out."""
    try:
        entry = _everything()[key]
        return entry["column"], {name: Side[side] if side else None for name, side in entry["marks"].items()}
    except (LookupError, TypeError, AttributeError):
        return "", {}


def remember(key: str, column: str, marks: dict[str, Side | None]) -> None:
    """A folder that cannot be written costs only the memory."""
    others = [item for item in _everything().items() if item[0] != key][-_MOST_FILES:]
    entry = {"column": column, "marks": {name: side.name if side else None for name, side in marks.items()}}
    with suppress(OSError):
        data_folder().mkdir(parents=True, exist_ok=True)
        (data_folder() / _FILE).write_text(json.dumps(dict([*others, (key, entry)])), "utf-8")
