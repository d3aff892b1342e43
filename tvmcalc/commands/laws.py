"""Settling on a rate or a growth law. A calculation that needs a rate and is given none borrows the registers'."""

from decimal import Decimal
from typing import Any, NamedTuple

from tvmcalc.core.errors import BadInput, MissingInput
from tvmcalc.core.interest import growth
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.precision import ONE, brief
from tvmcalc.language.registers import RATE_SETTINGS, Registers
from tvmcalc.output.result import INPUT, Figure
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.laws import CURVES, SIMPLE_QUOTES, LawTerms
from tvmcalc.parameters.report import Report

from .figures import Figures

RATE_REGISTERS = ("i", *RATE_SETTINGS)


class LawReport(Report):
    """A report that echoes its growth law: either a rate and how it is quoted, or one of the curves."""

    law: str
    i: Decimal | None = None
    py: Decimal | None = None
    cy: Decimal | str | None = None
    quote: str | None = None
    spot: tuple[Decimal, ...] | None = None
    forward: tuple[Decimal, ...] | None = None
    force: str | None = None
    accum: str | None = None


class Law(NamedTuple):
    """A growth law, the registers it came from, and the fields of a LawReport."""

    law: growth.GrowthLaw
    registers: Registers
    echo: dict[str, Any]


def with_borrowed_rate(context: Context, typed: Registers) -> Registers:
    """`typed`, over the registers' rate if it has none of its own and there is one to borrow."""
    if "i" in typed or "i" not in context.registers:
        return typed
    borrowed = context.registers.only(RATE_REGISTERS).without(*typed)
    listed = []
    for name in borrowed:
        value = borrowed.reported(name)
        listed.append(f"{name}={brief(value) if isinstance(value, Decimal) else value}")
    if not context.scope.is_unknown("i"):
        context.note(f"the rate is taken from the registers: {' '.join(listed)}")
    return borrowed.updated(typed)


def settle_law(context: Context, terms: LawTerms, start: Registers | None = None, dated: bool = False) -> Law:
    """The growth law that the terms give, over the registers in `start`. With `dated`, py says nothing of the rate."""
    typed = terms.typed
    curves = [name for name in CURVES if getattr(terms, name)]
    if len(both := [*typed.only(["i"]), *curves]) > 1:
        raise BadInput(f"`{both[0]}` and `{both[1]}` cannot go together", "Give one of them.")
    if terms.quote:
        typed = typed.updated({"quote": "interest" if terms.quote in SIMPLE_QUOTES else terms.quote})
    if start is not None:
        registers = start.updated(typed)
    else:
        registers = typed if curves else with_borrowed_rate(context, typed)
    convention = registers.convention._replace(py=ONE)
    if "cy" not in typed and (curves or (dated and "py" in typed)):
        convention = convention._replace(cy=ONE)
    if curves:
        law, shown = _curve(context, terms, curves[0], convention)
        return Law(law, registers, {"law": law.description, curves[0]: shown})
    if "i" not in registers:
        raise MissingInput("a rate is needed", "Give `i`, or one of `spot`, `forward`, `force` and `accum`.")
    rate = registers.number("i")
    if terms.quote == "simple":
        law = growth.simple_interest(rate)
    elif terms.quote == "simple-discount":
        law = growth.simple_discount(rate)
    else:
        law = growth.compound(convention.checked_force(rate), described_rate(rate, convention))
    cy = convention.cy if convention.cy.is_finite() else "cont"
    echo = {"law": law.description, "i": rate, "py": registers.py, "cy": cy, "quote": terms.quote or convention.quote}
    return Law(law, registers, echo)


def described_rate(rate: Decimal, convention: Convention) -> str:
    kind = " discount" if convention.quote == "discount" else ""
    if convention.cy == 1:
        return f"{brief(rate)} % effective{kind}"
    return f"{brief(rate)} %{kind}, {how_often(convention.cy)}"


def how_often(times: Decimal) -> str:
    words = {ONE: "once a year", Decimal(2): "twice a year"}
    return "continuous" if times.is_infinite() else words.get(times, f"{brief(times)} times a year")


def _curve(context: Context, terms: LawTerms, name: str, convention: Convention) -> tuple[growth.GrowthLaw, object]:
    if terms.quote in SIMPLE_QUOTES:
        raise BadInput(f"`quote {terms.quote}` goes with `i`, not with `{name}`")
    if terms.accum:
        return growth.own_law(terms.accum.at, f"a(t) = {terms.accum.text}"), terms.accum.text
    if not terms.force:
        rates = terms.spot or terms.forward
        forces = [convention.checked_force(rate) for rate in rates]
        return growth.spot_curve(forces) if terms.spot else growth.forward_curve(forces), rates
    text, at, varies, switches = terms.force
    if varies:
        return growth.varying_force(at, f"force {text}", switches), text
    force = at(ONE)
    if abs(force) > 1:
        context.warn(f"a force of {brief(force)} is {brief(100 * force)} % a year; type {brief(force)}% for a percent")
    return growth.compound(force, f"force {text}"), text


def law_figures(report: LawReport) -> list[Figure]:
    figure = Figures(report)
    echoed = [key for key in (*RATE_REGISTERS, *CURVES) if getattr(report, key) is not None]
    return [figure("law", "Growth law", "text", INPUT), *map(figure.hidden, echoed)]
