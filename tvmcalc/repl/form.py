"""A form: its fields, and the calculator line that their texts make. Nothing here touches the terminal."""

import re
import shlex
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.commands.decisions.phases import typed_phases
from tvmcalc.core.annuities.problem import FIVE
from tvmcalc.core.errors import BadInput, TvmError, did_you_mean
from tvmcalc.core.limits import calculating
from tvmcalc.core.precision import brief
from tvmcalc.core.wording import joined, shortened
from tvmcalc.language.lines import Change, Line
from tvmcalc.language.options import Holds, Options
from tvmcalc.language.registers import FREQUENCIES, Registers, Setting, register_name
from tvmcalc.language.state import State
from tvmcalc.language.syntax.vocabulary import canonical
from tvmcalc.language.syntax.words import split_words
from tvmcalc.output.numbers import exact
from tvmcalc.output.result import Figure, Result
from tvmcalc.parameters.command import find
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.parts import split_at
from tvmcalc.registry import COMMANDS
from tvmcalc.session.arguments import read_line, read_words
from tvmcalc.session.help_commands import by_importance, has_form, takes_equals
from tvmcalc.session.help_tasks import TASK_NAMES
from tvmcalc.session.machine import Machine

from .preview import Preview, preview

Texts = Mapping[str, str]
"""What each field holds, by its name. A blank field is left out."""

YES = "yes"
_THEN = "then"
_PLAIN_WORDS = {
    "n": ("Number of payments", "360, or a term: 30y, 18mo"),
    "i": ("Interest a year, %", "6.5 for 6.5 %"),
    "pv": ("Amount now", "+ borrowed, - paid in, or 0"),
    "pmt": ("Each payment", "- you pay, + you receive, or 0"),
    "fv": ("Amount at the end", "+ you receive, - you still owe"),
    "py": ("Payments a year", "12 for monthly"),
}
_REPEATED = (Holds.EVENTS, Holds.RATE_EVENTS, Holds.TEXT)


class Field(NamedTuple):
    """One row of a form. `default` is what applies while it is blank."""

    parameter: Parameter
    label: str
    help: str
    default: str = ""

    @property
    def name(self) -> str:
        return self.parameter.name


class Form:
    """The form of a command. `start` is what its fields hold at first, from the line that was `typed`."""

    def __init__(self, name: str, machine: Machine, typed: Line | None = None) -> None:
        self.name = name
        self.title = f"{name}: {COMMANDS[name].summary}"
        self.about = next(iter(find(name).description), "")
        self._machine = machine
        changes = typed.changes if typed else []
        self._before = " ".join(map(_change_text, changes))
        assigned = {register_name(each.name.text): each.value.text for each in changes if each.value}
        self.fields = [_field(parameter, assigned, machine.state) for parameter in by_importance(name)]
        self._later_parts = next((field.name for field in self.fields if field.label == _THEN), "")
        self.start: dict[str, str] = {}
        self._other_options: Options = {}
        if typed:
            self._fill(typed)
        known = {*self.start, *assigned, *machine.state.registers} if typed and (typed.words or changes) else set()
        self.first_place = next((place for place, field in enumerate(self.fields) if field.name not in known), 0)

    def _fill(self, typed: Line) -> None:
        options, words = read_words(typed)
        command = find(self.name)
        given = {**options, **command.by_argument([word.text for word in words])}
        if self._later_parts:
            first, *later = split_at(_THEN, words, command.options)
            rest = f" {_THEN} ".join(" ".join(word.text for word in part) for part in later)
            given = {**options, **typed_phases(first)[0], self._later_parts: [rest]}
        for name, values in given.items():
            texts = [str(value) for value in values]
            if name not in command.parameters:
                self._other_options[name] = texts
            elif command.parameters[name].kind.holds is Holds.FLAG:
                self.start[name] = YES
            elif _has_many_words(command.parameters[name]):
                self.start[name] = texts[0] if name == self._later_parts else " ".join(map(_quoted, texts))
            else:
                self.start[name] = ",".join(texts) if command.parameters[name].kind.many else texts[-1]

    def line(self, texts: Texts) -> str:
        """The line that does what the form says. Raises BadInput if the texts cannot make one."""
        if missing := [field.label for field in self.fields if field.parameter.required and field.name not in texts]:
            raise BadInput(f"Fill in {joined(missing)}")
        return self._command_line(texts)

    def _command_line(self, texts: Texts) -> str:
        command = find(self.name)
        dashes = "" if takes_equals(self.name) else "--"
        words = [self._before, self.name]
        for argument in command.arguments:
            words += map(_quoted, _values(argument, texts) if argument.name != self._later_parts else ())
        for parameter in (field.parameter for field in self.fields if not field.parameter.positional):
            for value in _values(parameter, texts):
                is_flag = parameter.kind.holds is Holds.FLAG
                words.append(f"--{parameter.name}" if is_flag else f"{dashes}{parameter.name}={_quoted(value)}")
        if self._later_parts in texts:
            words += [_THEN, *map(_quoted, _values(command.parameters[self._later_parts], texts))]
        for name, values in self._other_options.items():
            words += [f"--{name} {_quoted(value)}" if value else f"--{name}" for value in values]
        return " ".join(words).strip()

    def answer(self, texts: Texts) -> Preview:
        """What the line would give. An error's `parameter` names the field at fault, if one is."""
        try:
            found = preview(self._machine, self.line(texts))
        except TvmError as error:
            return Preview(error=error)
        if found.error and found.error.parameter and self._later_parts in texts:
            # A later phase has registers of the same names as the fields.
            first = self.answer({name: text for name, text in texts.items() if name != self._later_parts})
            if not (first.error and first.error.parameter):
                found.error.parameter = self._later_parts
        return found

    def echo(self, field: Field, result: Result) -> Figure | None:
        """The figure that says what was found or used for a blank field. A plan's figures are of no one phase."""
        if self._later_parts or field.parameter.kind.holds is Holds.FLAG:
            return None
        return next((each for each in result.figures if each.key == field.name and each.value is not None), None)

    def advice(self, texts: Texts) -> str:
        """What to say under an answer, where a blank field may not mean what its user thinks."""
        return ""


