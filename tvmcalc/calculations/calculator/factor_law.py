"""The growth law that an expression's factors follow."""

from tvmcalc.calculations.laws import settle_law
from tvmcalc.core.interest.growth import GrowthLaw
from tvmcalc.language.evaluate import Growth, Scope
from tvmcalc.language.registers import Registers
from tvmcalc.language.roles import Input, NameRole
from tvmcalc.language.syntax import parse
from tvmcalc.parameters.bind import bind
from tvmcalc.parameters.context import Context, Given
from tvmcalc.parameters.inputs import inputs_of
from tvmcalc.parameters.laws import CURVES, LAW, LAW_PARAMETERS


def growth_of(given: Given, typed: Registers, context: Context) -> Growth:
    """Its options are read afresh for each value that a search tries."""

    def build(scope: Scope) -> GrowthLaw:
        inner = Context(context.state, given, scope.notes, scope=scope)
        terms = LAW.build(inner, bind(LAW_PARAMETERS, inner))
        return settle_law(inner, terms._replace(typed=typed.only(("i", "py", "cy"))), scope.registers).law

    inputs = [each for name, values in given.items() for each in inputs_of(LAW_PARAMETERS[name], values)]
    if given.keys().isdisjoint(CURVES):
        inputs.append(Input(parse("i"), NameRole.RATE))
    return Growth(build, inputs, given)
