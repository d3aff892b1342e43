"""Rates in percent, such as i, followed through a formula by the rule that expressions have."""

from collections.abc import Sequence
from decimal import Decimal

from tvmcalc.core.annuities.problem import AMOUNTS
from tvmcalc.core.messages import Messages
from tvmcalc.core.precision import ZERO
from tvmcalc.language.evaluation.rate_checks import in_percent_warning
from tvmcalc.language.evaluation.units import among_peers, of_product, origin_of
from tvmcalc.language.quantity import Quantity

from .syntax import Piece
from .values import Value

# No later division could turn a percent within these into a fraction.
_NEED_FRACTIONS = ("EXP", "LN", "LOG", "POWER", "SQRT")


class Percents:
    """The unit of each piece that a rate in percent went into. One that is taken for a fraction gets a warning."""

    def __init__(self, messages: Messages) -> None:
        self._messages = messages
        self._units: dict[tuple[int, int], Quantity] = {}

    def went_into(self, piece: Piece) -> bool:
        return bool(self._unit(piece).origin)

    def keep(self, piece: Piece, unit: Quantity) -> None:
        self._units[piece.start, piece.end] = unit

    def follow_sign(self, negative: Piece) -> None:
        self.keep(negative, self._unit(negative.parts[0]))

    def follow_chain(self, chain: Piece, values: Sequence[Value]) -> None:
        parts = [self._unit(part, value) for part, value in zip(chain.parts, values, strict=True)]
        if not origin_of(parts):
            return
        unit = None
        if chain.operators[0] in ("+", "-"):
            unit = among_peers(Quantity(ZERO), parts)
        elif chain.operators[0] in ("*", "/"):
            names = [part.name.lower() for part in chain.parts]
            unit = of_product(
                Quantity(ZERO), "".join(("*", *chain.operators)), parts, not set(AMOUNTS).isdisjoint(names)
            )
        elif chain.operators[0] != "^":
            # A comparison leaves no rate in its result.
            unit = Quantity(ZERO)
            for part in chain.parts:
                self.use(part)
        if unit is None:
            self._messages.warn(in_percent_warning(origin_of(parts)))
        else:
            self.keep(chain, unit)

    def use(self, piece: Piece, function: str = "") -> None:
        """Judge a piece that is the formula's result, or an argument of this function."""
        unit = self._unit(piece)
        if unit.in_doubt or (unit.origin and function in _NEED_FRACTIONS):
            self._messages.warn(in_percent_warning(unit.origin))

    def _unit(self, piece: Piece, value: Value = ZERO) -> Quantity:
        unit = self._units.get((piece.start, piece.end), Quantity(ZERO))
        return unit._replace(number=value) if isinstance(value, Decimal) else unit
