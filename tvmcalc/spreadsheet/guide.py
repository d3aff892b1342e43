"""What help and completion say about the functions of a formula."""

from tvmcalc.core.precision import brief

from .functions import LEFT_OUT, SHEET_FUNCTIONS


def signatures() -> dict[str, str]:
    """For each name in capitals: `PMT(rate, nper, pv, [fv], [type]): the level payment`."""
    return {name: f"{function.signature(name)}: {function.help}" for name, function in SHEET_FUNCTIONS.items()}


def function_help(name: str) -> list[str]:
    """The lines of help on a function, in any letter case; none if a formula knows no such name."""
    name = name.upper().removeprefix("=")
    if name in LEFT_OUT:
        return [f"{name} is left out, because spreadsheets disagree on its value.", LEFT_OUT[name]]
    if not (function := SHEET_FUNCTIONS.get(name)):
        return []
    width = max((len(slot.name) for slot in function.slots), default=0)
    lines = [f"={function.signature(name)}", f"In a spreadsheet formula: {function.help}."]
    for slot in function.slots:
        default = "" if slot.default is None else f" (default {brief(slot.default)})"
        lines.append(f"  {slot.name:<{width}}  {slot.help}{default}")
    return lines
