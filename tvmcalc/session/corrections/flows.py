"""Cash flows as other programs and the desk calculators take them, with a rate or a file among them."""

import re
import shlex
from collections.abc import Iterator
from itertools import groupby

from tvmcalc.core.messages import Suggestion
from tvmcalc.language.options import Holds
from tvmcalc.language.state import State
from tvmcalc.language.syntax.words import split_words

from .phrases import read_value
from .rewrites import substituted

_COMMANDS = {name: name for name in ("npv", "irr", "mirr", "cashflow", "fund", "payoff")}
_COMMANDS |= {"xnpv": "npv", "xirr": "irr", "payback": "cashflow", "cashflows": "cashflow", "dcf": "npv"}
_NAME = "|".join(_COMMANDS)
_FILE = r".+\.(?:csv|tsv|txt|jsonl?|xlsx?|ods)"
_AMOUNT = r"(?P<amount>-?\d[\d,.]*[km]?)"
_BA_II_KEYS = (
    (rf"\b(?:cf[0o]|c\d\d|cf\d+) ?=? ?{_AMOUNT}(?: enter)?", r"\1"),
    (rf" f\d\d ?=? ?{_AMOUNT}(?: enter)?", r"x\1"),
)
_HP_12C_KEYS = (
    (r" (?:g )?cf[0oj]\b", ""),
    (rf" {_AMOUNT} (?:g )?nj\b", r"x\1"),
    (r"(?<!\S)([\d.]+) i\b(?! ?=)", r"i=\1"),
)
_SPELLINGS = (
    (r"(?<=\d) x ?(?=\d)", "x"),
    (r"(?<!\S)(?:--)?(?:r|k|wacc|discount|discount[-_ ]rate)(?:=| (?=[\d.]+(?:%|$| --)))", "i="),
    (r"(?:^|(?<=\s))(?:rate=(0?\.\d+),|(?:values|flows|cashflows)=)", r"\1"),
    (r"^(\[.*\]), ?(0?\.\d+)$", r"\2 \1"),
)
_SPARE_WORDS = ("at", "@", "of", "rate", "from", "for", "file", "<", ":")


def worksheet_lines(text: str, state: State) -> Iterator[Suggestion]:
    """One key of a desk calculator's cash flow worksheet, which is kept as the list `cf`."""
    found = re.fullmatch(rf"(?P<key>cf[0o]|[cf]\d\d) ?=? ?{_AMOUNT}(?: enter)?", text.lower())
    found = found or re.fullmatch(rf"{_AMOUNT} (?:g )?(?P<key>cf[0oj]|nj)", text.lower())
    if not found or "cf" in state.variables:
        return
    key, value = found["key"], found["amount"]
    amounts = [flow.amount for flow in state.lists.get("cf", ())]
    if key in ("cf0", "cfo"):
        yield Suggestion("", line=f"let cf=[{value}]")
    elif amounts and key[0] != "c" and value.isdigit() and int(value) > 1:
        yield Suggestion("", line=f"let cf=[cf, {amounts[-1]:f}x{int(value) - 1}]")
    # C02 is a new flow only while fewer than two follow the first, a repeated one counting once.
    elif amounts and key[0] == "c" and (key == "cfj" or len(list(groupby(amounts[1:]))) < int(key[1:]) <= len(amounts)):
        yield Suggestion("", line=f"let cf=[cf, {value}]")


def flow_lines(text: str, state: State) -> Iterator[Suggestion]:
    """The command, with its flows apart, and with a rate or a file as an option."""
    if keyed := re.fullmatch(rf"(.*\d.*?) (?:cpt |f )?({_NAME})\??((?: --.*)?)", text, re.IGNORECASE):
        flows = substituted(keyed[1], _BA_II_KEYS if text[0].isalpha() else _HP_12C_KEYS)
        if any(word.isalpha() for word in flows.split()):
            return
        text = f"{keyed[2]} {flows}{keyed[3]}"
    found = re.fullmatch(rf"(?:cpt |solve |f )?({_NAME})\b\??(?:\((.*)\)(?= --|$))?(.*)", text, re.IGNORECASE)
    if not found:
        return
    command = _COMMANDS[found[1].lower()]
    arguments = substituted(f"{found[2] or ''}{found[3]}", _SPELLINGS)
    typed, *options = re.split(r"(?= --[a-z])", arguments, maxsplit=1)
    words = list(_words(typed, state))
    if not words and found.start(1) and "cf" in state.lists:
        words = ["cf"]
    rates = [word for word in words if read_value(word, state).holds is Holds.RATE]
    if command == "npv" and not rates and _starts_with_rate(words, state):
        rates = words[:1]
    names = ("finance", "reinvest") if command == "mirr" and len(rates) == 2 else ("i",)
    reads_file = re.search(r"--file|\bfile=", text)
    if len(rates) > len(names) or (rates and command == "irr") or (reads_file and not rates):
        return
    for name, rate in zip(names, rates, strict=False):
        words.remove(rate)
        _, holds, size, _ = read_value(rate, state)
        words.append(f"{name}={(size * 100).normalize():f}" if size < 1 and holds is Holds.NUMBER else f"{name}={rate}")
    if found[1].lower() == "payback" and not rates and "=" not in typed and "i" not in state.registers:
        words.append("i=0")
    # A line with a file is not run, so nothing else would find a stray word.
    if any(word.startswith("--file") for word in words) and any(word.isalpha() for word in words):
        return
    meaning = "With the first flow at time 0:" if found[2] and rates and command == "npv" else ""
    yield Suggestion(meaning, line=" ".join([command, *words]) + "".join(options))


def _words(typed: str, state: State) -> Iterator[str]:
    words = list(split_words(typed))
    for word in words:
        if re.fullmatch(_FILE, word.text, re.IGNORECASE) and "=" not in word.text:
            yield f"--file {shlex.quote(word.text)}"
        elif word.sealed:
            yield typed[word.start : word.end]
        elif word.text.lower() not in _SPARE_WORDS or word.text.lower() in state.names:
            for part in re.split(r",?[\[\]{}],?", word.text.removeprefix("@")):
                yield from filter(None, _apart(part.rstrip(","), state, is_alone=len(words) == 1))


def _apart(word: str, state: State, is_alone: bool) -> list[str]:
    """The flows that commas part in a word. Where the first comma could group digits, as in 1,500, none does."""
    value = read_value(word, state)
    is_number = value.holds is not Holds.TEXT and not value.is_list
    if "=" in word or "(" in word or re.match(r"-?\d\d?,\d{3}\b", word) or (is_number and not is_alone):
        return [word]
    return word.split(",")


def _starts_with_rate(words: list[str], state: State) -> bool:
    """Whether a small positive number stands before a larger outlay, where no rate is named."""
    if len(words) < 2 or any("=" in word for word in words):
        return False
    first, second = (read_value(word, state).size for word in words[:2])
    return 0 < first < 1 or (0 < first < 50 and second < -first)
