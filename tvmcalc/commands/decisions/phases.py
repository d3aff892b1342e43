"""A plan's phases as they are given: their words, and what each takes over from the one before."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import zip_longest

from tvmcalc.commands.laws import RATE_REGISTERS, with_borrowed_rate
from tvmcalc.commands.registers.checks import register_doubts
from tvmcalc.core.annuities.problem import AMOUNTS, TARGETS, check_problem
from tvmcalc.core.errors import BadInput, MissingInput
from tvmcalc.core.limits import PHASES
from tvmcalc.core.plans.phases import Phase
from tvmcalc.core.plans.solve import Unknown
from tvmcalc.core.precision import ONE, ZERO, brief
from tvmcalc.language.options import Holds, read_options
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import Registers, register_name
from tvmcalc.language.syntax.vocabulary import canonical
from tvmcalc.language.syntax.words import Word, split_words
from tvmcalc.parameters.bind import bind
from tvmcalc.parameters.context import Context, Given
from tvmcalc.parameters.described import Group, Parameter, Values
from tvmcalc.parameters.kinds import Kind, read_choice
from tvmcalc.parameters.parts import Part, is_value, naming, part_of, split_at
from tvmcalc.parameters.registers import TARGET, register_group
from tvmcalc.parameters.values import items, members

_PANEL = "In each phase"
_CARRIED = (*RATE_REGISTERS, "timing")
_REAL_WORDS = ("all", *AMOUNTS)
# An unknown rate is carried as 0. A phase that reads otherwise at this rate depends on it.
_OTHER_RATE = Decimal(7)


def _read_real(values: Sequence[object], context: Context) -> frozenset[str]:
    """Python may also give True or False."""
    words = items("all" if value is True else value for value in values if value is not False)
    names = {read_choice(word, "amount for `real`", _REAL_WORDS) for word in words}
    return frozenset(AMOUNTS if "all" in names else names)


_REGISTERS = register_group(panel=_PANEL)
_SOLVE = Parameter(TARGET, f"the plan's one unknown: {', '.join(TARGETS)} (default: the last fv)", _PANEL, name="solve")
_REAL = Parameter(
    Kind(Holds.WORD, "AMOUNTS", "Amounts", _read_real, many=True, choices=_REAL_WORDS),
    "the amounts that are in today's money: pv, pmt, fv or all. The word real alone means all",
    _PANEL,
    name="real",
)
_IN_A_PHASE = {parameter.name: parameter for parameter in (*_REGISTERS.parameters, _SOLVE, _REAL)}
_OPTIONS = [parameter.option for parameter in _IN_A_PHASE.values()]
_PHASES = Parameter(
    Kind(Holds.PARTS, "PHASES", "Part", lambda values, context: values, many=True),
    "each phase's registers, with then between phases: n=30y solve pmt then n=25y pmt=4000",
    positional=True,
    name="PHASES",
)


def typed_phases(words: Sequence[Word]) -> list[Part]:
    """The phases of a line. `solve pmt`, `pmt?` and `real` are short for options."""
    phases = []
    for number, own in enumerate(split_at("then", words, _OPTIONS), 1):
        with naming(f"phase {number}"):
            options, others = read_options([_spelt_out(own, index) for index in range(len(own))], _OPTIONS)
            if others:
                hint = "A phase holds registers such as n=30y, and may hold real and solve NAME."
                raise others[0].blame(BadInput(f"unexpected {others[0].text[:40]!r}", hint))
        phases.append(Part(options))
    return phases


def _spelt_out(words: Sequence[Word], index: int) -> Word:
    word = words[index]
    text = canonical(word.text)
    following = words[index + 1].text.lower() if index + 1 < len(words) else ""
    if is_value(words, index, _IN_A_PHASE.keys() - {"begin", "real"}) or following.startswith("="):
        return word
    if text == "solve":
        return word._replace(text="--solve")
    if text.endswith("?") and register_name(text[:-1]):
        return word._replace(text=f"--solve={text[:-1]}")
    if text in ("real", "--real"):
        names_amounts = following.partition(",")[0] in _REAL_WORDS
        return word._replace(text="--real" if names_amounts else "--real=all")
    return word


def _given_phases(given: Given) -> list[Part]:
    """Options that stand outside the phases belong to the first."""
    phases: list[Part] = []
    for value in (member for values in given.get("PHASES", ()) for member in members(values)):
        if isinstance(value, str):
            phases += typed_phases(list(split_words(value)))
        else:
            with naming(f"phase {len(phases) + 1}"):
                phases.append(part_of(value, _IN_A_PHASE))
    if len(phases) > PHASES:
        raise BadInput(f"the plan is past the limit of {PHASES} phases")
    first, *later = phases or [Part()]
    return [Part({name: values for name, values in given.items() if name in _IN_A_PHASE} | first), *later]


# Each phase is read later, when it can see the registers that it takes over.
GIVEN_PHASES = Group((_PHASES, *_IN_A_PHASE.values()), lambda context, values: _given_phases(context.given))


def changed_plan(first: Given, later: Given) -> Given:
    """A plan with each phase changed by the same phase of `later`. An unknown that `later` marks is the only one."""
    phases = _given_phases(first)
    changes = _given_phases(later)
    if any("solve" in change for change in changes):
        phases = [Part({name: values for name, values in phase.items() if name != "solve"}) for phase in phases]
    for phase, change in zip(phases, changes, strict=False):
        for name in change.get("solve", ()):
            phase.pop(register_name(str(name)) or "", None)
    whole = {name: values for name, values in {**first, **later}.items() if name not in _IN_A_PHASE}
    pairs = zip_longest(phases, changes, fillvalue=Part())
    return whole | {"PHASES": [Part(phase | change) for phase, change in pairs]}


def read_plan(context: Context, parts: Sequence[Part], inflation: Decimal | None) -> tuple[list[Phase], Unknown]:
    """The phases and their unknown. `inflation` is its force a year."""
    marked = [(place, name) for place, part in enumerate(parts) for name in part.get("solve", ())]
    if len(marked) > 1:
        found = " and ".join(f"{name} in phase {place + 1}" for place, name in marked[:2])
        raise BadInput(f"a plan has one unknown, and this has {found}", "Give one of them a value.")
    unknown = None
    phases: list[Phase] = []
    carried = Registers()
    has_own_cy = False
    for place, part in enumerate(parts):
        is_last = place == len(parts) - 1
        inherits_unknown = unknown is not None and unknown.name == "i" and unknown.places.stop == place
        with naming(f"phase {place + 1}"):
            typed, values = _read_phase(context, part, carried)
            if (
                inherits_unknown
                and _read_phase(context, part, carried.updated({"i": Quantity(_OTHER_RATE)}))[1] != values
            ):
                raise BadInput(
                    "it uses the rate in an expression, and that rate is the plan's unknown", "Type a number."
                )
            target = values.get("solve", "fv" if is_last and not marked else "")
            if target in typed:
                hint = "Leave it out, or mark another register as the unknown, as in: solve pmt."
                raise BadInput(f"{target} is the plan's unknown, and is given a value too", hint)
            if target:
                unknown = Unknown(target, range(place, place + 1))
                typed = typed.updated({target: Quantity(ONE if target in ("n", "q") else ZERO)})
            elif unknown and inherits_unknown and "i" not in typed:
                unknown = unknown._replace(places=range(unknown.places.start, place + 1))
            has_own_cy = has_own_cy or "cy" in typed or (not place and "i" not in typed and "cy" in context.registers)
            if "i" in typed and not has_own_cy:
                # A compounding that was only kept for the old rate says nothing of a new one.
                carried = carried.without("cy")
            registers = _taken_over(carried, typed) if place else with_borrowed_rate(context, typed)
            if not place:
                _say_py_is_not_borrowed(context, registers)
            phase = _phase(registers, values.get("real", frozenset()), inflation)
            if phase.problem.endless:
                _check_endless(is_last, target, phase.problem.fv)
            known = phase.problem._replace(q=ZERO) if target == "q" else phase.problem
            context.messages.add(*register_doubts(registers, known, target if target in ("n", "i") else "fv"))
        phases.append(phase)
        carried = registers.only(_CARRIED)
    assert unknown is not None
    return phases, unknown


def _say_py_is_not_borrowed(context: Context, first: Registers) -> None:
    """A py that was set without a rate is meant for every problem. Beside a rate, it may be left from the last one."""
    held = context.registers
    if "py" not in first and held.py != 1:
        say = context.note if "i" in held else context.warn
        say(f"the plan pays once a year, though the registers have py={brief(held.py)}; for that, type it in the plan")


def _read_phase(context: Context, part: Part, carried: Registers) -> tuple[Registers, Values]:
    """The registers that were typed in a phase, and all its values. Its expressions see the `carried` registers."""
    inner = Context(context.state, part, context.scope)
    inner.use(carried)
    values = bind(_IN_A_PHASE, inner)
    return _REGISTERS.build(inner, values), values


def _taken_over(carried: Registers, typed: Registers) -> Registers:
    """Where only the payments a year change, the compounding stays, so that money grows as before."""
    if "py" in typed and typed.py != carried.py and "i" not in typed:
        carried = carried.updated({"cy": Quantity(carried.number("cy"))})
    return carried.updated(typed)


def _phase(registers: Registers, real: frozenset[str], inflation: Decimal | None) -> Phase:
    if "n" not in registers:
        raise MissingInput("it has no term", "Give it one, such as n=10y, or make that the unknown with solve n.")
    registers.require("i")
    if real and inflation is None:
        raise BadInput("real needs a rate of inflation", "Add one, such as inflation=3.")
    problem = registers.problem()
    check_problem(problem)
    return Phase(problem, real, inflation or ZERO)


def _check_endless(is_last: bool, target: str, fv: Decimal) -> None:
    if not is_last:
        raise BadInput("it never ends, so no phase can follow it")
    if fv or target == "fv":
        hint = "Leave out fv." if fv else "Mark another unknown, as in: solve pmt."
        raise BadInput("payments that never end have no future value", hint)
