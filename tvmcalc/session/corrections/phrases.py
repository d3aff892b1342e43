"""A line of everyday words or calculator keys, read as the facts that it states. Every word must be understood."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from tvmcalc.core.errors import TvmError
from tvmcalc.core.messages import Messages
from tvmcalc.core.precision import ZERO
from tvmcalc.language.options import COMMON, EXPLAIN, Holds
from tvmcalc.language.quantity import AS_RATE, PERCENT
from tvmcalc.language.registers import REGISTERS
from tvmcalc.language.state import State
from tvmcalc.language.syntax.expressions import parse
from tvmcalc.parameters.command import find

from . import vocabulary
from .rewrites import Substitutions, substituted
from .vocabulary import WORDS, Meaning, Role

LONGEST_TERM = 1200
_COMMANDS = ("amort", "savings", "balance", "bond", "depreciation", "annuity", "sweep")
_RATE_KEYS = ("i", "g", "effective", "coupon", "yield", "inflation")
_LENGTH_KEYS = ("n", "every", "defer", "hold", "after", "from", "to", "life", "years")
_TOKEN = r"[=?:,@](?!\d)|(?:\([^()]*\)|[:,](?=[-\d.])|[^\s=?:,])+|\S"
_NO_VALUE_FOLLOWS = r"(?! ?[=?:]| \d\d?(?![\d.,%k]))"
_OFTEN = r"(annual|semiannual|quarterly|monthly|weekly|daily)(?:ly)?"


def _rates_between(found: re.Match[str]) -> str:
    """A range goes in steps of 1, so ends that such steps would miss are listed."""
    is_whole = "." not in found[1] + found[2]
    return f"{found[1]}%{'..' if is_whole else ','}{found[2]}%"


def _in_brackets(found: re.Match[str]) -> str:
    """A key such as [I/Y] without its brackets, or a list with a bare comma between its items."""
    items = re.split(r" *, +| +,? *" if " " in found[1].strip() else ",", found[1].strip())
    if len(items) == 1 or not all(re.match(r"-?[\d.]+(?!\d|nd)", item) for item in items):
        return found[1].replace(" ", "")
    if all(re.fullmatch(r"-?\d{1,3}(,\d{3})+", item) for item in items):
        items = [item.replace(",", "") for item in items]
    return f"[{','.join(items)}]"


_TIDYING: Substitutions = (
    (r"\$ ?(?=\d)|\bdollars\b|(?<=[a-z])[.!]$", ""),
    (r"^(mortgage|loan|cagr) ?\((.*,.*)\)", r"\1 \2"),
    (r"^cagr (\S+?),? (\d\S*?),? (\d+)y?\b", r"cagr \1 to \2 in \3y"),
    (r"\b(?:pay|add) (\S+) (?:extra|more)\b|^\+(\d\S*)", r"extra \1\2"),
    (r"\bsemi[- ](?=annual)", "semi"),
    (r"\b(monthly|weekly) ?= ?(?=-?\d{3}|-?[\d.]+k)", r"\1 payment="),
    (r"^pay (?:it )?off in (?=\d)", "payment? "),
    # A textbook's r and t, beside an amount.
    (r"\b(?:(r)|t)(?= ?=)(?=.*\b(?:pv|fv|pmt)\b)", lambda found: "i" if found[1] else "years"),
    (r"^(?:change|lower|raise|increase|reduce|drop) (\D+) to (?=\d)", r"what if \1 "),
    (r"^(amort|savings) by year", r"\1 --by year"),
    (r"^(?:interest|principal|schedule|show)(?: paid)?(?: in| for)? (?:year \d+|(?:the )?first year)$", "by year"),
    (r"balance (?:(?:at|in|after) )?year (\d+)", r"balance after \1y"),
    (r"balance (?:at|after) (?:payment )?(\d+)(?: payments)?(?= --|$)", r"balance after \1"),
    (r"^(?:ear|apy|effective(?: annual)?(?: rate)?) (?=[\d.]+% compounded)", "ear of "),
    (r"(?<=\d) ?(?:%|percent\b|pct\b)", "%"),
    (r"(?<=\d) (?:k|thousand|grand)\b", "k"),
    (r"(?<=\d) ?(?:million|mil|mm)\b", "m"),
    (r"(\d) years? (?:and )?(\d+) months?", r"\1y+\2mo"),
    (rf"(?<![\w.,])(\d[\d.]{{0,3}})[ -]?(?:years?|yrs?)\b{_NO_VALUE_FOLLOWS}", r"\1y"),
    (rf"(?<![\w.,])(\d[\d.]{{0,3}})[ -]?(?:months?|mos?|mths?)\b{_NO_VALUE_FOLLOWS}", r"\1mo"),
    (r"(?<=[\dk%]) ?/ ?(?=(?:month|mo|mth|year|yr|week|wk)\b)", " per "),
    (r"(?<=\d)(n|i|pv|pmt|fv)\b", r" \1"),
    (r"(?<=[\w%)]) ([-+*/^]) (?=[\d(])", r"\1"),
    (r"\b(\d+) (?:or|vs) (\d+)(y|%)", r"\1\3,\2\3"),
    (r"(y|%)(?:, | or | vs | and (?=\S+$))(?=[\d.]+\1(?!\w)(?! down))", r"\1,"),
    (r"= ?(\d[\d.]*[y%k]?) to (?=\d)", r"=\1.."),
    # Between two rates or two terms, `to` makes a range. Elsewhere it leads to a goal.
    (r"(?:from )?(?<![\w.,])(\d\d?(?:\.\d+)?)%? to ([\d.]+)%", _rates_between),
    (r"(?<=\brate )(?:from )?([1-9][\d.]*) to (\d\d?(?:\.\d+)?)(?![\w.,])", _rates_between),
    (r"^(?:from )?(\d+)y? to (\d+)y\b|\byears (?:from )?(\d+) to (\d\d?)(?![\w.,])", r"\1\3y..\2\4y"),
    (r"\[([^\]]*)\]", _in_brackets),
    (r"(?<!\S)@|@(?=[\d.]+%)", " @ "),
    (rf"\b{_OFTEN} compounding|\b(?:compounded|compounding|convertible) {_OFTEN}", r"cy=\1\2"),
)


class NotPlain(Exception):
    """The line could mean more than one thing, or has a word that is not understood."""


class Value(NamedTuple):
    """A value as typed. It `holds` a RATE, a LENGTH or a NUMBER; a list is described by its first item."""

    text: str
    holds: Holds = Holds.TEXT
    size: Decimal = ZERO
    is_list: bool = False

    def with_each(self, form: str) -> str:
        """The text, with the value or each item of the list written in this form."""
        if self.holds is Holds.TEXT or (self.is_list and ".." in self.text):
            raise NotPlain
        items = self.text.split(",") if self.is_list else [self.text]
        return ",".join(form.format(bracketed(item)) for item in items)


class Pair(NamedTuple):
    """A word and its value. Either may be missing. `is_stated` says that an equals sign joined them."""

    word: Meaning
    value: Value | None = None
    is_stated: bool = False


def read_value(text: str, state: State) -> Value:
    """The value that this text is. It holds TEXT if it is no number, nor a list of them."""
    try:
        found = state.scope(Messages()).quantity(parse(text.partition("@")[0]))
    except TvmError:
        text = re.sub(r"^\[(.*,.*)\]$", r"\1", text)
        items = re.split(r",|\.\.|:", text)
        values = [read_value(item, state) for item in items] if len(items) > 1 else [Value(text)]
        if any(value.holds is Holds.TEXT for value in values):
            return Value(text)
        return values[0]._replace(text=text, is_list=True)
    if found.months or found.number.is_infinite():
        return Value(text, Holds.LENGTH, found.months or found.number)
    if found.kind in (PERCENT, AS_RATE):
        return Value(text, Holds.RATE, found.as_fraction().number * 100)
    return Value(text, Holds.NUMBER, found.number)


def bracketed(text: str) -> str:
    return f"({text})" if any(sign in text[1:] for sign in "+-") else text


def read_pairs(text: str, state: State) -> list[Pair]:
    """The line's words, each with the value that stands before or after it."""
    text = substituted(text, _TIDYING)
    items = [item for item in _items(re.findall(_TOKEN, text), state) if item != vocabulary.JOIN]
    pairs: list[Pair] = []
    while items:
        pair, length = _first_pair(items)
        del items[:length]
        # Such a word without a value, as in `how long to pay off`, only holds the sentence together.
        if pair.value or not (pair.word.optional and pair.word.role is Role.LEADS):
            pairs.append(pair)
    return pairs


