"""The kinds of row in an export: which column has them, what each adds up to, and what its words say that it does."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from tvmcalc.core.wording import counted, shortened
from tvmcalc.files.cells.coded import distinct_cells, mapped, signs_of, totals_by
from tvmcalc.files.cells.numbers import without_figures
from tvmcalc.files.choosing.header import folded
from tvmcalc.files.formats.title_row import is_data

from .titles import CURRENCY_WORDS, KIND_WORDS, NAME_WORDS, STATUS_WORDS
from .words import ACTIVITIES, PLAIN, UNSETTLED, Activity, Vocabulary, has_word

_MOST_KINDS = 60
# Where the rows of each kind agree in sign seven times out of ten, their signs add up to this share of their number.
_AGREEMENT = 0.4
_WORD = re.compile(r"[^\W\d_]+")
# An option's words can hold no comma or control character, and a figure differs from row to row.
_BREAK = re.compile(r"[,\x00-\x08\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_FIGURE = re.compile(r"(?<!\S)\S*\d\S*")
_PHRASES = {phrase: activity for activity, phrases in ACTIVITIES.items() for phrase in phrases}
_VOCABULARY = Vocabulary(_PHRASES)
_RESULTS = (Activity.COST, Activity.INCOME, Activity.ADJUSTMENT, Activity.EXCHANGE)
_CASH_WORDS = (*PLAIN[Activity.DEPOSIT], *PLAIN[Activity.WITHDRAWAL])


class RowKind(NamedTuple):
    """The rows that share a `name`, which is words that each of their cells holds. Some may be `unread`."""

    name: str
    rows: int
    total: float
    unread: int

    @property
    def label(self) -> str:
        return shortened(self.name) or "(empty)"

    @property
    def activity(self) -> Activity | None:
        return activity_of(self.name)


class KindColumn(NamedTuple):
    """A column of text, taken as kinds. `names` gives each cell's kind, and `kinds` are those with an amount.

    At `level` 1 the names are coarser than at 0.
    It `is_likely` if it looks like an export's kinds whatever its words, and `is_other` if its title says it is not.
    """

    place: int
    level: int
    names: Mapping[str, str]
    by_row: Sequence[str]
    kinds: Sequence[RowKind]
    is_likely: bool
    is_other: bool

    def described(self, header: Sequence[str]) -> str:
        return f"By {header[self.place]} they are: {summary(self.kinds)}"


def summary(kinds: Iterable[RowKind]) -> str:
    return "; ".join(f"{kind.label} {kind.total:,.2f} in {counted(kind.rows, 'row')}" for kind in kinds)


def activity_of(name: str) -> Activity | None:
    """What a kind's words say was done. What failed, or gives a deposit back, is left for the user to place."""
    activity = _telling(name)[0]
    if has_word(name, UNSETTLED) or (activity is Activity.ADJUSTMENT and has_word(name, _CASH_WORDS)):
        return None
    return activity


def holds_names(title: str) -> bool:
    """Whether a column names shares or accounts, whose words say nothing of what was done."""
    return has_word(title, NAME_WORDS) and not has_word(title, ("activity", "transaction"))


def plain_activity(cell: str) -> Activity | None:
    """What the cell says, if it is one plain word and nothing else."""
    word = folded(cell).strip()
    return next((activity for activity, words in PLAIN.items() if word in words), None)


@lru_cache(maxsize=1 << 14)
def _telling(text: str) -> tuple[Activity | None, str]:
    """The first known phrase's activity and words. But a withdrawal fee is a fee, and an ACH deposit a deposit."""
    spans = list(_WORD.finditer(text))
    words = [folded(span[0]) for span in spans]
    found = []
    end = 0
    while (start := end) < len(words):
        phrase = _VOCABULARY.phrase_at(words, start)
        end = start + phrase.count(" ") + 1
        if phrase:
            found.append((_PHRASES[phrase], text[spans[start].start() : spans[end - 1].end()]))
        if phrase and end == len(words) and _PHRASES[phrase] in _RESULTS:
            return found[-1]
    return min(found, key=lambda each: each[0] is Activity.TRANSFER, default=(None, ""))


def _whole_text(cell: str) -> str:
    first = next(filter(str.strip, _BREAK.split(cell[:200])), "")
    return " ".join(first.lstrip("= ").split()[:8])


