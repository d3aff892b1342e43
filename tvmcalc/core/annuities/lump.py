"""One amount at one time: pv = amount·u^(−at) and fv = pv·u^n, with one or two unknowns."""

from collections.abc import Mapping
from decimal import Decimal

from tvmcalc.core.errors import BadInput, NoAnswer
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.limits import check_periods
from tvmcalc.core.precision import ZERO, brief, net, settled

from .annuity import disagreement, inseparable, typed_range
from .solve import rates_of

LUMP_UNKNOWNS = ("n", "i", "amount", "pv", "fv")
_MONEY = ("pv", "amount", "fv")


def solve_lump(given: Mapping[str, Decimal], at: Decimal, convention: Convention) -> dict[str, Decimal]:
    """All five values from three or more. The three sums of money are one sum seen at times 0, `at` and n."""
    if at < 0 or at > given.get("n", at):
        raise BadInput(f"the amount falls at {brief(at)}, outside the term", "`at` must be from 0 to n.")
    check_periods(given.get("n", at), "n")
    money = {name: given[name] for name in _MONEY if name in given}
    if len({value.compare(0) for value in money.values()}) > 1:
        raise NoAnswer("no rate turns one of these sums into another", "Give them the same sign; none may be 0.")
    missing = [name for name in LUMP_UNKNOWNS if name not in given]
    times = {"pv": ZERO, "amount": at}
    if "n" in given:
        times["fv"] = given["n"]
    placed = sorted((times[name], name) for name in money if name in times)
    start, anchor = placed[0] if "i" not in given or "amount" not in given else (at, "amount")
    if "i" in given:
        force = convention.checked_force(given["i"])
    elif placed[-1][0] > start and money[anchor]:
        force = (money[placed[-1][1]] / money[anchor]).ln() / (placed[-1][0] - start)
    else:
        _check_agreement(money, {name: ZERO for _, name in placed}, ZERO)
        raise _undetermined(missing, "the sums that are known span no time")
    _check_agreement(money, times, force)
    present = money[anchor] * (-force * start).exp()
    n = given["n"] if "n" in given else _term(present, money.get("fv"), force, at, missing)
    found = {"n": n, "pv": present, "amount": present * (force * at).exp(), "fv": present * (force * n).exp()}
    found["i"] = rates_of([force], convention).answer
    return {name: given[name] if name in given else settled(found[name]) for name in LUMP_UNKNOWNS}


def _term(present: Decimal, future: Decimal | None, force: Decimal, at: Decimal, missing: list[str]) -> Decimal:
    if future is None:
        raise _undetermined(missing, "any term has its own future value")
    if not future or (not force and not net((future, -present))):
        raise _undetermined(missing, "the money never changes")
    if not force or net((n := (future / present).ln() / force, -at)) < 0:
        raise NoAnswer("at this rate the amount never becomes fv after it is paid", "Check the rate and fv.")
    check_periods(n, "n")
    return n


def _undetermined(missing: list[str], why: str) -> BadInput:
    if len(missing) == 2:
        return inseparable(missing[0], missing[1], why)
    return BadInput(f"the equations cannot settle {missing[0]}: {why}")


def _check_agreement(money: Mapping[str, Decimal], times: Mapping[str, Decimal], force: Decimal) -> None:
    """Some present value must round to every sum as it was typed."""
    names = [name for name in money if name in times]
    low, high = Decimal("-inf"), Decimal("inf")
    for name in names:
        # An amount typed without cents is the sum that was paid, not a rounded value of it.
        exact = name == "amount" and int(money[name].as_tuple().exponent) > -2
        bounds = (money[name], money[name]) if exact else typed_range(money[name])
        least, most = (bound * (-force * times[name]).exp() for bound in bounds)
        low, high = max(low, least), min(high, most)
        if low > high:
            raise disagreement(name, money[name], money[names[0]] * (force * (times[name] - times[names[0]])).exp())
