"""`help` and `help TOPIC`, for the calculator's words, functions, tasks and commands."""

import sys
from collections.abc import Mapping

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.limits import MOST_UNKNOWNS
from tvmcalc.core.wording import joined, shortened
from tvmcalc.files.folder import data_folder
from tvmcalc.language.evaluation.functions import CALLABLE_COMMANDS, FUNCTIONS, JOINING_WORDS, find_function
from tvmcalc.language.options import register_options
from tvmcalc.language.registers import REGISTERS, register_name
from tvmcalc.language.syntax.vocabulary import MODE_WORDS, PREFIX_WORDS, WORDS, canonical
from tvmcalc.output.streams import terminal_width
from tvmcalc.output.text import wrapped
from tvmcalc.registry import COMMANDS
from tvmcalc.spreadsheet.guide import function_help, signatures

from .help_commands import command_help
from .help_tasks import TASK_NAMES, TASKS
from .repl_words import PART_WORDS, REPL_WORDS

TOPICS = {
    "registers": "what n, i, pv, pmt, fv and the settings mean",
    "commands": "every command and word",
    "numbers": "how to type amounts, rates and terms",
    "functions": "ln, sum, the actuarial factors, and commands as functions",
    "equations": "solving for x, or for several unknowns with where",
    "formulas": "a spreadsheet's functions, in lines that start with =",
    "keys": "the REPL's keys and toolbar",
}
_FIRST_STEPS = {
    "n=30y i=6.5 py=12 pv=200k solve pmt": "a mortgage's payment",
    "i=6 pmt?": "at another rate",
    "amort by=year --plot": "its schedule",
    "explain": "the working",
    "=PMT(6.5%/12, 360, 200000)": "a formula",
}
_RULES = (
    "Money you receive is positive, and money you pay is negative.",
    "Rates are in percent a year; py is the number of payments a year.",
    "show lists the registers; undo takes a line back; reset starts afresh.",
    "In the REPL, form asks in plain words. In a shell, quote ? * ( ) and $.",
)
_WIDEST = 79
_COMMAND_OF = {"then": "plan", "real": "plan", "inflation": "plan", "vs": "compare"}
_NUMBERS = """\
Amounts:
  200000   200,000   200k   1.2m   $1,200.50   1.234,56   350k*(1-20%)
Rates, in percent:
  6.5   6.5%   6,5   i+1%   (1+5%)^2-1
  An expression with a % in it is worked in fractions.
Terms:
  360   30y   18mo   91d   inf
  Years and months keep their length when py changes.
Names:
  let house=350k makes a variable, and ans is the last result.
Named cash flows:
  let mill = [-1000, 300x5]   keeps them, for irr mill or npv mill i=8
  mill                        lists them, numbered from 0
  mill[2] = 450               changes one"""
_FACTORS = """\
A factor takes (n, i=, m=, defer=); n may be inf. Without its own i, it follows \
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
There are as many equations as unknowns, up to {MOST_UNKNOWNS}. An inequality chooses among \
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
  [PMT -1,264.14] is the register last solved. It is marked stale once an \
input changes. toolbar off, or F2, hides the toolbar."""
_FORMS = """\
Forms, in the REPL:
  form          a loan or a savings plan; what you leave blank is solved
  form COMMAND  any calculation, as in form bond
Keys:
  Tab, arrows   move between the fields
  PgUp, PgDn    nudge a number, or go through the choices
  Enter         run it, and show the line that does the same
  Esc           leave"""
_SETTINGS = """\
Settings of the REPL's tables, until you quit:
  set digits 4          four decimal places; set digits auto goes back
  set numbers 1.234,56  or 1,234.56 or 1 234,56 or 1,23,456.78
  set                   show them
Pipes and files never change. To keep a setting, put its line in startup.tvm:
  {path}"""
_TEXTS = {
    "numbers": _NUMBERS,
    "keys": _KEYS,
    "form": _FORMS,
    **dict.fromkeys(("equations", *JOINING_WORDS), _EQUATIONS),
}


def help_text(typed: str) -> list[str]:
    """The help on a topic, in lines that fit the terminal."""
    width = min(terminal_width(sys.stdout) - 1, _WIDEST)
    topic = _COMMAND_OF.get(canonical(typed), canonical(typed))
    if topic in COMMANDS:
        return command_help(topic, width)
    return [row for line in _topic(topic, width) for row in wrapped(line, width)]


def _topic(topic: str, width: int) -> list[str]:
    words = MODE_WORDS | PREFIX_WORDS | WORDS | PART_WORDS | REPL_WORDS
    registers = {option.name: option.help for option in register_options() if option.name in REGISTERS}
    if not topic:
        more = {"by task": " ".join(TASKS), "by topic": " ".join(TOPICS), "by command": " ".join(COMMANDS)}
        opening = "Set what you know, then solve for what you don't:"
        return [opening, *_steps(_FIRST_STEPS, width), *_RULES, "More, as in help mortgage:", *_listed(more)]
    if topic in TASK_NAMES:
        task = TASKS[TASK_NAMES[topic]]
        return [task.opening, *_steps(task.steps, width), task.closing]
    if topic in _TEXTS:
        return _TEXTS[topic].splitlines()
    if topic == "set":
        return _SETTINGS.format(path=data_folder() / "startup.tvm").splitlines()
    if topic == "registers":
        return ["Registers:", *_listed(registers), "Money received is positive, and money paid is negative."]
    if topic == "functions":
        return _functions()
    if topic == "formulas":
        listed = [f"  {signature}" for signature in signatures().values()]
        return ["Spreadsheet formulas, as in =PMT(6.5%/12, 360, 200000):", *listed]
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
    known = [*TASKS, *TOPICS, *COMMANDS, *entries, *FUNCTIONS]
    hint = did_you_mean(topic, known, f"The topics are {joined([*TASKS, *TOPICS])}.", likeness=0.75)
    raise BadInput(f"there is no help on {shortened(topic)!r}", hint)


def _functions() -> list[str]:
    return [
        "Functions:",
        *_listed({function.usage: function.meaning for function in FUNCTIONS.values()}),
        _FACTORS,
        *_CALLS.splitlines(),
        f"  {' '.join(CALLABLE_COMMANDS)}",
        "help equations shows how to solve for any of their inputs with where.",
    ]


def _listed(entries: Mapping[str, str]) -> list[str]:
    column = max(map(len, entries))
    return [f"  {name:<{column}}  {text}" for name, text in entries.items()]


def _steps(steps: Mapping[str, str], width: int) -> list[str]:
    """Lines to type, each with what it does beside it or, where that does not fit, under it."""
    rows = []
    for (line, meaning), beside in zip(steps.items(), _listed(steps), strict=True):
        rows += [beside] if len(beside) <= width else [f"  {line}", meaning.rjust(width)]
    return rows
