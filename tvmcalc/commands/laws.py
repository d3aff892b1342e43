"""Rates and growth laws from options. A command that needs a rate and is given none borrows the registers' rate."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from tvmcalc.calculator.given import Given
from tvmcalc.calculator.report import register_kind, register_value
from tvmcalc.core.errors import BadInput
from tvmcalc.core.interest import growth
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.precision import ONE, brief
from tvmcalc.language.evaluate import walk
from tvmcalc.language.options import Option, register_options
from tvmcalc.language.registers import RATE_SETTINGS, Registers
from tvmcalc.language.syntax import parse
from tvmcalc.output.result import HIDDEN, INPUT, Figure

PANEL = "Rate or growth law"
RATE_REGISTERS = ("i", *RATE_SETTINGS)
_SIMPLE = {"simple": growth.simple_interest, "simple-discount": growth.simple_discount}
_QUOTES = ("interest", "discount", *_SIMPLE)
CURVES = ("spot", "forward", "force", "accum")
CURVE_OPTIONS = (
    Option("quote", "WORD", f"what kind of rate i is: {', '.join(_QUOTES)}", PANEL, _QUOTES),
    Option("spot", "PERCENTS", "spot rates for years 1, 2, 3 ...: 3,3.5,4", PANEL),
    Option("forward", "PERCENTS", "forward rates for years 1, 2, 3 ...: 3,4,5", PANEL),
    Option("force", "EXPR", "force of interest at t years: '1/(8+t)'", PANEL),
    Option("accum", "EXPR", "your own a(t): '1+0.02*t+0.05*t^2'", PANEL),
)
LAW_OPTIONS = (*register_options(("i", "py", "cy"), PANEL), *CURVE_OPTIONS)


class Law(NamedTuple):
    """A growth law, the registers it came from, and figures that echo it."""

    law: growth.GrowthLaw
    registers: Registers
    figures: list[Figure]


def borrowed_rate(given: Given) -> Registers:
    """Nothing if the command has a rate of its own, or if there is none to borrow."""
    if "i" in given or "i" not in given.state.registers:
        return Registers()
    registers = given.state.registers.only(name for name in RATE_REGISTERS if name not in given)
    values = {name: register_value(registers, name) for name in registers}
    listed = " ".join(f"{name}={value if isinstance(value, str) else brief(value)}" for name, value in values.items())
    given.note(f"the rate is taken from the registers: {listed}")
    return registers


def read_law(given: Given, start: Registers | None = None, dated: bool = False) -> Law:
    """`start` is for a command that starts from the registers. With `dated`, --py says nothing of the rate."""
    curve = given.at_most_one("i", *CURVES)
    simple = given.choice("quote", _QUOTES) if given.text("quote").lower() not in _QUOTES[:2] else ""
    if start is None:
        start = Registers() if curve else borrowed_rate(given)
    registers = given.registers(start, [name for name in RATE_REGISTERS if not (name == "quote" and simple)])
    convention = registers.convention
    if (dated and "py" in given and "cy" not in given) or (curve in CURVES and "cy" not in given):
        convention = convention._replace(cy=ONE)
    convention = convention._replace(py=ONE)
    if curve in CURVES:
        if simple:
            raise BadInput(f"--quote {simple} goes with --i, not with --{curve}")
        law = _curve(given, curve, convention)
        typed = tuple(given.rate(curve, item) for item in given.items(curve)) if curve in CURVES[:2] else None
        echo = [Figure(curve, "", typed or given.text(curve), "text", HIDDEN)]
    elif "i" not in registers:
        raise BadInput("a rate is needed", "Give --i, or one of --spot, --forward, --force and --accum.")
    else:
        rate = registers.number("i")
        law = (
            _SIMPLE[simple](rate)
            if simple
            else growth.compound(convention.checked_force(rate), described(rate, convention))
        )
        values = {"i": rate, "py": registers.py, "cy": convention.cy if convention.cy.is_finite() else "cont"}
        values["quote"] = simple or convention.quote
        echo = [Figure(name, "", value, register_kind(name), HIDDEN) for name, value in values.items()]
    return Law(law, registers, [Figure("law", "Growth law", law.description, "text", INPUT), *echo])


def described(rate: Decimal, convention: Convention) -> str:
    kind = " discount" * (convention.quote == "discount")
    if convention.cy == 1:
        return f"{brief(rate)} % effective{kind}"
    return f"{brief(rate)} %{kind}, {how_often(convention.cy)}"


def how_often(times: Decimal) -> str:
    words = {ONE: "once a year", Decimal(2): "twice a year"}
    return "continuous" if times.is_infinite() else words.get(times, f"{brief(times)} times a year")


def _curve(given: Given, name: str, convention: Convention) -> growth.GrowthLaw:
    if name in ("spot", "forward"):
        forces = [convention.checked_force(given.rate(name, item)) for item in given.items(name)]
        return growth.spot_curve(forces) if name == "spot" else growth.forward_curve(forces)
    node = parse(given.text(name), is_rate=True)
    curve = given.scope.curve(node, "t")
    if name == "accum":
        return growth.own_law(curve, f"a(t) = {node.text}")
    description = f"force {node.text}"
    if any(part.kind == "name" and part.label == "t" for part in walk(node)):
        return growth.varying_force(curve, description)
    force = curve(ONE)
    if abs(force) > 1:
        given.note(f"a force of {brief(force)} is {brief(100 * force)} % a year; type {brief(force)}% for a percent")
    return growth.compound(force, description)
