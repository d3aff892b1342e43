"""What the functions need of a scope, which loads them only when a line calls one."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Protocol

from tvmcalc.language.quantity import Quantity
from tvmcalc.language.syntax.expressions import Node

if TYPE_CHECKING:
    from tvmcalc.core.interest.growth import GrowthLaw
    from tvmcalc.core.numerics.effort import Effort


class Evaluator(Protocol):
    searching: bool
    py: Decimal

    @property
    def effort(self) -> Effort: ...

    def value(self, node: Node, in_fractions: bool = False) -> Quantity: ...

    def plain(self, node: Node, in_fractions: bool = False) -> Decimal: ...

    def rate_quantity(self, node: Node) -> Quantity: ...

    def curve(self, node: Node, name: str, in_fractions: bool = False) -> Callable[[Decimal], Decimal]: ...

    def indexed(self, values: Mapping[str, Decimal]) -> Evaluator: ...

    def holds(self, relation: Node) -> bool: ...

    def holds_percent(self, node: Node) -> bool: ...

    def has_value(self, name: str) -> bool: ...

    def varies(self, node: Node) -> bool: ...

    def law(self) -> GrowthLaw | None: ...

    def force(self) -> Decimal | None: ...

    def note(self, note: str | None) -> None: ...