class RegisterForm(Form):
    """The form of the five registers and py, in plain words. The one that is left blank is solved."""

    def __init__(self, machine: Machine) -> None:
        super().__init__("solve", machine)
        self.title = "Fill in what you know, and leave blank what you want to find."
        self.about = "Money that you receive is positive, and money that you pay is negative."
        state = machine.state
        parameters = find(self.name).parameters
        self.fields = [
            Field(parameters[name], f"{label:<20}{name}", remark, "" if name in FIVE else brief(state.registers.py))
            for name, (label, remark) in _PLAIN_WORDS.items()
        ]
        known = [name for name in FIVE if name in state.registers and name != state.solved]
        self.start = {name: _setting_text(state.registers[name]) for name in known}
        if state.solved == "fv":
            # That solve took an amount that was not set as 0. Left blank, it would now be solved in place of fv.
            self.start = {"pv": "0", "pmt": "0"} | self.start

    def line(self, texts: Texts) -> str:
        blank = [name for name in FIVE if name not in texts]
        if not blank:
            raise BadInput("Empty the one that you want to find")
        if blank[1:] not in ([], ["fv"]):
            raise BadInput("Fill in all but one", "Type 0 for an amount that does not apply.")
        settings = {name: text for name, text in texts.items() if not self._is_rounded(name, text)}
        if blank[1:] and "fv" in self._machine.state.registers:
            settings["fv"] = "0"
        assignments = [f"{name}={settings[name]}" for name in _PLAIN_WORDS if name in settings]
        return " ".join([*assignments, "solve", blank[0]])

    def advice(self, texts: Texts) -> str:
        said = []
        if "py" not in texts and "py" not in self._machine.state.registers:
            said.append("These payments are yearly: for monthly ones, type 12 in the last field.")
        if "pv" not in texts and "fv" not in texts:
            said.append("To find the amount at the end, type 0 as the amount now.")
        return " ".join(said)

    def _is_rounded(self, name: str, text: str) -> bool:
        """Whether the text only shows a register that holds more digits, which the line must not drop."""
        setting = self._machine.state.registers.get(name)
        return setting is not None and text == self.start.get(name) and text != _setting_text(setting, 60)

    def answer(self, texts: Texts) -> Preview:
        # Given as options, the values are read one by one, so an error says whose it is.
        checked = preview(self._machine, self._command_line(texts))
        return checked if checked.error and checked.error.parameter else super().answer(texts)


