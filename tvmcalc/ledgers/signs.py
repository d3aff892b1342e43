"""--paid and --received: which rows count, and which way."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages
from tvmcalc.core.wording import listed, shortened
from tvmcalc.files.choosing.header import find_column
from tvmcalc.files.choosing.where import cells_holding, no_match, read_row_choice

Columns = Sequence[Sequence[str]]


class Side(IntEnum):
    PAID = -1
    RECEIVED = 1


class SignWord(NamedTuple):
    """The rows that hold `text` in this column are turned together."""

    column: int
    text: str
    side: Side


def read_sign_words(
    texts: Mapping[Side, Sequence[str]], header: Sequence[str], columns: Columns, messages: Messages
) -> list[SignWord]:
    """The words of these options. Each option must match some row."""
    words = []
    for side, options in texts.items():
        flag = f"--{side.name.lower()}"
        for choice in (read_row_choice(text, flag) for text in options):
            if choice.drops:
                raise BadInput(f"{flag} takes COLUMN=a,b, and no !=", "To drop rows, use `where`.")
            index = find_column(choice.column, header)
            values = dict.fromkeys(columns[index])
            unmet = [word for word in choice.words if not cells_holding(word, values)]
            if len(unmet) == len(choice.words):
                raise BadInput(no_match(flag, choice, values), "It looks for whole words.")
            if unmet:
                messages.note(f"no row has {listed(unmet)} in {choice.column}")
            words += [SignWord(index, word, side) for word in choice.words]
    return words


def words_of_rows(words: Sequence[SignWord], columns: Columns, place: Callable[[int], str]) -> list[SignWord | None]:
    """For each row, the longest of the words that it holds. Dividend tax may be paid while Dividend is received."""
    indexes = list(dict.fromkeys(word.column for word in words))
    keys = list(zip(*(columns[index] for index in indexes), strict=True))
    distinct = {index: set(columns[index]) for index in indexes}
    longest_first = sorted(words, key=lambda word: -len(word.text))
    holders = [
        (word, indexes.index(word.column), cells_holding(word.text, distinct[word.column])) for word in longest_first
    ]
    found = {}
    for key in dict.fromkeys(keys):
        held = [word for word, at, cells in holders if key[at] in cells]
        if other := next((word for word in held if word.side != held[0].side and not _is_within(word, held[0])), None):
            raise BadInput(
                f"{place(keys.index(key))} is both paid and received: {shortened(' '.join(key))!r} holds "
                f"{held[0].text[:40]!r} and {other.text[:40]!r}",
                "Use words that tell the rows apart, or drop such rows with `where`.",
            )
        if held:
            found[key] = held[0]
    return list(map(found.get, keys))


def _is_within(word: SignWord, longer: SignWord) -> bool:
    is_shorter = word.column == longer.column and len(word.text) < len(longer.text)
    return is_shorter and bool(cells_holding(word.text, [longer.text]))


def sign_factors(words: Sequence[SignWord | None], sizes: Sequence[float], in_time: Iterable[int]) -> list[int]:
    """Row by row, -1 if its word's sum is on the wrong side, 1 if on the right one, and 0 if it has no word.

    A word that sums to 0 is turned like the largest word, of its own side if there is one. Failing that, its first row
    is taken to be on its side; `in_time` gives the rows in order of time.
    """
    totals: dict[SignWord, float] = {}
    for word, size in zip(words, sizes, strict=True):
        if word:
            totals[word] = totals.get(word, 0) + size
    noise = 1e-12 * max(map(abs, sizes), default=0)
    factors = {word: -1 if total * word.side < 0 else 1 for word, total in totals.items() if abs(total) > noise}
    telling = sorted(factors, key=lambda word: -abs(totals[word]))
    if telling:
        for word in totals.keys() - telling:
            factors[word] = factors[next((other for other in telling if other.side is word.side), telling[0])]
    else:
        for row in in_time:
            if (word := words[row]) and sizes[row]:
                factors.setdefault(word, -1 if sizes[row] * word.side < 0 else 1)
    return [factors.get(word, 1) if word else 0 for word in words]