def _first_pair(items: Sequence[Meaning | Value]) -> tuple[Pair, int]:
    """The pair that the items start with, and how many of them it takes."""
    match items:
        case [Meaning() as word, vocabulary.EQUALS, Value() as value, *_] if word.key:
            return Pair(word, value, is_stated=True), 3
        case [vocabulary.QUESTION, Meaning(), vocabulary.EQUALS, Value(), *_]:  # As in: solve years=30 pmt?
            pass
        case [vocabulary.QUESTION, Meaning(optional=False) as word, *_] if word.key:
            return Pair(word._replace(key="", asks=word.key)), 2
        case [Meaning() as word, Value() as value, *_] if _fits(word, value):
            return Pair(word, value), 2
        case [Value() as value, Meaning() as word, *rest] if _takes_earlier(word, value, rest):
            return Pair(word, value), 2
        case [vocabulary.EQUALS, Value(), *_]:
            raise NotPlain
    return Pair(items[0]) if isinstance(items[0], Meaning) else Pair(vocabulary.NOTHING, items[0]), 1


def _fits(word: Meaning, value: Value) -> bool:
    """Whether the word can take this value."""
    if word.key in _RATE_KEYS:
        return value.holds is Holds.RATE or (value.holds is Holds.NUMBER and abs(value.size) < 100)
    if word.key in _LENGTH_KEYS:
        return value.holds is Holds.LENGTH or (value.holds is Holds.NUMBER and value.size <= LONGEST_TERM)
    if value.holds is Holds.RATE:
        return word.key in ("down", "fee")
    return bool(word.key) and value.holds is Holds.NUMBER


