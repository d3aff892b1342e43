"""Other people's notation, rewritten piece by piece in the calculator's."""

import re
from collections.abc import Callable, Sequence

from .vocabulary import FACTORS, OPERATORS, STACK_KEYS

Substitutions = Sequence[tuple[str, str | Callable[[re.Match[str]], str]]]

_NUMBER = r"\$?\d(?:[\d,.]*\d)?[km]?"
_OPERAND = rf"-?(?:{_NUMBER}|\.\d+)%?|\w*\(.*\)|n|i|pv|pmt|fv|r\d"
_BETWEEN_KEYS = r"(?i) enter(?= -?[\d.])| g(?= ln| sqrt| √x| e\^x)|(?<= %) (?=[-+](?!\S))"
_DATE = r"(\d{4}-\d\d-\d\d|today)"
# In i=5+1% and 5.25+1%, points are more likely added than a share.
_LARGE = r"\$?(?:\d[\d,.]*(?:[km]|e\d)|\d[\d,]{2,}[\d.]*|[3-9]\d(?:\.\d+)?|pv|pmt|fv)"
_BEFORE_AN_AMOUNT = r"^|\b(?!(?:i|g|i/y|y|rate|interest|growth)\b)[a-z]\w* ?= ?-?"
_CHANGE_SIGN = r"(?:chs\b|\+/-|\+\|-|±)"
_FUNCTION = r"(?:\(|(?:v|a|s|ä|adue|sdue|Ia|ln|exp|sqrt)\(|e\^)"
_TIMES = r"(?<=[\d)%k])(?: x |x)(?=[\d(])(?!.*\b(?:irr|npv)\b|[^\[]*\]|[\d.]+ ?(?:y|mo))"
# Among flows, an x repeats.
_WITH_FLOWS = r"\b(?:npv|irr|mirr|cashflow|apr|payoff) .*|\] ?=.*"
_ALONE = r"(?<![\w.,)%])"


def _factor(found: re.Match[str]) -> str:
    if not (rate := found["i"]).endswith("%"):
        rate = f"{rate}*100%" if rate.startswith(("0.", ".")) else f"{rate}%"
    return FACTORS[(found[1] or found[2]).lower()].format(n=found["n"], i=rate)


def _without_stack(found: re.Match[str]) -> str:
    """An HP-12C's arithmetic, in which each key works on the last value or two: `30 enter 12 x n` is `(30*12) n`."""
    stack: list[str] = []
    for word in re.sub(_BETWEEN_KEYS, "", found[0]).split():
        form = STACK_KEYS.get(word.lower(), "")
        count = 2 if "{1}" in form else 1
        values = stack[-count:]
        if form and len(values) == count and all(re.fullmatch(_OPERAND, value, re.IGNORECASE) for value in values):
            stack[-count:] = [form.format(*(f"({each})" if each[0] == "-" else each for each in values))]
        else:
            stack.append(word)
    return " ".join(stack)


