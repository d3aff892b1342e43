"""The kinds of row in an export: what each does, as its words say, and what each adds up to."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

from tvmcalc.core.wording import shortened
from tvmcalc.files.cells.coded import Coded, distinct_cells, mapped
from tvmcalc.files.choosing.header import folded

from .titles import CURRENCY_WORDS, KIND_WORDS, NAME_WORDS, STATUS_WORDS
from .words import ACTIVITIES, Activity, Vocabulary, has_word

_MOST_KINDS = 20
_MOST_COLUMNS = 3
_WORD = re.compile(r"[^\W\d_]+")
# One word at most, and no number or bracket: in Sold 5 COST, that is a share.
_SHORT_GAP = re.compile(r"[-_/:. ]*(?:[^\W\d_]+[-_/:. ]+)?")
_HUMP = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z]{2})")
_NO_DIGITS = str.maketrans("123456789", "0" * 9)
_PHRASES = {phrase: activity for activity, phrases in ACTIVITIES.items() for phrase in phrases}
_VOCABULARY = Vocabulary(_PHRASES)
_CASH = {Activity.DEPOSIT, Activity.WITHDRAWAL}
_TRADES = {Activity.BUY, Activity.SELL}

Key = TypeVar("Key", bound=Hashable)


class Telling(NamedTuple):
    """What a cell says was done, and its own words for that."""

    activity: Activity
    phrase: str


class Alike(NamedTuple):
    """Rows that have the same `cells` in the columns that tell activities. `column` is the one that told this one."""

    cells: Mapping[int, str]
    rows: int
    total: float
    sense: Telling | None
    column: int

    @property
    def activity(self) -> Activity | None:
        return self.sense.activity if self.sense else None


def sense_of(cell: str) -> Telling | None:
    return _sense(cell[:200].translate(_NO_DIGITS))


@lru_cache(maxsize=1 << 16)
def _sense(cell: str) -> Telling | None:
    """The first known phrase decides, unless the next says more: a withdrawal fee is a cost."""
    found = _phrases_in(cell)
    telling = [each for each in found if each[1].activity is not Activity.TRANSFER] or found
    if not telling:
        return None
    first = telling[0][1]
    has_cost = any(sense.activity is Activity.COST for _, sense in found)
    for _, sense in found:
        if sense.activity is Activity.EXCHANGE and not has_cost and first.activity not in _TRADES:
            return sense
        if sense.activity is Activity.ADJUSTMENT and first.activity not in _CASH | _TRADES:
            return sense
    if len(telling) == 1:
        return first
    (start, _), (next_start, second) = telling[:2]
    gap = cell[start + len(first.phrase) : next_start]
    return _of_pair(first, gap, second) if _SHORT_GAP.fullmatch(gap) else first


def _of_pair(first: Telling, gap: str, second: Telling) -> Telling:
    pair = {first.activity, second.activity}
    if pair == _CASH:
        return first._replace(activity=Activity.TRANSFER)
    if pair == _TRADES:
        return first._replace(activity=Activity.ADJUSTMENT)
    adjoins = not _WORD.search(gap)
    if second.activity is Activity.COST and (adjoins or first.activity not in _TRADES):
        return second
    if second.activity is Activity.INCOME and adjoins and first.activity in _CASH:
        return second
    return first


def _phrases_in(cell: str) -> list[tuple[int, Telling]]:
    """Each known phrase, with where it starts."""
    spans = list(_WORD.finditer(cell))
    words = [folded(span[0]) for span in spans]
    found = []
    start = 0
    while start < len(words):
        phrase = _VOCABULARY.phrase_at(words, start)
        end = start + phrase.count(" ") + 1
        activity = _PHRASES.get(phrase)
        if (not phrase or phrase.startswith("-")) and _HUMP.search(spans[start][0]):
            activity = _by_parts(spans[start][0])
        if activity:
            at = spans[start].start()
            found.append((at, Telling(activity, cell[at : spans[end - 1].end()])))
        start = end
    return found


def _by_parts(word: str) -> Activity | None:
    """What a compound such as TransferDeposit says. Among such names, Transfer is a prefix of every kind."""
    sense = sense_of(_HUMP.sub(" ", word))
    return sense.activity if sense and sense.activity is not Activity.TRANSFER else None


def totals_by(keys: Iterable[Key], sizes: Iterable[float]) -> dict[Key, float]:
    totals: dict[Key, float] = {}
    if isinstance(keys, Coded):
        import numpy as np

        return totals_by(keys.cells, np.bincount(keys.codes, list(sizes)).tolist())
    for key, size in zip(keys, sizes, strict=True):
        totals[key] = totals.get(key, 0.0) + size
    return totals


def activity_columns(header: Sequence[str], texts: Mapping[int, Sequence[str]]) -> list[int]:
    """Those of the columns of text that tell activities, the most telling first."""
    known = {}
    for index, cells in texts.items():
        if not has_word(header[index], NAME_WORDS) or has_word(header[index], ("activity", "transaction")):
            values = distinct_cells(cells)
            if told := set(filter(sense_of, values)):
                rows = len(cells) if len(told) == len(values) else sum(map(told.__contains__, cells))
                known[index] = (has_word(header[index], KIND_WORDS), rows, -len(values))
    best = sorted(known, key=known.__getitem__, reverse=True)[:_MOST_COLUMNS]
    if best and known[best[0]][1] == len(texts[best[0]]):
        return best[:1]
    return best


def kinds_of(columns: Mapping[int, Sequence[str]], sizes: Sequence[float]) -> list[Alike]:
    """Of the rows that have an amount. `columns` tell activities, and the first that knows a row decides."""
    keys = [key for key, size in zip(zip(*columns.values(), strict=True), sizes, strict=True) if size]
    counts = Counter(keys)
    kinds = []
    for key, total in totals_by(keys, filter(None, sizes)).items():
        cells = dict(zip(columns, key, strict=True))
        column = next((index for index, cell in cells.items() if sense_of(cell)), next(iter(cells)))
        kinds.append(Alike(cells, counts[key], total, sense_of(cells[column]), column))
    return kinds


def unknown_names(kinds: Sequence[Alike]) -> dict[str, str]:
    """A name for each cell of the kinds that no word tells."""
    cells = dict.fromkeys(kind.cells[kind.column] for kind in kinds if not kind.sense)
    return kind_names(cells) or dict.fromkeys(cells, "others")


def taken_as(kinds: Sequence[Alike], senses: Mapping[str, Telling]) -> list[Alike]:
    """With the `senses` of cells that no word tells."""
    return [kind._replace(sense=kind.sense or senses.get(kind.cells[kind.column])) for kind in kinds]


def kind_names(cells: Iterable[str]) -> dict[str, str] | None:
    """A name for each of these distinct cells, if they are of a few kinds: itself, or else its telling words."""
    cells = list(cells)
    for name_of in (shortened, _known_words, _first_word):
        names: dict[str, str] = {}
        spellings: dict[str, str] = {}
        for cell in cells:
            name = name_of(cell) or "(empty)"
            names[cell] = spellings.setdefault(name.casefold(), name)
            if len(spellings) > _MOST_KINDS:
                break
        else:
            has_numbers = name_of is shortened and any(re.search(r"\D\s\S*\d", cell) for cell in cells)
            if not has_numbers:
                return names
    return None


def _known_words(cell: str) -> str:
    sense = sense_of(cell)
    return shortened(sense.phrase if sense else re.split(r"\s\S*\d", cell[:200])[0])


def _first_word(cell: str) -> str:
    sense = sense_of(cell)
    return shortened(sense.phrase if sense else "".join(cell.split()[:1]))


def repeating_kinds(
    header: Sequence[str], texts: Mapping[int, Sequence[str]], telling: Sequence[int], sizes: Sequence[float]
) -> tuple[int, Sequence[str]] | None:
    """The column of text that is most like one of a few repeating kinds, and each row's kind."""
    found = {}
    for index, cells in texts.items():
        title = header[index]
        is_titled = has_word(title, KIND_WORDS) and not has_word(title, NAME_WORDS)
        names = None if has_word(title, CURRENCY_WORDS) else kind_names(distinct_cells(cells))
        count = len(set(names.values())) if names else 0
        if names and count > 1 and (count < len(cells) or is_titled):
            kinds = mapped(names.__getitem__, cells)
            # Kinds of activity each keep to one sign, as shares and accounts do not.
            purity = sum(map(abs, totals_by(kinds, sizes).values()))
            is_other = has_word(title, NAME_WORDS) or has_word(title, STATUS_WORDS)
            found[index] = ((index in telling[:1], is_titled, not is_other, purity, -count), kinds)
    if not found:
        return None
    best = max(found, key=lambda index: found[index][0])
    return best, found[best][1]


def listed_totals(totals: Mapping[str, float]) -> str:
    return "; ".join(f"{kind} {total:,.2f}" for kind, total in totals.items())
