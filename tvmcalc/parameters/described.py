"""A calculation's parameters, as its own signature describes them.

    def bond(context: Context, *, coupon: Annotated[Decimal, Parameter(RATE, "the coupon")]) -> BondReport: ...

The keyword gives the name, and the signature the default. A `Group` in place of a `Parameter` stands for several.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from tvmcalc.language.options import Option

from .context import Context
from .kinds import Kind, choice
from .spelling import as_flags

Values = Mapping[str, Any]
"""The parameters that were given, read, by name and in the order given."""


class Parameter(NamedTuple):
    """A `positional` one is named in capitals. `placeholder` overrides the kind's in the help."""

    kind: Kind
    help: str
    panel: str = "Options"
    placeholder: str = ""
    positional: bool = False
    name: str = ""
    default: object = None
    required: bool = False

    @property
    def option(self) -> Option:
        placeholder = self.placeholder or self.kind.placeholder
        return Option(self.name, self.kind.holds, placeholder, as_flags(self.help), self.panel, self.kind.choices)

    def build(self, context: Context, values: Values) -> Any:
        return values.get(self.name, self.default)


DATE_ORDER = Parameter(
    choice("dates", ("dmy", "mdy")), "whether 01/02/2027 has the day or the month first", name="dates"
)
"""Every command that reads a date takes this, and `bind` acts on it."""


class Group(NamedTuple):
    """Parameters that together make one value."""

    parameters: tuple[Parameter, ...]
    build: Callable[[Any, Values], Any]


def described(function: Callable[..., Any]) -> Group:
    """The keyword parameters of a function whose one positional parameter is the context."""
    parameters, keywords = _read_annotations(function.__annotations__, function.__kwdefaults__ or {})
    return Group(parameters, lambda context, values: function(context, **keywords(context, values)))


def described_record(record: Any) -> Group:
    """The fields of a named tuple."""
    parameters, keywords = _read_annotations(record.__annotations__, record._field_defaults)
    return Group(parameters, lambda context, values: record(**keywords(context, values)))


def _read_annotations(annotations: Mapping[str, Any], defaults: Mapping[str, object]) -> Group:
    slots: dict[str, Parameter | Group] = {}
    parameters: dict[str, Parameter] = {}
    for keyword, annotation in annotations.items():
        if not hasattr(annotation, "__metadata__"):
            continue
        slot = annotation.__metadata__[0]
        if isinstance(slot, Parameter):
            name = keyword.upper() if slot.positional else keyword.rstrip("_").replace("_", "-")
            slot = slot._replace(name=name, default=defaults.get(keyword), required=keyword not in defaults)
            parameters.setdefault(name, slot)
        else:
            for member in slot.parameters:
                parameters.setdefault(member.name, member)
        slots[keyword] = slot

    def keywords(context: Context, values: Values) -> dict[str, Any]:
        return {keyword: slot.build(context, values) for keyword, slot in slots.items()}

    return Group(tuple(parameters.values()), keywords)