def _takes_earlier(word: Meaning, value: Value, rest: Sequence[Meaning | Value]) -> bool:
    """Whether the word takes the value before it. Between two that fit, a payment is the smaller, a loan the larger."""
    if word.role is Role.LEADS or not _fits(word, value) or vocabulary.EQUALS in rest[:1]:
        return False
    match rest:
        case [vocabulary.QUESTION]:
            return word.form != "{}"
        case [Value() as later, Meaning() as other, *_] if other.role is not Role.LEADS and _fits(other, later):
            return True
        case [Value() as later, *_] if _fits(word, later) and later.holds is value.holds:
            if word.key == "pv":
                return abs(value.size) > abs(later.size)
            return word.key == "down" or abs(value.size) < abs(later.size)
    return True


def _items(tokens: Sequence[str], state: State) -> Iterator[Meaning | Value]:
    """What each word or phrase means. A user's variable is a value, whatever its name."""
    names = [token.lower().removeprefix("--") for token in tokens]
    command = next((name for name in names if name in _COMMANDS), "")
    options = {option.name: option for option in (find(command).options if command else (*COMMON, EXPLAIN))}
    place = 0
    while place < len(tokens):
        token = tokens[place]
        is_stated = place > 0 and tokens[place - 1] == "=" and token != "?"
        is_named = token.startswith("--") or tokens[place + 1 : place + 2] == ["="]
        length, meaning = _phrase(names[place:], state)
        option = None if names[place] in (*REGISTERS, "begin") else options.get(names[place])
        if names[place] == command:
            length, meaning = 1, Meaning(command=command)
        elif option and (is_named or (option not in COMMON and (meaning is None or option.name in ("from", "to")))):
            length, meaning = 1, Meaning(option.name) if option.takes_value else Meaning(sets=f"{option.name}=")
        if is_stated or meaning is None:
            if (value := read_value(token, state)).holds is Holds.TEXT and not is_stated:
                raise NotPlain
            yield value
            place += 1
            continue
        yield meaning
        place += length
        if token.startswith("--") and meaning.key and place < len(tokens) and tokens[place] != "=":
            yield from (vocabulary.EQUALS, read_value(tokens[place], state))
            place += 1


def _phrase(words: Sequence[str], state: State) -> tuple[int, Meaning | None]:
    """The longest phrase of the vocabulary that these words start with, and its length."""
    for length in range(len(words), 0, -1):
        if (phrase := " ".join(words[:length])) in WORDS and state.names.isdisjoint(words[:length]):
            return length, WORDS[phrase]
    return 1, None
