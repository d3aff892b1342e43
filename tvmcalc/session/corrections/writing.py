"""The calculator line for a problem that was stated in words: its command, its signs and its unknown."""

from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal

from tvmcalc.core.annuities.problem import AMOUNTS
from tvmcalc.core.messages import Suggestion
from tvmcalc.language.registers import KEPT_BY_CLEAR, REGISTERS
from tvmcalc.language.state import State

from .phrases import NotPlain, Pair, Value, read_pairs, read_value
from .problems import LARGE, StatedProblem
from .vocabulary import PAYMENT, Meaning, Role, Side

# The command that an option calls for, where the line names none.
_OWNERS = {"coupon": "bond", "yield": "bond", "life": "depreciation", "fee": "apr", "after": "balance"}
_OWNERS |= dict.fromkeys(("extra", "from", "to"), "amort")
_SIDES = {"amort": Side.BORROWER, "apr": Side.BORROWER, "balance": Side.BORROWER, "savings": Side.SAVER}
_READINGS = {Side.BORROWER: "If it is a loan:", Side.SAVER: "If it is saved:"}


def problem_lines(text: str, state: State) -> Iterator[str | Suggestion]:
    """The line for the problem that these words state, or one for each side if they do not say whose it is."""
    pairs = read_pairs(text, state)
    problem = StatedProblem(pairs, state)
    has_no_side = problem.is_whole and (problem.unnamed or problem.has(Role.PRINCIPAL))
    if problem.side or problem.asked or _command(problem) or not has_no_side:
        yield _line(problem)
        return
    is_loan = any(word == PAYMENT or (value and value.size > LARGE) for word, value, _ in pairs)
    for side in _READINGS if is_loan else reversed(_READINGS):
        yield Suggestion(_READINGS[side], line=_line(StatedProblem([*pairs, Pair(Meaning(side=side))], state)))


def _line(problem: StatedProblem) -> str:
    values, registers, solved = problem.values, problem.state.registers, problem.state.solved
    command = _command(problem)
    if command == "rate":
        return _conversion(problem)
    if command in ("bond", "depreciation"):
        return _asset(problem, command)
    if effective := values.pop("effective", None):
        problem.put("i", effective)
        problem.put("cy", "1")
    problem.side = problem.side or _SIDES.get(command)
    if command in ("amort", "savings") and values.keys() == {"py"} and problem.has(Role.ADJECTIVE):
        # In `yearly schedule`, the word is about the rows.
        times = values.pop("py").text
        if times == "1":
            problem.put("by", "year")
        elif int(times) != registers.py:
            raise NotPlain
    _assume_months(problem)
    if "inflation" in values:
        return _plan(problem, command)
    target = problem.asked or (_missing(problem.side, values) if problem.is_new else "")
    is_swept = any(value.is_list and key in REGISTERS for key, value in values.items())
    if not target and (is_swept or problem.has(Role.WHAT_IF)):
        target = "" if solved in values else solved
        if solved == "pmt" and values.keys() - {"py"} == {"pmt"} and not is_swept:
            target = "n"
    if (target or command) and not problem.is_whole and problem.mixes_periods():
        raise NotPlain
    clearing = _clearing(problem, kept=target if not command or target == solved else "")
    if command not in ("", "sweep"):
        if problem.asked not in ("", "pmt") and command != "annuity":
            raise NotPlain
        return _joined(clearing, command, _cases(values))
    # A key alone, such as `interest`, may ask for the value that it holds or for something else altogether.
    is_vague = len(problem.words) == 1 and problem.words[0].key and target in registers.keys() - {"pmt"}
    if is_vague or target in values or (not target and (not values or problem.has(Role.QUESTION))):
        raise NotPlain
    if is_swept:
        # In a sweep a comma always separates, so a single number that has one needs brackets.
        single = {key: value for key, value in values.items() if "," in value.text and not value.is_list}
        values |= {key: value._replace(text=f"({value.text})") for key, value in single.items()}
        return _joined(clearing, "sweep", target, _written(values, _paid(problem)))
    return _joined(clearing, _written(values, _paid(problem), target))


def _command(problem: StatedProblem) -> str:
    named = {*problem.values, problem.asked}
    if "effective" in named and named.isdisjoint(("n", *AMOUNTS)):
        return "rate"
    command = problem.command
    if command in ("", "schedule"):
        command = next((owner for key, owner in _OWNERS.items() if key in named), command)
    registers = problem.state.registers
    saves = not (problem.side or problem.is_whole) and registers.number("pv") <= 0 and registers.number("pmt") <= 0
    if command == "schedule":
        return "savings" if saves or problem.side is Side.SAVER else "amort"
    # These commands would read a saver's deposits as the payments on a loan.
    if _SIDES.get(command) is Side.BORROWER and (problem.side is Side.SAVER or (saves and registers.number("fv") > 0)):
        raise NotPlain
    return command


