"""The few operations that the formulas are written in. `bulk.arrays` supplies the same ones for NumPy."""

from decimal import Decimal, localcontext

from tvmcalc.core.precision import ONE, ZERO


class Primitives:
    """Decimal primitives, each accurate to the context's precision however near 0 its argument is."""

    zero = ZERO

    def exp(self, x: Decimal) -> Decimal:
        return x.exp()

    def exprel(self, x: Decimal) -> Decimal:
        """(e^x − 1)/x, and 1 at 0."""
        with localcontext() as local:
            if not x or -x.adjusted() > local.prec:
                return ONE
            local.prec += max(0, -x.adjusted())
            return (x.exp() - 1) / x

    def logrel(self, x: Decimal) -> Decimal:
        """ln(1 + x)/x, and 1 at 0."""
        with localcontext() as local:
            if not x or -x.adjusted() > local.prec:
                return ONE
            local.prec += max(0, -x.adjusted())
            return (1 + x).ln() / x

    def centroid(self, x: Decimal) -> Decimal:
        """The mean of t in [0, 1] under the weight e^(xt): 1/(1 − e^−x) − 1/x, and 1/2 at 0."""
        with localcontext() as local:
            if not x or -x.adjusted() > local.prec:
                return ONE / 2
            local.prec += 2 * max(0, -x.adjusted())
            return 1 / (1 - (-x).exp()) - 1 / x

    def floor(self, x: Decimal) -> Decimal:
        return x.to_integral_value("ROUND_FLOOR")

    def where(self, condition: bool, yes: Decimal | int, no: Decimal | int) -> Decimal:
        return Decimal(yes if condition else no)

    def any(self, condition: bool) -> bool:
        return condition


DECIMAL = Primitives()


def expm1(x: Decimal, ops: Primitives = DECIMAL) -> Decimal:
    return x * ops.exprel(x)


def log1p(x: Decimal, ops: Primitives = DECIMAL) -> Decimal:
    return x * ops.logrel(x)
