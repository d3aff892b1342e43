"""`help` and `help TOPIC`, for everything but the subcommands, whose help is Typer's."""

import textwrap
from collections.abc import Iterable, Mapping

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.limits import MOST_UNKNOWNS
from tvmcalc.language.evaluation.functions import CALLABLE_COMMANDS, FUNCTIONS, JOINING_WORDS, find_function
from tvmcalc.language.options import register_options
from tvmcalc.language.registers import REGISTERS, register_name
from tvmcalc.language.syntax.vocabulary import MODE_WORDS, PREFIX_WORDS, WORDS, canonical
from tvmcalc.registry import COMMANDS
from tvmcalc.spreadsheet.guide import function_help, signatures

EXAMPLE = "n=30y i=6.5 py=12 pv=200k solve pmt"
TOPICS = {
    "registers": "what n, i, pv, pmt, fv and the settings mean",
    "commands": "every command and word",
    "numbers": "how to type amounts, rates and terms",
    "functions": "ln, sum, the actuarial factors, and commands as functions",
    "equations": "solving for x, or for several unknowns with where",
    "formulas": "a spreadsheet's functions, in lines that start with =",
    "keys": "the REPL's keys and toolbar",
}
_START = f"""\
Set what you know, then solve for what you don't:
  {EXAMPLE}    the payment on a mortgage
  i=6 pmt?                               the same at another rate
  pmt=-1500 n?                           how soon 1,500 a month repays it
  explain                                the working behind the answer
  amort --by year --plot                 the schedule, with charts
  =PMT(6.5%/12, 360, 200000)             a spreadsheet formula
Money you receive is positive, and money you pay is negative.
Rates are in percent a year; py is the number of payments a year.
show lists the registers; undo takes a line back; reset starts afresh.
In a shell, quote what holds ? * ( ) or $.
"""
_NUMBERS = """\
Amounts:
  200000   200,000   200k   1.2m   $1,200.50   1.234,56   350k*(1-20%)
Rates, in percent:
  6.5   6.5%   6,5   i+1%   (1+5%)^2-1
  An expression with a % in it is worked in fractions.
Terms:
  360   30y   18mo   inf
  Years and months keep their length when py changes.
Names:
  let house=350k makes a variable, and ans is the last result."""
_FACTORS = """\
A factor takes (n, i=, m=, defer=); n may be inf. Without its own i, it follows
the registers' rate, or eval's --spot, --forward, --force or --accum."""
_CALLS = """\
Commands, with their arguments and then their options by name:
  npv(-1000, 300x5, i=8)                       the command's answer
  bond(coupon=6, years=10, yield=5).macaulay   any number in its JSON"""
_EQUATIONS = f"""\
One equation is solved for x:
  1000 = x*a(10, i=5)
EXPR where CONDITION and ... solves for every name that has no value:
  i where 1000 = 100*a(15)
  sbar(7) where abar(20) = 1.5*abar(10)
  x where x + y = 3 and x*y = 2 and x > y
  c where bond(coupon=c, years=10, yield=5).price = 104
An unset i, in percent, or n is an unknown too; clear i makes it one again.
There are as many equations as unknowns, up to {MOST_UNKNOWNS}. An inequality chooses among
solutions. Nothing is stored but ans."""
_KEYS = """\
Keys:
  Tab        complete a name, an option or a path
  Right      take the suggestion from history
  Ctrl-R     search the history
  Ctrl-C     drop the line, or stop a long job
  Ctrl-D     quit
  A line that starts with *, / or ^ goes on from ans.
Toolbar:
  [PMT -1,264.14] is the register last solved. It is marked stale once an
  input changes. toolbar off, or F2, hides the toolbar."""
_TEXTS = {"numbers": _NUMBERS, "keys": _KEYS, **dict.fromkeys(("equations", *JOINING_WORDS), _EQUATIONS)}


def help_text(typed: str) -> list[str]:
    topic = canonical(typed)
    words = MODE_WORDS | PREFIX_WORDS | WORDS
    registers = {option.name: option.help for option in register_options() if option.name in REGISTERS}
    if not topic:
        return [*_START.splitlines(), "", "More with help TOPIC or help COMMAND:", *_listed(TOPICS)]
    if topic in _TEXTS:
        return _TEXTS[topic].splitlines()
    if topic == "registers":
        return ["Registers:", *_listed(registers), "Money received is positive, and money paid is negative."]
    if topic == "functions":
        return _functions()
    if topic == "formulas":
        return ["Spreadsheet formulas, as in =PMT(6.5%/12, 360, 200000):", *_wrapped(signatures().values())]
    if topic == "commands":
        summaries = {name: listing.summary for name, listing in COMMANDS.items()}
        return ["Commands:", *_listed(summaries), "Words:", *_listed(words)]
    if function := find_function(topic):
        return [*_listed({function.usage: function.meaning}), *function_help(topic)]
    entries = words | registers
    if (name := register_name(topic) or topic) in entries:
        return [*_listed({name: entries[name]}), *function_help(topic)]
    if lines := function_help(topic.removeprefix("=")):
        return lines
    hint = did_you_mean(topic, [*TOPICS, *COMMANDS, *entries, *FUNCTIONS], f"The topics are {', '.join(TOPICS)}.")
    raise BadInput(f"there is no help on {typed[:40]!r}", hint)


def _functions() -> list[str]:
    return [
        "Functions:",
        *_listed({function.usage: function.meaning for function in FUNCTIONS.values()}),
        *_FACTORS.splitlines(),
        *_CALLS.splitlines(),
        *_wrapped([" ".join(CALLABLE_COMMANDS)], "  "),
        "help equations shows how to solve for any of their inputs with where.",
    ]


def _listed(entries: Mapping[str, str]) -> list[str]:
    width = max(map(len, entries)) + 4
    return [
        line
        for name, text in entries.items()
        for line in textwrap.wrap(text, 79, initial_indent=f"  {name}".ljust(width), subsequent_indent=" " * width)
    ]


def _wrapped(texts: Iterable[str], indent: str = "      ") -> list[str]:
    return [line for text in texts for line in textwrap.wrap(text, 79, initial_indent="  ", subsequent_indent=indent)]
