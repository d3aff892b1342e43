"""`set digits` and `set numbers`: how the REPL's tables show numbers."""

from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import DECIMAL_PLACES
from tvmcalc.core.messages import Suggestion
from tvmcalc.core.wording import joined, shortened
from tvmcalc.language.registers import register_name
from tvmcalc.output.numbers import NUMBER_STYLES
from tvmcalc.output.style import Style
from tvmcalc.session.arguments import read_line

AUTO = "auto"
SETTINGS = {
    "digits": f"decimal places, from 0 to {DECIMAL_PLACES}; {AUTO} suits them to each figure",
    "numbers": f"the marks: {joined(list(NUMBER_STYLES), 'or')}",
}


def after_set(settings: Style, text: str) -> Style:
    """The settings after a line that starts with `set`."""
    typed = text.strip()[len("set") :].strip()
    name, _, value = " ".join(typed.lower().replace("=", " ", 1).split()).partition(" ")
    value = value.strip("'\"")
    if not name:
        return settings
    if name not in SETTINGS:
        hint = "Type set digits 4, or set numbers 1.234,56."
        raise BadInput(f"there is no setting named {shortened(name)!r}", hint, _as_assignment(typed))
    if name == "digits" and value == AUTO:
        return settings._replace(digits=None)
    if name == "digits" and value in map(str, range(DECIMAL_PLACES + 1)):
        return settings._replace(digits=int(value))
    if name == "numbers" and value in NUMBER_STYLES:
        return settings._replace(numbers=value)
    cause = f"{name} cannot be {shortened(value)!r}" if value else f"set {name} needs a value"
    raise BadInput(cause, f"It sets {SETTINGS[name]}.")


def _as_assignment(typed: str) -> list[Suggestion]:
    """The line that `set py 12` or `set i=5` means."""
    line = typed if "=" in typed else "=".join(typed.split(maxsplit=1))
    try:
        changes = read_line(line).changes
    except BadInput:
        return []
    if changes and all(register_name(change.name.text) for change in changes):
        return [Suggestion("A register is set without that word.", line=line)]
    return []


def described(settings: Style) -> str:
    digits = AUTO if settings.digits is None else settings.digits
    return f"digits {digits}, numbers {settings.numbers or next(iter(NUMBER_STYLES))}"