NOTATIONS: Substitutions = (
    # Python and other programs
    (r"^print\((.+)\)$|^(exit|quit|help)\(\)$", r"\1\2"),
    (r"^(?:help\(|man |help (?:with|on|for) |what does (?=\w+ mean))(\w+)(?:\)| mean\??)?$", r"help \1"),
    (r"\b(?:math|np|numpy)\.log\(", "ln("),
    (r"\b(?:npf?|numpy|numpy_financial|math)\.(?=\w)", ""),
    (r"\bpow\(([^(),]+), ?([^(),]+)\)", r"((\1)^(\2))"),
    (r"""(['"])(?:(begin)|end)\1(?=\))""", lambda found: "1" if found[2] else "0"),
    (r"(?<![\w.])_(?!\w)", "ans"),
    (r"^(\w+) ?([-+*/])= ?(\S+)", r"\1=\1\2(\3)"),
    (r"^(?:cf|flows|cash flows):? (?=-\d)", "cf="),
    (r"(?<=\w) ?(?::=|<-) ?", "="),
    (r"^let (\w+) (?=[-\d])", r"let \1="),
    (r"^(?!pv|pmt|fv)(\w+) ?= ?(-\d[\w.@]*+(?:(?:, ?| )-?\d[\w.@]*+){2,})$", r"\1=[\2]"),
    # The keys of a desk calculator
    (r"(?<=cpt) ?(?:->|→) ?| 2nd quit$", " "),
    (rf"^(pv|pmt|fv) ({_NUMBER}) ?{_CHANGE_SIGN}", r"\1=-\2"),
    (r"(?<=\d) ?= ?(n|i/y|i|pv|pmt|fv)(?= --|$)", r" \1"),
    (rf"{_ALONE}({_NUMBER}) ?{_CHANGE_SIGN}", r"-\1"),
    (r"^(?:f|fix|(?:2nd )?format|dec|decimals) ?=? ?(\d)(?: enter)?$", r"set digits \1"),
    (r"^(?:(\S+) )?sto (\d)$", lambda found: f"let r{found[2]}={found[1] or 'ans'}"),
    (r"\brcl (?:(?=[a-z])|(\d)\b)", lambda found: f"r{found[1]}" if found[1] else ""),
    (rf"^.* enter [\d.-].*|^.* (?:{'|'.join(map(re.escape, STACK_KEYS))})$", _without_stack),
    # Arithmetic
    (r"(?<![\w.,-])(\d{1,3}) (000)\b", r"\1\2"),
    (r"(?<![\w.,])(\d\d?) ([1-7])/(2|4|8)\b", lambda found: f"{int(found[1]) + int(found[2]) / int(found[3]):g}"),
    (r"^(?:what is|what's|whats|calc|calculate) (?=[-\d($])(?!.*[a-z]{3})|^solve (?:for \w+:? )?(?=[\d(].*=)", ""),
    (r"(?<=[\d)%k]) ?(?:=|= ?\?|\?)$", ""),
    *((rf"^({_NUMBER}%?|[a-z]+) {word} ({_NUMBER}%?|n)$", rf"\1{sign}\2") for word, sign in OPERATORS.items()),
    (r"(?<=\d) ?(?:%|percent) of (?=[\w$(])", "%*"),
    (rf"({_BEFORE_AN_AMOUNT})({_LARGE}) ?([-+]) ?([\d.]+%)(?=$| [a-z]| --)", r"\1\2*(1\3\4)"),
    (rf"({_WITH_FLOWS})|{_TIMES}", lambda found: found[1] or "*"),
    (r"\b(n[= ]\d+)m\b", r"\1mo"),
    (rf"^([\d.]+%) off ({_NUMBER})", r"\2*(1-\1)"),
    (r"(?<=[-(, ])x(?=x\d+[,)@])", "(x)"),
    (r"\b(fee|extra)(=| )([\d.]+%)", r"\1\2pv*\3"),
    (rf"^{_DATE} - {_DATE}", r"days \2 \1"),
    (rf"^days (?:between|from) {_DATE} (?:and|to) {_DATE}", r"days \1 \2"),
    (r"^rate ([\d.]+%?) (?:compounded )?(monthly|quarterly|daily|weekly|semiannually)\b", r"rate \1 cy=\2"),
    (r"^(?:export|save) (?=.*schedule)(?:the )?(?:schedule )?(?:to |as )?(\S+\.(?:csv|xlsx))$", r"table --output \1"),
    # Only a plan takes inflation, and these are savings in other words.
    (r"^accumulate (\S+) (?:--to |to=)([\d.]+)(?=.*inflation)", r"savings pv=\1 n=\2y"),
    (r"^annuity(?!.*\b[pf]v\b)(?=.*inflation)|^lump(?!.*\bfv\b)(?=.*inflation)", "savings"),
    # A textbook's notation
    (r"(?:\((p/[fag]|f/[pa]|a/[pfg]) ?, ?|(?<![a-z])([pf]vifa?) ?\()(?P<i>[\d.]+%?) ?, ?(?P<n>\d+)\)", _factor),
    (r"(?<![a-z_])v ?\^ ?(?:\(([^()]*)\)|(-?[\w.]+))", r"v(\1\2)"),
    (r"(?<![a-z_])([as]|ä)_\{?(\d+)\}?\|?", r"\1(\2)"),
    (rf"({_ALONE}{_NUMBER}%?|\))(?={_FUNCTION})", r"\1*"),
    # After i=5, a space ends the assignment.
    (rf"({_ALONE}(?<!\w=)(?<!\w=-)(?<![a-z] = ){_NUMBER}%?|\)) (?={_FUNCTION})", r"\1*"),
    (rf"({_ALONE}\d[\d.]*)(?=x\b.*=|x$)", r"\1*"),
    (rf"(?<![a-z\d_])x ?(?={_FUNCTION})", "x*"),
)


def substituted(text: str, substitutions: Substitutions) -> str:
    """The text after each pattern has been replaced in turn, in any letter case."""
    for pattern, replacement in substitutions:
        text = re.sub(pattern, replacement, text, flags=re.IGNORECASE)
    return text
