"""The problem that a line's words and values state: what is given, what is asked, and whose problem it is."""

import re
from collections.abc import Sequence

from tvmcalc.core.annuities.problem import AMOUNTS, FIVE
from tvmcalc.language.options import Holds
from tvmcalc.language.state import State

from . import vocabulary
from .phrases import LONGEST_TERM, NotPlain, Pair, Value, bracketed, read_value
from .vocabulary import PRICE, Meaning, Role, Side

# An amount above this is more likely a loan than a monthly payment, or than a textbook's deposit.
LARGE = 10_000
# A rate below this, beside the word monthly, could be the rate for a month.
_LOW_RATE = 2.5
# The grammar would take these commas for decimal ones.
_TWO_VALUES = {"n": r"\d+,\d\d+", **dict.fromkeys(AMOUNTS, r"\d{4,},\d{3,}")}


class StatedProblem:
    """The `values` that a line gives, by register or option, as sizes; what it `asked`; and for which `side`."""

    def __init__(self, pairs: Sequence[Pair], state: State) -> None:
        self.state = state
        self.values: dict[str, Value] = {}
        self.words = [pair.word for pair in pairs]
        self.command = _only({word.command for word in self.words})
        self.asked = _only({word.asks for word in self.words})
        self.side = _side_of(self.words)
        self.has_term = any(word.key == "n" or (value and value.holds is Holds.LENGTH) for word, value, _ in pairs)
        pairs = self._with_periods(pairs)
        self.words += [pair.word for pair in pairs if pair.word not in self.words]
        self.is_prose = any(pair.value and not pair.is_stated for pair in pairs)
        self.unnamed = [pair.value for pair in pairs if pair.value and not pair.word.key]
        for pair in pairs:
            self._take(pair)
        self._take_question(pairs)
        self._take_leading_key(pairs)
        for value in sorted(self.unnamed, key=lambda value: (value.holds is Holds.NUMBER, -abs(value.size))):
            self._place(value)
        self._take_price()
        self._check_amounts()
        rate = self.values.get("i")
        # A small bare rate is a fraction. Beside keys, 0.2 is more likely the percent for a month.
        limit = 0.25 if self.is_new else 0.125 if self.is_whole and not self.is_prose else 0
        if rate and re.fullmatch(r"0?\.\d+", rate.text) and rate.size < limit:
            self.values["i"] = rate._replace(text=f"{rate.size.scaleb(2):f}%")

    @property
    def is_whole(self) -> bool:
        """Whether the line states a problem of its own, where another only changes the registers."""
        return len(self.values.keys() & {*FIVE, "effective"}) >= 3

    @property
    def is_new(self) -> bool:
        """Whether it is a whole problem in words. Keys alone add to the registers, as on a desk calculator."""
        return self.is_whole and bool(self.unnamed or any(word.side or word == PRICE for word in self.words))

    def mixes_periods(self) -> bool:
        """Whether a change would give another meaning to a term or a rate that the registers hold in periods."""
        registers, values = self.state.registers, self.values
        count = term.number if (term := registers.get("n")) and not (isinstance(term, str) or term.months) else 0
        is_monthly = count >= 48 and "py" not in registers
        py = values["py"].text if "py" in values and any(word.period for word in self.words) else str(registers.py)
        if is_monthly and "i" in registers and registers.number("i") < _LOW_RATE:
            is_timed = any(value.holds is Holds.LENGTH for value in values.values())
            return values["i"].size >= _LOW_RATE if "i" in values else is_timed or py != "1"
        keeps_count = bool(count) and "n" not in (*values, self.asked) and not (is_monthly and py == "12")
        # A `yearly payment` may be twelve monthly ones.
        return py != str(registers.py) and (keeps_count or (py == "1" and len(values) == 1))

    def has(self, role: Role) -> bool:
        return any(word.role is role for word in self.words)

    def put(self, key: str, value: Value | str) -> None:
        value = Value(value) if isinstance(value, str) else value
        if self.values.setdefault(key, value).text != value.text:
            raise NotPlain

    def _with_periods(self, pairs: Sequence[Pair]) -> list[Pair]:
        """The pairs, with `a month` or `monthly` applied to the amount or the rate beside it."""
        pairs = list(pairs)
        for place, word in enumerate(self.words):
            if word.period:
                leads = word.role is Role.ADJECTIVE and self.words[place + 1 : place + 2] == [vocabulary.DEPOSIT]
                beside = place + 1 if leads else max(place - 1, 0)
                apply = self._extra_each_period if pairs[beside].word.key == "extra" else self._each_period
                pairs[beside] = apply(pairs[beside], word)
        return pairs

    def _extra_each_period(self, extra: Pair, often: Meaning) -> Pair:
        """An extra payment with every payment, or with every so many. It does not change how often they fall."""
        if self.has_term:
            self.put("py", "12")
        gap, rest = divmod(12 if self.has_term else self.state.registers.py, often.period)
        if rest or not extra.value:
            raise NotPlain
        return extra if gap == 1 else Pair(extra.word, Value(f"{extra.value.text}@{gap}..:{gap}"))

    def _each_period(self, pair: Pair, often: Meaning) -> Pair:
        word, value, _ = pair
        is_adjective = often.role is Role.ADJECTIVE
        if value and (word.key in ("i", "inflation") or (value.holds is Holds.RATE and not word.key)):
            if not is_adjective and often.period == 1:
                return pair
            if not is_adjective:
                pair = Pair(Meaning(word.key or "i", f"{{}}*{often.period}"), value)
            elif value.size < _LOW_RATE and often.period > 1:
                raise NotPlain
        elif value and value.holds is Holds.NUMBER and word.key in ("", "pv"):
            # In `300k monthly payment` and `loan 9000 monthly`, it is not the amount that is paid monthly.
            may_be_paid = word in (vocabulary.NOTHING, vocabulary.DEPOSIT) and self.asked != "pmt"
            if not is_adjective or (may_be_paid and (value.size < LARGE or often.period == 1)):
                pair = Pair(vocabulary.PAYMENT, value)
        self.put("py", str(often.period))
        return pair

    def _take(self, pair: Pair) -> None:
        word, value, is_stated = pair
        for setting in word.sets.split():
            self.put(*setting.split("="))
        if not (value and word.key):
            return
        if word == vocabulary.DEPOSIT and "py" in self.values and not self.has(Role.PAYMENT):
            if not is_stated:
                raise NotPlain  # In `deposit 1000 at 5% monthly`, it may be the interest that is monthly.
            word = vocabulary.PAYMENT
        if word.key in _TWO_VALUES and re.fullmatch(_TWO_VALUES[word.key], value.text):
            value = value._replace(is_list=True)
        form = word.form
        if word.role is Role.TERM and value.holds is Holds.NUMBER:
            form = _form_of_term(value)
        elif word.role is Role.TWELFTH and self.state.registers.py != 12:
            form = "{}/12"
        elif word.key == "fee" and value.holds is Holds.RATE:
            form = "pv*{}"
        if form != "{}" and value.holds is not Holds.LENGTH:
            value = read_value(value.with_each(form), self.state)
        self.put(word.key, value)

    def _take_question(self, pairs: Sequence[Pair]) -> None:
        """A key without a value is the question. Before the end of the line, `i` is whoever is speaking."""
        said = [pair for pair in pairs if pair.word.role is not Role.QUESTION]
        given = {word.key or ("i" if value.holds is Holds.RATE else "") for word, value, _ in pairs if value}
        lone = [pair.word for pair in said if not pair.value]
        # No register holds the rate for a month.
        if any(word.key == "i" and word.sets for word in lone):
            raise NotPlain
        keys = {word.key for word in lone if not word.optional and (word != Meaning("i") or said[-1].word == word)}
        self.asked = _only({self.asked, *(keys - given)})
        if len(pairs) == 2 and len(said) == 1 and lone:
            self.asked = self.asked or lone[0].key
        if any(word.role is Role.APR for word in lone) and (said[0].word.role is Role.APR or self.asked == "i"):
            self.command, self.asked = "apr", ""

    def _take_leading_key(self, pairs: Sequence[Pair]) -> None:
        """In `fv 1000 5% 10y` and `mortgage payment 300k 6.5% 30y`, the key is the question."""
        amounts = [pair for pair in pairs if pair.value and pair.value.holds is Holds.NUMBER]
        has_term = any(value.holds is Holds.LENGTH for value in self.unnamed)
        if self.asked or len(amounts) != 1 or not has_term or amounts[0].is_stated:
            return
        word = amounts[0].word
        if word.key == "pmt" and self.side is not Side.RETIREE and self.values["pmt"].size > LARGE:
            if self.side is Side.SAVER or self.values.get("py", Value("12")).text != "12":
                return
            self.side = Side.BORROWER
        elif word not in (Meaning("pv"), Meaning("fv")) or amounts[0] != pairs[0]:
            return
        self.asked = word.key
        self.unnamed.append(self.values.pop(word.key))

    def _place(self, value: Value) -> None:
        """Give a value that has no name to the register that it fits."""
        is_integer = value.size == value.size.to_integral_value()
        is_alone = len(self.unnamed) == 1 and not self.values
        if value.holds is Holds.RATE:
            self.put("i", value)
        elif is_alone and self.command == "balance" and value.size <= LONGEST_TERM:
            self.put("after", value)
        elif is_alone and self.command in ("amort", "schedule"):
            # As on an HP-12C, a number is how many payments to show. 5y could be that, or the term.
            if value.holds is Holds.LENGTH:
                raise NotPlain
            self.put("to", value)
        elif value.holds is Holds.LENGTH:
            self.put("n", value)
        elif not self.values.keys() & {"pv", "price"} or abs(value.size) > LONGEST_TERM:
            self._place_amount(value)
        elif "n" not in self.values and is_integer and ("i" in self.values or value.size >= 15):
            self._take(Pair(vocabulary.TERM, value))
        elif value.size < 30 and ("n" in self.values or not is_integer):
            self.put("i", value)
        else:
            raise NotPlain

    def _place_amount(self, value: Value) -> None:
        """An amount is at the start, unless it is a saver's goal, or is due in so many years."""
        if not (self.side or self.asked) and self.has(Role.IN):
            self.asked = "pv"
        is_goal = self.has(Role.IN) or self.asked in ("n", "pmt")
        if self.command == "annuity":
            self.put("pmt", value)
        elif self.side is Side.SAVER and is_goal and "fv" not in (*self.values, self.asked):
            self.put("fv", value)
        elif self.asked == "pv" and self.side is Side.BORROWER:
            raise NotPlain
        else:
            self.put("fv" if self.asked == "pv" else "pv", value)

    def _check_amounts(self) -> None:
        """Refuse an amount whose part is in doubt, as a deposit or one without a name is outside a whole problem."""
        is_loose = vocabulary.DEPOSIT in self.words and "pv" in self.values
        is_loose = is_loose or any(self.values.get(name) in self.unnamed for name in AMOUNTS)
        if is_loose and not (self.is_whole or self.command == "depreciation"):
            raise NotPlain
        # In `term 36 to 72`, what follows `to` is no goal.
        goal = self.values.get("fv", Value(""))
        is_loose_goal = self.has(Role.LEADS) and not self.is_whole and not self.values.keys() & {"pv", "pmt"}
        if is_loose_goal and 0 < goal.size <= LONGEST_TERM:
            raise NotPlain
        # `mortgage 1800` could be the payment, and `mortgage 350` could be in thousands.
        if self.has(Role.MORTGAGE) and self.is_prose and 0 < self.values.get("pv", Value("")).size < LARGE:
            raise NotPlain
        # An extra amount above the payment could be paid once, or every time.
        extra = self.values.get("extra", Value("")) if self.is_prose else Value("")
        is_timed = "@" in extra.text or any(word.period for word in self.words)
        if not is_timed and 0 < abs(self.state.registers.number("pmt")) < extra.size:
            raise NotPlain

    def _take_price(self) -> None:
        """What is borrowed is the price less the down payment. A price alone is more likely a variable."""
        if self.command == "bond" or {"coupon", "yield"} & {*self.values, self.asked}:
            return
        if price := self.values.pop("price", None):
            if price.holds is Holds.RATE or len(self.values) < (1 if "down" in self.values else 2):
                raise NotPlain
            self.put("pv", price)
            self.side = self.side or Side.BORROWER
        if down := self.values.pop("down", None):
            whole = self.values.get("pv")
            if not whole or down.size >= whole.size or (down.holds is Holds.NUMBER and down.size < 100):
                raise NotPlain
            less = "{}*(1-{})" if down.holds is Holds.RATE else "{}-{}"
            self.values["pv"] = whole._replace(text=less.format(bracketed(whole.text), bracketed(down.text)))


def _only(choices: set[str]) -> str:
    if len(choices - {""}) > 1:
        raise NotPlain
    return max(choices, default="")


def _side_of(words: Sequence[Meaning]) -> Side | None:
    sides = {word.side for word in words if word.side}
    if len(sides) > 1 and Side.BORROWER in sides:
        raise NotPlain
    return Side.RETIREE if Side.RETIREE in sides else next(iter(sides), None)


def _form_of_term(value: Value) -> str:
    """A bare term of 30 is years, and one of 60 is months. One of 12 or 24 could be either."""
    if value.size in (12, 18, 24) or (30 < value.size < 48 and value.size != 36):
        raise NotPlain
    return "{}y" if value.size <= 30 else "{}mo"
