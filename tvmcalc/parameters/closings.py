"""The closing values of a file's groups: A1=5900@2027-06-30."""

from collections.abc import Mapping, Sequence

from tvmcalc.core.errors import BadInput
from tvmcalc.language.flows import Payment
from tvmcalc.language.options import Holds

from .context import Context
from .kinds import Kind
from .payments import read_payments
from .values import as_text, members

# A group's name, and its value.
Closing = tuple[str, Payment]


def _read_closings(values: Sequence[object], context: Context) -> list[Closing]:
    """Python may also give a mapping from each group to its flow, as text or as a pair."""
    pairs: list[tuple[object, object]] = []
    for value in values:
        if isinstance(value, Mapping):
            pairs += value.items()
            continue
        for text in map(as_text, members(value)):
            group, equals, flow = text.rpartition("=")
            if not equals or not flow.strip():
                raise BadInput(f"cannot read `close` {text[:40]}", "Give a group and its value, as in A1=5900@today.")
            pairs.append((group, flow))
    if not pairs:
        return []
    payments = read_payments([[flow for _, flow in pairs]], context)
    if len(payments) != len(pairs):
        raise BadInput("`close` takes one flow for each group", "Repeat it for more.")
    return [(str(group).strip(), payment) for (group, _), payment in zip(pairs, payments, strict=True)]


CLOSINGS = Kind(Holds.TEXT, "GROUP=AMOUNT@DATE", "Pairs", _read_closings, many=True, dated=True)


def closings_by_label(closings: Sequence[Closing], labels: Sequence[str], context: Context) -> dict[str, list[Payment]]:
    """A group may be named in any letter case, where that leaves no doubt."""
    if not closings:
        return {}
    from tvmcalc.core.wording import listed

    known = dict.fromkeys(labels)
    found: dict[str, list[Payment]] = {}
    for group, payment in closings:
        same = [group] if group in known else [label for label in known if label.casefold() == group.casefold()]
        if len(same) != 1:
            raise BadInput(f"`close` names no group {group[:40]!r}; the groups are: {listed(known)}")
        if any(other.when == payment.when for other in found.get(same[0], ())):
            raise BadInput(f"`close` gives {group[:40]!r} two values at one time", "Give one of them.")
        found.setdefault(same[0], []).append(payment)
    if others := [label for label in known if label not in found]:
        context.note(f"no closing value is given for {listed(others, 10)}")
    return found
