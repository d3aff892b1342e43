"""Reading a register's value from an expression."""

from decimal import Decimal

from tvmcalc.core.errors import BadInput, TvmError, did_you_mean
from tvmcalc.core.limits import check_input, check_periods
from tvmcalc.core.precision import brief
from tvmcalc.core.wording import joined
from tvmcalc.language.quantity import Quantity
from tvmcalc.language.registers import REGISTERS, Registers, Setting, word_setting
from tvmcalc.language.syntax.expressions import Node, parse
from tvmcalc.language.syntax.numbers import mixed_number_warning, thousands_note

from .rate_checks import divided_twice_note, percent_amount_warning
from .scope import Scope, UnknownName


def parse_setting(name: str, text: str) -> Node:
    return parse(text, is_rate=REGISTERS[name].kind == "rate")


def read_setting(name: str, node: Node, scope: Scope) -> Setting:
    register = REGISTERS[name]
    try:
        if node.kind == "name" and (setting := word_setting(name, node.name)):
            return setting
        if register.kind == "word":
            choices = f"It is {joined(register.words, 'or')}."
            if node.text.lower().startswith("simple"):
                choices += " Simple interest is a growth law, which eval, npv and accumulate take as an option."
            raise BadInput(f"{name} cannot be {node.text[:40]!r}", did_you_mean(node.text, register.words, choices))
        # The next problem often starts from the last answer, as in n=20 pv=-fv.
        value = _read_number(name, node, scope.without_stale())
        check_setting(name, value.at(scope.registers.py))
        if name in ("i", "py"):
            scope.warn(divided_twice_note(scope.registers.updated({name: value})))
        return value
    except TvmError as error:
        if node.kind == "name" and register.kind == "frequency" and isinstance(error, UnknownName):
            error.hint = did_you_mean(node.name, register.words, f"{name} takes a number or a word such as monthly.")
        raise node.blame(error) from None


def _read_number(name: str, node: Node, scope: Scope) -> Quantity:
    kind = REGISTERS[name].kind
    if kind == "length":
        return scope.length(node)
    if node.kind == "number" and scope.quantity(node).months:
        raise BadInput(f"{name} is not a length of time", "Years and months are for n, every, defer and hold.")
    if kind == "rate":
        return scope.rate(node)
    return Quantity(read_amount(node, scope) if kind == "money" else scope.number(node))


def read_amount(node: Node, scope: Scope) -> Decimal:
    amount = scope.quantity(node)
    scope.warn(thousands_note(node.text) or mixed_number_warning(node.text) or percent_amount_warning(node, amount))
    return scope.as_money(node, amount)


def check_setting(name: str, value: Decimal) -> None:
    """What can be said against a value whatever the other registers hold."""
    if name in ("n", "cy") and value.is_infinite() and value > 0:
        return
    check_input(value, name)
    if REGISTERS[name].kind == "length":
        check_periods(value, name)
    if name == "n" and value < 0:
        raise BadInput(f"n is {brief(value)}, and a number of payments cannot be negative")
    if name in ("py", "cy", "every") and value <= 0:
        raise BadInput(f"{name} must be above 0")


def check_registers(registers: Registers) -> None:
    for name, setting in registers.items():
        if isinstance(setting, Quantity):
            check_setting(name, setting.at(registers.py))
