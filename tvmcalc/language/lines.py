"""A line, from text to the changes that it makes and the one thing that it asks.

    lines   = line {";" line} ["#" comment]
    line    = {change | option} [request]
    change  = ["let"] name "=" sum [","] | ["let"] item "=" sum ["@" word]
            | "begin" | "end" | "clear" {name} | "reset" | "load" word
    option  = "--" name [word] | "-h"
    request = command {word} | name "?" {word} | "?" {word} | ["eval"] "=" formula {option} | equation {option}

words.py cuts the lines and the words, and expressions.py has the grammar of a sum and an equation.
An option that names a register is a change.
"""

import re
from typing import Literal, NamedTuple

from tvmcalc.core.errors import BadInput
from tvmcalc.language.evaluation.settings import parse_setting
from tvmcalc.language.syntax.expressions import ARGUMENT_END, Node, Parser
from tvmcalc.language.syntax.scanning import name_at
from tvmcalc.language.syntax.vocabulary import MODE_WORDS, PREFIX_WORDS, RESERVED, canonical, is_command
from tvmcalc.language.syntax.words import Word, formula_end, split_words

from .options import COMMON, EXPLAIN, GUESS, KEEP_GOING, Holds, Option, Options, read_options, register_options
from .registers import REGISTERS, register_name

_LAW_OPTIONS = (
    *(Option(name, Holds.RATE, "PERCENTS", "") for name in ("spot", "forward")),
    *(Option(name, Holds.FUNCTION, "EXPR", "") for name in ("force", "accum")),
)
_LEADING_OPTIONS = (
    *COMMON,
    GUESS,
    EXPLAIN,
    KEEP_GOING,
    Option("version", Holds.FLAG, "", ""),
    *register_options(),
    *_LAW_OPTIONS,
)
_TAKING_VALUES = {option.name for option in _LEADING_OPTIONS if option.takes_value}


class Change(NamedTuple):
    """`item` is the number of the flow that is changed in a list, and `when` is what follows its @."""

    verb: Literal["set", "let", "clear", "reset", "load"]
    name: Word
    value: Node | None = None
    item: Node | None = None
    when: str = ""


class Line(NamedTuple):
    """A parsed line. `options` stood before the command or around the expression; `words` follow the command."""

    changes: list[Change]
    options: Options
    command: str = ""
    words: tuple[Word, ...] = ()
    expression: Node | None = None
    text: str = ""


def parse_line(text: str, variable: str = "") -> Line:
    """The line that the text spells. `variable` is a name that is not to be taken for a command."""
    line = Line([], {}, text=text)
    first, _, rest = text.partition(ARGUMENT_END)
    assigned_to = rest.startswith(("=", "?")) and canonical(first) != "eval"
    if _names_command(first, rest, variable) and not assigned_to:
        # A subcommand's arguments are not one typed line, and may be far longer than one.
        return line._replace(command=canonical(first), words=tuple(split_words(text, len(first))))
    parser = Parser(text)
    while character := parser.peek():
        start = parser.position
        if parser.at_option() or text[start : start + 3].rstrip() == "-h":
            _read_option(parser, line)
            continue
        if line.expression:
            _check_not_split_value(line, line.expression)
            parser.expect_end()
        if character == "?":
            return line._replace(command="help", words=tuple(split_words(text, start + 1)))
        if character == "=":
            line = line._replace(expression=_take_formula(parser))
            continue
        name = _take_name(parser)
        after = parser.position
        if name and canonical(name.text) == "eval" and parser.peek() == "=":
            formula = _take_formula(parser)
            word = Word(formula.text, text, formula.start, formula.end, sealed=True)
            return line._replace(command="eval", words=(word, *split_words(text, formula.end)))
        if name and (edit := _take_edit(parser, name)):
            line.changes.append(edit)
            continue
        assigns = name is not None and parser.take("=")
        if name and parser.take("?"):
            return line._replace(command="solve", words=(name, *split_words(text, parser.position)))
        if name and assigns:
            line.changes.append(Change("set", name, _assigned(parser, name)))
        elif name and not text[after : after + 1].strip() and _names_command(name.text, text[after:], variable):
            return line._replace(command=canonical(name.text), words=tuple(split_words(text, after)))
        elif name and canonical(name.text) in (*MODE_WORDS, *PREFIX_WORDS):
            parser.position = after
            line.changes.extend(_read_prefix(parser, name))
        else:
            parser.position = start
            line = line._replace(expression=parser.equation())
    for option in ("quote", *(option.name for option in _LAW_OPTIONS)):
        if option in line.options and not line.expression:
            raise BadInput(f"--{option} gives a growth law, which no register keeps", "Add an expression or a command.")
    return line


def _names_command(name: str, rest: str, variable: str) -> bool:
    """Whether the name is a command's here. In `balance where balance*v(2) = 5`, it is an unknown's."""
    if not is_command(name) or canonical(name) == variable:
        return False
    words = rest.lower().split(maxsplit=1)
    return not (len(words) == 2 and words[0] == "where" and re.search(rf"\b{name.lower()}\b|\w\(", words[1]))