def form_named(text: str, machine: Machine) -> Form:
    """The form that a line which starts with `form` asks for."""
    _, *names = map(canonical, text.split())
    if not names or TASK_NAMES.get(names[0]) in ("mortgage", "retirement"):
        return RegisterForm(machine)
    if names[0] not in COMMANDS or not has_form(names[0]):
        known = [name for name in COMMANDS if has_form(name)]
        otherwise = "form alone is for a loan or a savings plan; help commands lists the rest."
        hint = did_you_mean(names[0], known, otherwise, likeness=0.75)
        raise BadInput(f"there is no form for {shortened(names[0])!r}", hint)
    return Form(names[0], machine, read_line(text.strip()[len("form") :].strip()))


def _has_many_words(parameter: Parameter) -> bool:
    """Whether each word of its field is a value of its own, as flows and extra payments are."""
    kind = parameter.kind
    return kind.many and (kind.holds in _REPEATED or (parameter.positional and kind.holds is not Holds.EXPRESSION))


def _values(parameter: Parameter, texts: Texts) -> list[str]:
    if parameter.name not in texts:
        return []
    if not _has_many_words(parameter):
        return [texts[parameter.name]]
    try:
        return [word.text for word in split_words(texts[parameter.name])]
    except BadInput as error:
        error.parameter = parameter.name
        raise


def _quoted(text: str) -> str:
    """The text as one word of a line. Unlike a shell, a line takes ? * and brackets as they are."""
    return shlex.quote(text) if re.search(r"""[\s;#'"]""", text) else text


def _change_text(change: Change) -> str:
    if change.value is None:
        return f"{change.verb} {_quoted(change.name.text)}" if change.name.text else change.verb
    if change.item:
        return f"{change.name.text}[{change.item.text}]={change.value.text}{'@' if change.when else ''}{change.when}"
    return f"{'let ' if change.verb == 'let' else ''}{change.name.text}={change.value.text}"


def _field(parameter: Parameter, assigned: Mapping[str | None, str], state: State) -> Field:
    """The parameter's field. `assigned` are the registers that the line sets before its command."""
    name = parameter.name
    if parameter.kind.holds is Holds.PARTS:
        return Field(parameter, _THEN, "the later phases: n=25y pmt=4000 then ...")
    default = exact(parameter.default) if isinstance(parameter.default, str | Decimal | int) else ""
    if parameter.kind.holds is Holds.FLAG:
        default = "no"
    elif parameter.kind.register and name in assigned:
        default = assigned[name]
    elif parameter.kind.register and name not in (*FIVE, "cy", *state.registers):
        # Only the answer can tell whether the command borrows a register that is set.
        default = exact(Registers().reported(name))
    return Field(parameter, name.lower(), parameter.option.help, default)


def _setting_text(setting: Setting, digits: int = 12) -> str:
    """A register's value, as it would be typed."""
    if isinstance(setting, str):
        return setting
    with calculating():
        number = brief(setting.number, digits)
        months = setting.months
        if not months:
            return number
        term = f"{brief(months, digits)}mo" if months % 12 else f"{brief(months / 12, digits)}y"
    return f"{term}+{number}" if setting.number else term


def nudged(field: Field, text: str, direction: int) -> str:
    """The text one step up (1) or down (-1): the next choice, or a number a little larger or smaller."""
    kind = field.parameter.kind
    if kind.holds is Holds.FLAG:
        return "" if text == YES else YES
    if kind.holds is Holds.WORD and kind.choices:
        place = kind.choices.index(text) + direction if text in kind.choices else 0
        return kind.choices[place % len(kind.choices)]
    typed = re.fullmatch(r"([-+]?(?:[1-9]\d{0,2}(?:,\d{3})+|\d{1,15})(?:\.\d{1,9})?)([a-z%]*)", text, re.IGNORECASE)
    if not typed:
        return text
    number = Decimal(typed[1].replace(",", ""))
    if kind.holds is Holds.FREQUENCY:
        further = [count for count in FREQUENCIES.values() if (count - number) * direction > 0]
        return str(min(further, key=lambda count: abs(count - number), default=text))
    if kind.holds is Holds.RATE:
        size = Decimal("0.1")
    elif kind.holds in (Holds.MONEY, Holds.FLOWS, Holds.EVENTS) and number:
        # The second digit moves. On the way to 0, 100 counts as 99, so that each step can be taken back.
        size = Decimal(1).scaleb((number + direction * abs(number).scaleb(-25)).adjusted() - 1)
    else:
        size = Decimal(1)
    return f"{(number + direction * size).normalize():f}{typed[2]}"
