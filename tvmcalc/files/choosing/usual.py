"""Where a run would be refused for want of a column: the titles that exports usually give it, or a likely one."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages, Suggestion
from tvmcalc.core.wording import joined

from .header import Wanted, column_option, loose_title, missing_column, plain_title


def usual_places(
    wanted: Wanted,
    header: Sequence[str],
    places: Mapping[str, int],
    names: Iterable[str],
    messages: Messages,
    fits: Callable[[int], bool] = lambda _: True,
) -> dict[str, int]:
    """Those of `names` that a free column has a usual title for. `fits` may rule a column out by its cells."""
    titles = [loose_title(title) for title in header]
    found: dict[str, int] = {}
    for name in names:
        taken = {*places.values(), *found.values()}
        for usual in map(loose_title, wanted.usual.get(name, ())):
            same = [index for index, title in enumerate(titles) if title == usual and index not in taken]
            same = list(filter(fits, same))
            if len(same) == 1:
                found[name] = same[0]
            if same:
                break
    if found:
        meanings = ", ".join(f"{header[index]} is taken as {name}" for name, index in found.items())
        messages.note(f"the column {meanings}; --column names another")
    return found


def likely_title(wanted: Wanted, name: str, header: Sequence[str], places: Mapping[str, int]) -> str:
    """The title of the free column that is most like one of those that `name` goes by, or nothing."""
    from difflib import SequenceMatcher

    known = [plain_title(title) for title in (name, *wanted.names.get(name, ()), *wanted.usual.get(name, ()))]

    def likeness(title: str) -> float:
        plain = plain_title(title)
        holds_one = any(f" {other} " in f" {plain} " for other in known if len(other) > 1)
        return holds_one + max(SequenceMatcher(None, plain, other).ratio() for other in known)

    free = [title for index, title in enumerate(header[:200]) if index not in places.values()]
    best = max(free, key=likeness, default="")
    return best if best and likeness(best) >= 0.75 else ""


def missing_columns(candidates: Mapping[str, str], header: Sequence[str], other_way: str = "") -> BadInput:
    """The error for columns that are not found. `candidates` has each name, with its likely title or nothing."""
    likely = {name: title for name, title in candidates.items() if title}
    suggestions = []
    if likely:
        meaning = " and ".join(f"{title} is {name}" for name, title in likely.items())
        options = tuple(column_option(name, header.index(title), header) for name, title in likely.items())
        suggestions.append(Suggestion(f"If {meaning}:", options))
    flags = " ".join(f"--column {name}=HEADER" for name in candidates)
    hint = f"Name {'them' if len(candidates) > 1 else 'it'} with {flags}{other_way}."
    return missing_column(joined(list(candidates), "or"), header, hint, suggestions)
