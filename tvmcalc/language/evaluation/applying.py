"""The function that a call names."""

from tvmcalc.language.syntax.expressions import Node

from .functions import Function, function_of
from .scope import Scope


def called_function(call: Node, scope: Scope) -> Function:
    return function_of(call, scope.has_value(call.name))
