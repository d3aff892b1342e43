"""Cash flows as other programs and the desk calculators take them, with a rate or a file among them."""

import re
import shlex
from collections.abc import Iterator
from itertools import groupby

from tvmcalc.core.messages import Suggestion
from tvmcalc.language.options import Holds
from tvmcalc.language.state import State
from tvmcalc.language.syntax.words import split_words

from .phrases import NotPlain, read_value
from .rewrites import Substitutions, substituted

_COMMANDS = {name: name for name in ("npv", "irr", "mirr", "cashflow", "fund", "payoff")}
_COMMANDS |= {"xnpv": "npv", "xirr": "irr", "payback": "cashflow", "cashflows": "cashflow", "dcf": "npv"}
_NAME = "|".join(_COMMANDS)
_FILE = r".+\.(?:csv|tsv|txt|jsonl?|xlsx?|ods)"
_AMOUNT = r"(?P<amount>-?\d[\d,.]*[km]?)"
_DATE = r"\d{4}-\d\d-\d\d"
_BA_II_KEY = rf"(?P<key>cf[0o]|cf\d+|[cf]\d\d)(?: ?= ?| |(?=-)){_AMOUNT}(?: enter)?(?:,? |$)"
_HP_12C_KEY = rf"{_AMOUNT} (?:g )?(?P<key>cf[0oj]|nj)(?: |$)"
_COMMAND_LAST = r"(.+ )(npv|m?irr|payback)\??(?: cpt)?((?: --.*)?)"
_SPELLINGS: Substitutions = (
    (r"(?<=\d) x ?(?=\d)", "x"),
    (
        rf"^ ?(?:{_DATE}[,:]? -?[\d.]+k?(?:,? |$))+",
        lambda found: re.sub(r"(\S+?)[,:]? ([^\s,]+),?", r"\2@\1", found[0]),
    ),
    (rf"(?<=[\dk])(?<!-\d\d-\d\d) (?:on )?(?={_DATE}(?:,? |$))", "@"),
    (r"(?<!\S)([\d.]+) i\b(?! ?=| [\d.])|(?<!\S)i(?:/y)?[ =]([\d.]+)(?: enter)?", r"i=\1\2"),
    (r"(?<!\S)(?:--)?(?:r|k|wacc|discount|discount[-_ ]rate)(?:=| (?=[\d.]+(?:%|$| --)))", "i="),
    (r"(?:^|(?<=\s))(?:rate=(0?\.\d+),|(?:values|flows|cashflows)=)", r"\1"),
    (r"^(\[.*\]), ?(0?\.\d+)$", r"\2 \1"),
)
_SPARE_WORDS = ("at", "@", "of", "rate", "from", "for", "file", "<", ":", "cpt", "f", "solve")


def flow_lines(text: str, state: State) -> Iterator[str | Suggestion]:
    """The command, with its flows apart, and with a rate or a file as an option. Keys alone build the list `cf`."""
    keyed, text = _keyed_flows(text, state)
    if keyed and not text:
        yield f"let cf=[{', '.join(keyed)}]"
    if last := re.fullmatch(_COMMAND_LAST, " ".join([*keyed, text]), re.IGNORECASE):
        text = f"{last[2]} {last[1].strip()}{last[3]}"
    elif keyed:
        text = re.sub(rf"(?i)^(?:cpt |f )?({_NAME})\b", rf"\1 {' '.join(keyed)}", text)
    found = re.fullmatch(rf"(?:cpt |solve |f )?({_NAME})\b\??(?:\((.*)\)(?= --|$))?(.*)", text, re.IGNORECASE)
    if not found:
        return
    command = _COMMANDS[found[1].lower()]
    arguments = substituted(f"{found[2] or ''}{found[3]}", _SPELLINGS)
    typed, *options = re.split(r"(?= --[a-z])", arguments, maxsplit=1)
    words = list(_words(typed, state))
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
    if "cf" in state.lists and not (reads_file or command in ("fund", "payoff")) and all("=" in each for each in words):
        words.insert(0, "cf")
    if found[1].lower() == "payback" and not rates and "=" not in typed and "i" not in state.registers:
        words.append("i=0")
    # A line with a file is not run, so nothing else would find a stray word.
    if any(word.startswith("--file") for word in words) and any(word.isalpha() for word in words):
        return
    meaning = "With the first flow at time 0:" if found[2] and rates and command == "npv" else ""
    yield Suggestion(meaning, line=" ".join([command, *words]) + "".join(options))


def _keyed_flows(text: str, state: State) -> tuple[list[str], str]:
    """The flows once the keys that start the line have been added to the list `cf`, and the rest of the line."""
    held = [f"{flow.amount:f}" for flow in state.lists.get("cf", ())]
    flows: list[str] = []
    # The number of the last flow. In a stored list, equal neighbours may have been keyed as one flow or as several.
    numbers = range(len(list(groupby(held[1:]))), len(held))
    while found := re.match(_BA_II_KEY, text, re.IGNORECASE) or re.match(_HP_12C_KEY, text, re.IGNORECASE):
        key, amount, text = found["key"].lower(), found["amount"].rstrip(","), text[found.end() :]
        number = int(key.lstrip("cf")) if key[-1].isdigit() else numbers.stop - (key == "nj")
        if key in ("cf0", "cfo") and "cf" not in state.variables:
            flows, number = [amount], 0
        elif key[0] == "c" and number - 1 in numbers:
            flows = [*(flows or ["cf"]), amount]
        elif key[0] == "c" or number not in numbers or not amount.isdigit() or not int(amount):
            raise NotPlain
        elif flows:
            flows[-1] += f"x{amount}"
        else:
            flows = ["cf", f"{held[-1]}x{int(amount) - 1}"] if int(amount) > 1 else ["cf"]
        numbers = range(number, number + 1)
    return flows, text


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