def _assume_months(problem: StatedProblem) -> None:
    """A loan is paid monthly unless the line says otherwise, and so is a term that is counted in months."""
    term = problem.values.get("n", Value("")).text
    target = problem.asked or _missing(problem.side, problem.values)
    pays = problem.side is Side.BORROWER or (problem.side is Side.SAVER and target == "pmt")
    counts_years = term.isdigit() and int(term) < 48 and int(term) not in (24, 36)
    is_lump = problem.side is Side.SAVER and not pays and "pmt" not in problem.values
    is_implied = problem.has(Role.MORTGAGE) or (term.endswith("mo") and not is_lump)
    is_open = "py" not in problem.state.registers or (problem.is_new and problem.is_prose)
    if is_open and not counts_years and (is_implied or (pays and problem.is_new)):
        problem.values.setdefault("py", Value("12"))


def _missing(side: Side | None, given: Collection[str]) -> str:
    order = ("n", "i", "fv", "pmt") if side is Side.SAVER else ("n", "i", "pv", "pmt")
    return next((name for name in order if name not in given), "")


def _clearing(problem: StatedProblem, kept: str) -> str:
    """The words that clear what is left of an earlier problem, and would spoil this one."""
    if problem.has(Role.CLEARS):
        return "clear;"
    registers = problem.state.registers
    used = {*(name for name in ("n", *AMOUNTS) if registers.reported(name)), *registers.unusual(), "cy"}
    if not problem.is_prose:
        # Whoever assigns every value with = knows the registers, and has chosen their settings.
        used -= {*KEPT_BY_CLEAR}
    left = [name for name in REGISTERS if name in used & registers.keys() - {*problem.values, kept}]
    return f"clear {' '.join(left)};" if left and problem.is_new else ""


def _paid(problem: StatedProblem) -> Collection[str]:
    """The amounts that are paid. With no side, only `payment` has a sign: the one that the registers suggest."""
    if problem.side or (problem.unnamed and problem.asked == "fv"):
        return problem.side or Side.SAVER
    if not problem.has(Role.PAYMENT) or "pmt" not in problem.values:
        return ()
    registers = State().registers if problem.is_whole else problem.state.registers
    pv = problem.values["pv"].size if "pv" in problem.values else registers.number("pv")
    if pv >= 0 or problem.asked == "fv" or registers.number("pmt") < 0:
        return ("pmt",)
    if not registers.number("pmt"):
        raise NotPlain
    return ()


def _plan(problem: StatedProblem, command: str) -> str:
    """A plan borrows only the rate, so the line takes the other registers with it."""
    registers, values = problem.state.registers, problem.values
    if not problem.is_new:
        # As in savings, a goal that is given asks for the deposit.
        dropped = "pmt" if command == "savings" and "fv" in values else ""
        for name in registers.keys() - {*values, problem.state.solved, dropped}:
            held = registers.reported(name)
            if isinstance(held, Decimal):
                held = f"{abs(held) if name in AMOUNTS and problem.side else held:f}"
            problem.put(name, read_value(str(held), problem.state))
    target = problem.asked or ("" if problem.is_new else problem.state.solved)
    if not target or target in values:
        target = _missing(problem.side, values)
    if command not in ("", "amort", "savings") or "q" in values or not target:
        raise NotPlain
    values.pop("by", None)
    # Inflation matters to someone who lives on a pot because the draws must keep up with it.
    holds_a_pot = not problem.is_new and registers.number("pv") < 0 < registers.number("pmt")
    is_drawn = problem.side is Side.RETIREE if problem.side else holds_a_pot
    written = _written(values, _paid(problem), target)
    return _joined("plan", written, "real=pmt" if is_drawn else "", "--schedule" if command else "")


def _conversion(problem: StatedProblem) -> str:
    """A nominal rate to an effective one, or the other way."""
    values = problem.values
    times = values.pop("cy", None) or values.pop("py", None)
    if "effective" not in values:
        return _joined("rate", values.pop("i", Value("")).text, f"cy={times.text}" if times else "", _written(values))
    if times and (problem.asked == "i" or problem.command):
        return _joined("rate", values.pop("effective").text, f"to={times.text}", _written(values))
    raise NotPlain


def _asset(problem: StatedProblem, command: str) -> str:
    """A bond and an asset have their own names for the term, the rate and the amounts."""
    rate = "yield" if "coupon" in problem.values else "coupon"
    names = {"n": "years", "i": rate, "fv": "face", "py": "freq"} if command == "bond" else {"n": "life", "pv": "cost"}
    values = {names.get(key, key): value for key, value in problem.values.items()}
    if problem.asked not in ("", "yield", "price") or len(values) < len(problem.values):
        raise NotPlain
    return _joined(command, _written(values))


def _cases(values: Mapping[str, Value]) -> str:
    """A command's inputs. Only a sweep takes a list, so for any other command its items are compared."""
    for name, value in values.items():
        if value.is_list and name in REGISTERS:
            first, *later = value.with_each("{}").split(",")
            return f" vs {name}=".join([_written({**values, name: Value(first)}), *later])
    return _written(values)


def _written(values: Mapping[str, Value], paid: Collection[str] = (), target: str = "") -> str:
    """The registers, then what to solve, then the options."""
    words = []
    for name in REGISTERS:
        if value := values.get(name):
            text = value.with_each("-{}") if name in paid and value.size > 0 else value.text
            words.append(text if name == "timing" and text in ("begin", "end") else f"{name}={text}")
    options = [f"--{key} {value.text}".strip() for key, value in values.items() if key not in REGISTERS]
    return _joined(*words, f"solve {target}" if target else "", *options)


def _joined(*words: str) -> str:
    return " ".join(filter(None, words))
