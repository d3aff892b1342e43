"""What help, completion and hints say about the functions of a formula."""

import re

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import calculating
from tvmcalc.core.precision import brief
from tvmcalc.language.syntax.scanning import marks

from .functions import FINANCIAL, LEFT_OUT, SHEET_FUNCTIONS
from .syntax import parse_formula

_CALL = re.compile(r"(?<![\w.])([A-Za-z]\w*)\s*\(")
_LONGEST_SUGGESTION = 200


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


def typed_without_equals(text: str) -> str:
    """A hint with the line to type, if `text` is no formula but calls a spreadsheet's function."""
    text = " ".join(text.split())
    calls = [found for found in _CALL.finditer(text) if found[1].upper() in FINANCIAL.keys() | LEFT_OUT.keys()]
    if text.startswith("=") or not calls:
        return ""
    name = calls[0][1].upper()
    if name in LEFT_OUT:
        return " ".join(function_help(name))
    start, opening = calls[0].span()
    whole = text[:start] + name + text[calls[0].end(1) :]
    ends = (position + 1 for mark, position, depth in marks(text, "()", opening) if mark == ")" and not depth)
    call = name + text[opening - 1 : next(ends, len(text))]
    for line in (f"={whole}", f"={call}"):
        if len(line) <= _LONGEST_SUGGESTION and _is_formula(line):
            return f"A spreadsheet formula is a line that starts with =. Type {line}"
    return f"A spreadsheet formula is a line that starts with =, as in ={SHEET_FUNCTIONS[name].signature(name)}"


def _is_formula(line: str) -> bool:
    try:
        with calculating():
            parse_formula(line)
    except BadInput:
        return False
    return True
