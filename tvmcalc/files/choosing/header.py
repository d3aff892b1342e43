"""The columns that a command wants, among a header's titles."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.messages import SuggestedOption, Suggestion
from tvmcalc.core.wording import listed
from tvmcalc.files.cells.numbers import CURRENCY_CODES
from tvmcalc.files.sheet import Sheet
from tvmcalc.language.syntax.numbers import CURRENCIES

_TIME_UNIT = re.compile(r"(?:^|[(\[ _])(?:(year|yr)|month|mo|mth)s?[)\]]?$", re.I)
_UNIT = re.compile(
    rf"[(\[]\s*(?:in )?(?:%|% p\.?a\.?|percent|[{CURRENCIES}]|{CURRENCY_CODES})\s*[)\]]|[%{CURRENCIES}*:]", re.I
)
_LAST_CURRENCY = re.compile(rf" (?:in |en )?(?:{CURRENCY_CODES}|euros?)$", re.I)


def plain_title(title: str) -> str:
    """The title in lower case, without a unit."""
    return " ".join(_UNIT.sub(" ", title[:80].lower()).replace("_", " ").replace("-", " ").split())


@lru_cache(maxsize=4096)
def loose_title(title: str) -> str:
    """The title as usual titles are compared: without accents, brackets and spaces too."""
    return re.sub(r"\W", "", folded(_LAST_CURRENCY.sub("", plain_title(title))))


def same_title(first: str, second: str) -> bool:
    return first.casefold().split() == second.casefold().split()


def position(text: str) -> int | None:
    """The index of the column that a number from 1 stands for."""
    return int(text) - 1 if re.fullmatch("[1-9][0-9]{0,4}", text) else None


def months_in_column(sheet: Sheet, index: int) -> int:
    """12 if the row of units or else the title says that a column counts years, 1 if months, and otherwise 0."""
    for text in (sheet.units.get(index, ""), sheet.header[index]):
        if unit := _TIME_UNIT.search(text.strip()):
            return 12 if unit[1] else 1
    return 0


class Wanted(NamedTuple):
    """For each column that a command can use, its other `names`; and what was `chosen` with --column.

    `usual` titles, the best first, count only where a run would otherwise be refused. `mentioned` are the columns that
    rows are chosen by. If rows are `summed`, a number that is merged over several of them counts once.
    """

    names: Mapping[str, Sequence[str]]
    chosen: Mapping[str, str] = {}
    usual: Mapping[str, Sequence[str]] = {}
    rates: Collection[str] = ("i", "g")
    mentioned: Sequence[str] = ()
    summed: bool = False

    @property
    def counts_columns(self) -> bool:
        """Whether a column may be given by its position."""
        specs = (*self.chosen.values(), *self.mentioned)
        return any(re.fullmatch(r"-?[0-9]+|.*\bcolumn [0-9].*", spec, re.I) for spec in specs)

    def meaning(self, title: str) -> str | None:
        for name, spec in self.chosen.items():
            if same_title(title, spec):
                return name
        plain = plain_title(title)
        for name, others in self.names.items():
            if name not in self.chosen and plain.removesuffix(f" ({name})") in (name, *others):
                return name
        return None

    def usual_meaning(self, title: str) -> str | None:
        loose = loose_title(title)
        return next((name for name, titles in self.usual.items() if loose in map(loose_title, titles)), None)

    def locate(self, header: Sequence[str]) -> dict[str, int]:
        """The place of each wanted column that the header has."""
        chosen = {name: find_column(spec, header) for name, spec in self.chosen.items()}
        found: dict[str, list[int]] = {}
        for index, title in enumerate(header):
            if index not in chosen.values() and (name := self.meaning(title)) and name not in chosen:
                found.setdefault(name, []).append(index)
        places = chosen | {name: _the_one(name, indexes, header) for name, indexes in found.items()}
        return dict(sorted(places.items(), key=lambda item: item[1]))


def find_column(spec: str, header: Sequence[str]) -> int:
    """The column with this title or, if there is none, at this position."""
    found = [index for index, title in enumerate(header) if same_title(title, spec)]
    if len(found) > 1:
        raise BadInput(
            f"the columns {found[0] + 1} and {found[1] + 1} are both titled {spec[:40]!r}",
            "Rename one, or give its position.",
        )
    if found:
        return found[0]
    index = position(spec)
    if index is not None and index < len(header):
        return index
    titles = [title.lower() for title in header]
    raise missing_column(spec[:80], header, did_you_mean(spec, titles, "Give a title, or a position from 1."))


def _the_one(name: str, places: list[int], header: Sequence[str]) -> int:
    exact = [index for index in places if plain_title(header[index]) == name] or places
    if len(exact) > 1:
        first, second = (header[index] for index in exact[:2])
        suggestions = [
            Suggestion(f"If it is column {index + 1}, {header[index]}:", (column_option(name, index, header),))
            for index in exact[:4]
        ]
        raise BadInput(f"the columns {first!r} and {second!r} could both be {name}", suggestions=suggestions)
    return exact[0]


def column_spec(index: int, header: Sequence[str]) -> str:
    """How an option names this column: by its title, unless that would not do."""
    title = header[index]
    is_unique = sum(same_title(title, other) for other in header) == 1
    return title if is_unique and title.isprintable() and not re.search("=|!$", title) else str(index + 1)


def column_option(name: str, index: int, header: Sequence[str]) -> SuggestedOption:
    return SuggestedOption("column", f"{name}={column_spec(index, header)}")


def negating_option(name: str, index: int, header: Sequence[str]) -> SuggestedOption:
    """The column may itself be worked out from others, and then its title is that arithmetic."""
    spec = column_spec(index, header)
    if re.fullmatch(r"-[^-+*/]+", spec):
        return SuggestedOption("column", f"{name}={spec[1:]}")
    return SuggestedOption("column", f"{name}=-({spec})" if re.search(r"[-+*/]", spec) else f"{name}=-{spec}")


def missing_column(
    name: str, header: Sequence[str], hint: str = "", suggestions: Sequence[Suggestion] = ()
) -> BadInput:
    return BadInput(
        f"there is no column for {name}; the columns found are: {listed(header)}",
        hint or f"Name it with --column {name}=HEADER.",
        suggestions,
    )


def folded(text: str) -> str:
    """The text in lower case and without accents."""
    if text.isascii():
        return text.lower()
    parts = unicodedata.normalize("NFKD", text.casefold())
    return "".join(part for part in parts if not unicodedata.combining(part))
