"""What is said when there are several answers."""

from tvmcalc.core.annuities.solve import Roots
from tvmcalc.core.precision import brief

_MOST_NAMED = 8


def other_roots_note(name: str, roots: Roots, unit: str = "") -> str | None:
    notes = []
    if others := [brief(root) + unit for root in roots.all if root != roots.answer]:
        listed = ", ".join(others[:_MOST_NAMED])
        if len(others) > _MOST_NAMED:
            listed += f" and {len(others) - _MOST_NAMED} more"
        notes.append(f"{name} has {len(roots.all)} answers: also {listed}; `guess` picks the nearest")
    if roots.past_limit:
        notes.append(f"{roots.past_limit} more lies past the limit of 1e300")
    return "; ".join(notes) or None