def as_variable(line: Line) -> Line | None:
    """The line as an expression, if its command's name could be a variable's and it can be read that way."""
    if not line.command or line.command in RESERVED or not line.text:
        return None
    try:
        other = parse_line(line.text, line.command)
    except BadInput:
        return None
    return other if other.expression else None


def _take_formula(parser: Parser) -> Node:
    """Take a formula, whose text is left for the spreadsheet layer to read."""
    start = parser.position
    parser.position = formula_end(parser.text, start)
    return Node("formula", parser.text, start, parser.position)


def _check_not_split_value(line: Line, expression: Node) -> None:
    """Refuse pv=100 + 5 from a shell, where it is three arguments and the first completes the assignment."""
    around = expression.source[max(expression.start - 3, 0) : expression.start + 2]
    if line.changes and any(ARGUMENT_END + sign + ARGUMENT_END in around for sign in "+-"):
        hint = "Quote the whole assignment, or leave out the spaces."
        raise expression.blame(BadInput(f"this stands apart from the value of {line.changes[-1].name.text}", hint))


def _take_name(parser: Parser) -> Word | None:
    parser.peek()
    start = parser.position
    name = name_at(parser.text, start)
    parser.position += len(name)
    return Word(name, parser.text, start, parser.position) if name else None


def _assigned(parser: Parser, name: Word) -> Node:
    parser.peek()
    start = parser.position
    following = _take_name(parser)
    if following and (parser.peek() in ("=", "?") or canonical(following.text) == "solve"):
        hint = "A shell eats an unquoted $: quote it or leave it out."
        raise name.blame(BadInput(f"{name.text} has no value", terminal_hint=hint))
    parser.position = start
    register = REGISTERS.get(register_name(name.text) or "")
    value = parser.expression(is_rate=register is not None and register.kind == "rate", within_argument=True)
    glued = parser.text[parser.position : parser.position + 2]
    if glued[:1] == "," and not glued[1:].strip():
        parser.position += 1
    elif glued[:1].strip():
        parser.expect_end()
    return value


def _take_edit(parser: Parser, name: Word) -> Change | None:
    """Take mill[2] = 450, if that is what starts with the name."""
    if not parser.text.startswith("[", name.end):
        return None
    parser.position = name.start
    item = parser.expression()
    if item.kind != "item" or not parser.take("="):
        parser.position = name.end
        return None
    amount = parser.expression(within_argument=True)
    when = ""
    if parser.take("@"):
        if not (word := next(split_words(parser.text, parser.position), None)):
            raise parser.error("nothing follows the @")
        when, parser.position = word.text, word.end
    elif parser.text[parser.position : parser.position + 1].strip():
        parser.expect_end()
    return Change("set", name, amount, item.parts[0], when)


def check_variable_name(name: str) -> None:
    if name.lower() in RESERVED or register_name(name):
        raise BadInput(f"{name} is the calculator's own word", "Give the variable another name.")


def _read_prefix(parser: Parser, word: Word) -> list[Change]:
    verb = canonical(word.text)
    if verb in MODE_WORDS:
        return [Change("set", word._replace(text="timing"), parse_setting("timing", verb))]
    if verb == "let":
        name = _take_name(parser)
        if name and (edit := _take_edit(parser, name)):
            return [edit]
        if not name or not parser.take("="):
            raise word.blame(BadInput("let needs a name and a value", "Try let house=350k."))
        try:
            check_variable_name(name.text)
        except BadInput as error:
            raise name.blame(error) from None
        return [Change("let", name, _assigned(parser, name))]
    if verb == "load":
        if not (name := next(split_words(parser.text, parser.position), None)) or name.text.startswith("--"):
            raise word.blame(BadInput("load needs a worksheet's name", "worksheets lists them."))
        parser.position = name.end
        return [Change("load", name)]
    cleared = []
    while verb == "clear":
        before = parser.position
        name = _take_name(parser)
        if not name or name.text.lower() in RESERVED or parser.peek() in ("=", "?"):
            parser.position = before
            break
        cleared.append(Change("clear", name))
    return cleared or [Change("clear" if verb == "clear" else "reset", word._replace(text=""))]


def _read_option(parser: Parser, line: Line) -> None:
    """One option outside a command. For a register, it is an assignment."""
    after_argument = parser.text[: parser.position].endswith(ARGUMENT_END)
    words = split_words(parser.text, parser.position - 1 if after_argument else parser.position)
    taken = [next(words)]
    name = taken[0].text[2:].lower()
    if (register_name(name) or name) in _TAKING_VALUES and (value := next(words, None)):
        taken.append(value)
    parser.position = taken[-1].end
    for key, texts in read_options(taken, _LEADING_OPTIONS)[0].items():
        # Simple interest is a growth law for this line's expression, and no register holds it.
        if key in REGISTERS and not (key == "quote" and texts[0].lower().startswith("simple")):
            line.changes.append(Change("set", taken[0]._replace(text=key), parse_setting(key, texts[0])))
        else:
            line.options[key] = texts
