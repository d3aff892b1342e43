"""Why the registers have no solution, and the likely suggestion."""

from tvmcalc.core.errors import NoAnswer
from tvmcalc.core.messages import SuggestedOption, Suggestion
from tvmcalc.core.precision import ONE, brief, cents

from .problem import AMOUNTS, Problem
from .stream import first_payment_value


def one_sided(problem: Problem) -> NoAnswer | None:
    """The reason, if all the money flows one way."""
    amounts = {name: getattr(problem, name) for name in AMOUNTS if getattr(problem, name)}
    signs = {amount > 0 for amount in (*amounts.values(), problem.q) if amount}
    if len(signs) > 1:
        return None
    names = [name.upper() for name in amounts]
    if len(names) < 2:
        found = f"only {names[0]} is not 0" if names else "PV, PMT and FV are all 0"
        return NoAnswer(
            f"{found}, so nothing balances", "Set two amounts: money received positive, money paid negative."
        )
    subject = f"{' and '.join(names)} are both" if len(names) == 2 else "PV, PMT and FV are all"
    rule = "positive; money paid is negative" if signs == {True} else "negative; money received is positive"
    turned = tuple(SuggestedOption(name, brief(-getattr(problem, name))) for name in _to_turn(problem))
    typed = " ".join(f"{name}={value}" for name, value in turned)
    return NoAnswer(f"{subject} {rule}", f"Try {typed}.", [Suggestion("", turned)])


def _to_turn(problem: Problem) -> list[str]:
    """The amounts that probably go the other way. The larger of PV and FV is the loan or the goal, and stands alone."""
    if not problem.pmt:
        names = ["pv"]
    else:
        names = ["pmt", "q", "pv" if abs(problem.pv) < abs(problem.fv) else "fv"]
    return [name for name in names if getattr(problem, name)]


def why_unsolved(problem: Problem, target: str) -> NoAnswer:
    if reason := one_sided(problem):
        return reason
    if target == "n":
        return _never_ends(problem)
    if target == "i":
        return NoAnswer("no rate above -100 % balances these amounts", "Check their sizes and signs.")
    if target == "g":
        return NoAnswer("no growth above -100 % balances these amounts", "The first payments alone may be too large.")
    return NoAnswer("no deferral balances these amounts", "PV must have the opposite sign to what follows it.")


def _never_ends(problem: Problem) -> NoAnswer:
    force = problem.force()
    if problem.pv * problem.pmt < 0 < force:
        if problem.g or problem.q:
            return NoAnswer("the payments never cover the interest, so PV is never repaid", "Raise pmt or its growth.")
        interest = abs(problem.pv) * (ONE - (-force).exp()) / first_payment_value(problem, force)
        if abs(problem.pmt) <= interest * (1 + ONE.scaleb(-50)):
            shown = f"{cents(interest):,}" if -2 < interest.adjusted() < 20 else brief(interest)
            monthly = ", or set py=12 if payments are monthly" if problem.py == 1 else ""
            drawn = " If the payments are withdrawals, the money lasts for ever." if problem.pv < 0 else ""
            return NoAnswer(
                f"a payment of {brief(abs(problem.pmt))} never covers more than the interest of {shown} a period, "
                "so PV is never repaid",
                f"Pay more than {shown}{monthly}.{drawn}",
            )
    return NoAnswer("the balance never reaches FV, whatever n is", "Check the rate, and the signs of pv, pmt and fv.")
