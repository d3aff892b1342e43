"""The yields of many series of flows at once. A series gets one only if it is sure to be its only yield."""

import numpy as np

from tvmcalc.core.interest.rates import Convention

from .arrays import Array
from .grouped import GroupedFlows, Part, sure_rates
from .solve import WIDEST_EXPONENT

_MOST_STEPS = 30
_LONGEST_STEP = 3


def sole_yields(flows: GroupedFlows, convention: Convention) -> Array:
    """Each group's yield to 12 digits, as a quoted rate; NaN where it may have none or several, or needs decimals."""
    rates = np.full(flows.size, np.nan)
    pending = np.ones(flows.size, bool)
    with np.errstate(all="ignore"):
        for part in flows.parts(pending):
            forces, errors = _sole_forces(part)
            rates[part.groups] = sure_rates(forces, errors, convention)
            # Wider floats add digits, and seldom show a root to be the only one.
            pending[part.groups] = np.isnan(rates[part.groups]) & ~np.isnan(errors)
    return rates


def _sole_forces(part: Part) -> tuple[Array, Array]:
    """Each group's force, and a bound on its relative error, which is NaN unless it is the only root."""
    x = _newton(part)
    terms = part.amounts * np.exp(-part.each(x) * part.times)
    terms /= part.each(part.sums(np.abs(terms)))
    slope = part.sums(terms * part.times)
    step = part.sums(terms) / slope
    noise = part.rounding * (12 + np.log2(part.counts) + 5 * np.abs(x) * part.remoteness)
    error = (noise + step * step) / np.abs(slope)
    # The terms' sizes add up to 1, so no balance is further than this from what it is at the exact root.
    doubt = 2 * (noise + error + np.abs(step))
    sure = (np.abs(x) < WIDEST_EXPONENT / 2) & (doubt < 1e-6)
    balances = _running(part, np.where(part.each(sure), terms, 0))
    sure &= _has_no_other_root(part, balances * part.each(-np.sign(slope)), doubt, sure)
    return (x + step) / part.periods, np.where(sure, error / np.abs(x + step), np.nan)


def _newton(part: Part) -> Array:
    """Newton's method on ln(inflows/outflows), which is nearly straight."""
    sides = np.maximum(part.amounts, 0), np.maximum(-part.amounts, 0)
    x = np.zeros_like(part.periods)
    for _ in range(_MOST_STEPS):
        factors = np.exp(-part.each(x) * part.times)
        inflows, outflows = (side * factors for side in sides)
        received, paid = part.sums(inflows), part.sums(outflows)
        slope = part.sums(inflows * part.times) / received - part.sums(outflows * part.times) / paid
        longest = _LONGEST_STEP + np.abs(x)
        step = np.clip(np.log(received / paid) / slope, -longest, longest)
        x += step
        # The next step would be about the square of this one, and `_sole_forces` takes it.
        if not (step * step > np.sqrt(part.rounding) / 100).any():
            break
    return x


def _has_no_other_root(part: Part, balances: Array, doubt: Array, usable: Array) -> Array:
    """Which groups are sure to have no root but the one found.

    With B(t) the discounted balance at a root, the value at a force y higher is y·∫B(t)·e^(−yt) dt.
    By Abel's lemma that is never 0 for y > 0 if the area under B from the start stays positive, nor for y < 0 if
    the area up to the end does. A balance that keeps its sign passes, and so does one that only dips.
    """
    gaps = np.diff(part.times, append=0)
    between = (gaps > 0) & part.each(usable)
    reach = part.each(part.counts * part.rounding)
    areas = np.where(between, (balances - part.each(doubt) - 4 * reach) * gaps, 0)
    from_start = _running(part, areas)
    to_end = part.each(part.sums(areas)) - from_start + areas
    # The running sums carry on through all the groups, and are rounded at that size.
    least = 4 * reach * (len(part.starts) + part.each(part.remoteness))
    fails = between & ((from_start <= least) | (to_end <= least))
    return ~np.logical_or.reduceat(fails, part.starts)


def _running(part: Part, values: Array) -> Array:
    totals = np.cumsum(values)
    return totals - part.each(totals[part.starts] - values[part.starts])
