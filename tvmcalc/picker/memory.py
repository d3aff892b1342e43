"""The marks that were last chosen for files with the same titles. They are only ever offered, never used unseen."""

import json
from contextlib import suppress

from tvmcalc.files.folder import data_folder
from tvmcalc.ledgers.signs import Side

_MOST_KEPT = 50


def recall() -> dict[str, dict[str, Side | None]]:
    """For each column of kinds, each kind's side, or None if it was left out. The last to be used is last."""
    try:
        kept = json.loads((data_folder() / "marks.json").read_text("utf-8"))
        return {key: {name: Side(side) if side else None for name, side in kept[key].items()} for key in kept}
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return {}


def remember(key: str, marks: dict[str, Side | None]) -> None:
    kept = recall()
    kept[key] = kept.pop(key, {}) | marks
    with suppress(OSError):  # A folder that cannot be written costs only the memory.
        data_folder().mkdir(parents=True, exist_ok=True)
        (data_folder() / "marks.json").write_text(json.dumps(dict(list(kept.items())[-_MOST_KEPT:])), "utf-8")