def _leading_words(cell: str) -> str:
    pieces = (piece.strip(" =:@-(#") for piece in _FIGURE.split(_whole_text(cell)))
    return next(filter(None, pieces), "")


def _telling_word(cell: str) -> str:
    text = _leading_words(cell)
    return _telling(text)[1] or text.partition(" ")[0]


def _named_by(name_of: Callable[[str], str], cells: Iterable[str], most: int) -> dict[str, str]:
    """Each cell's name, if that makes from two to `most` kinds."""
    names = {}
    spellings: dict[str, str] = {}
    for cell in cells:
        name = name_of(cell)
        names[cell] = spellings.setdefault(name.casefold(), name)
        if len(spellings) > most:
            return {}
    return names if len(spellings) > 1 else {}


def kind_names(cells: Collection[str], rows: int, has_figures: bool = True) -> list[dict[str, str]]:
    """Ways to name these distinct cells of so many rows, the finer first: by as much as repeats, and by one word.

    Unless the cells still have their figures, no name can hold one.
    """
    if has_figures:
        finer = (
            _named_by(_whole_text, cells, min(rows // 2, _MOST_KINDS))
            or _named_by(lambda cell: _leading_words(cell) or _whole_text(cell), cells, _MOST_KINDS)
            or {cell: _whole_text(cell) for cell in cells if len(cells) <= _MOST_KINDS}
        )
    else:
        finer = _named_by(_leading_words, cells, _MOST_KINDS)
    coarser = _named_by(_telling_word, cells, len(set(finer.values())) - 1 if finer else _MOST_KINDS)
    return [names for names in (finer, coarser) if names]


def text_columns(columns: Sequence[Sequence[str]], used: Collection[int]) -> dict[int, Sequence[str]]:
    """The columns that hold words, as their first cells show. Free text is mostly alike once its figures are gone."""
    texts = {}
    for index, cells in enumerate(columns):
        if index not in used and (filled := next(filter(str.strip, cells), "")):
            sample = [cell for cell in dict.fromkeys([filled, *cells[:20]]) if cell.strip(" -")]
            if 2 * sum(map(is_data, sample)) < len(sample):
                texts[index] = without_figures(cells) if len(set(cells[:1000])) > 500 else cells
    return texts


def kind_columns(
    header: Sequence[str],
    columns: Sequence[Sequence[str]],
    texts: Mapping[int, Sequence[str]],
    sizes: Sequence[float],
    unread: Collection[int],
) -> list[KindColumn]:
    """The ways to take the `texts` among the columns as a few kinds, the likeliest first.

    The rows have these `sizes`, or are `unread`.
    """
    signs, counts = signs_of(sizes)
    for row in unread:
        counts[row] = 1
    rows = sum(counts)
    ranked = []
    for index, cells in texts.items() if rows else ():
        title = header[index]
        is_other = holds_names(title) or has_word(title, (*STATUS_WORDS, *CURRENCY_WORDS))
        is_titled = has_word(title, KIND_WORDS) and rows > 2
        for level, names in enumerate(kind_names(distinct_cells(cells), len(cells), cells is columns[index])):
            by_row = mapped(names.__getitem__, cells)
            totals, numbers, leanings = (totals_by(by_row, values) for values in (sizes, counts, signs))
            faults = Counter(by_row[row] for row in unread)
            kinds = [RowKind(name, int(count), totals[name], faults[name]) for name, count in numbers.items() if count]
            agreement = round(sum(map(abs, leanings.values())) / rows, 1)
            repeats = len(kinds) < rows and agreement >= _AGREEMENT
            is_likely = len(kinds) > 1 and (repeats or is_titled) and not is_other
            has_plain = len({plain_activity(cell) for cell in names} - {None}) > 1
            is_known = 2 * sum(kind.rows for kind in kinds if kind.activity) > rows
            rank = (
                not is_other,
                has_plain,
                is_titled and is_likely,
                is_known,
                is_likely,
                -level,
                agreement,
                -len(kinds),
            )
            ranked.append((rank, KindColumn(index, level, names, by_row, kinds, is_likely, is_other)))
    return [column for _, column in sorted(ranked, key=lambda pair: pair[0], reverse=True)]
