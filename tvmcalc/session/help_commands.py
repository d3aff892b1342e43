"""`help COMMAND`: one screen, drawn from the command's parameters and examples. `--help` has the rest."""

import re
import shlex

from tvmcalc.core.annuities.problem import FIVE
from tvmcalc.language.options import Holds
from tvmcalc.language.registers import REGISTERS
from tvmcalc.output.text import wrapped
from tvmcalc.parameters.command import find
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.files import FILE_PANEL
from tvmcalc.registry import COMMANDS
from tvmcalc.spreadsheet.guide import function_help

# Of 24, so that the line that asked, the next prompt, its preview and the toolbar show too.
_ROWS = 20
_MOST_EXAMPLES = 3
_OTHERS_ROWS = 3


def command_help(name: str, width: int) -> list[str]:
    def rows(*lines: str) -> list[str]:
        return [row for line in lines for row in wrapped(line, width)]

    examples = []
    for example in find(name).examples[:_MOST_EXAMPLES]:
        first, *rest = wrapped(as_typed(name, example), width - 6)
        examples += [f"  {first}", *(f"      {more}" for more in rest)]
    start = rows(f"{name}: {COMMANDS[name].summary}", *find(name).description[:1], "Examples:", *examples, "Inputs:")
    form = f"; in the REPL, form {name} asks for them" if has_form(name) else ""
    # NPV, IRR, MIRR and RATE are a spreadsheet's functions too.
    formula = [f"In a spreadsheet formula: {line}" for line in function_help(name)[:1]]
    end = rows(f"{name} --help explains them all{form}.", *formula)
    parameters = by_importance(name)
    labels = [each.name if each.positional else _as_option(name, each) for each in parameters]
    for count in range(len(parameters), 0, -1):
        column = max(map(len, labels[:count]))
        listed = rows(*(f"  {labels[k]:<{column}}  {parameters[k].option.help}" for k in range(count)))
        others = _named([f"--{each.name}" for each in parameters[count:] if not each.positional], width)
        if len(lines := [*start, *listed, *others, *end]) <= _ROWS:
            break
    return lines


def _named(options: list[str], width: int) -> list[str]:
    """The options that there is no room to explain, by name alone, as far as they fit."""
    rows = wrapped(f"  Also  {' '.join(options)}", width - len(" ...")) if options else []
    return rows if len(rows) <= _OTHERS_ROWS else [*rows[: _OTHERS_ROWS - 1], f"{rows[_OTHERS_ROWS - 1]} ..."]


def by_importance(name: str) -> list[Parameter]:
    """The command's parameters: the arguments, those that are required, those of its examples, and then the rest."""
    command = find(name)
    shown = [re.findall(r"[a-z][a-z-]*", example.partition(" ")[2]) for example in command.examples]

    def rank(parameter: Parameter) -> tuple[int, ...]:
        example = next((place for place, names in enumerate(shown) if parameter.name in names), len(shown))
        if parameter.kind.holds is Holds.PARTS:
            # Later phases are an argument, but they follow the inputs of the first example's first phase.
            return True, True, False, 0, 2
        if parameter.name in FIVE:
            example = 0
        # Many commands share these, so a command's own options say more about it.
        is_shared = example > 0 and (parameter.panel == FILE_PANEL or parameter.name in (*REGISTERS, "begin"))
        return not parameter.positional, not parameter.required, is_shared, example, parameter.name not in FIVE

    return sorted(command.parameters.values(), key=rank)


def has_form(name: str) -> bool:
    """A tool has none, nor has a command whose parts are another command's inputs."""
    if COMMANDS[name].nature == "tool":
        return False
    arguments = find(name).arguments
    return len(arguments) < 2 or all(argument.kind.holds is not Holds.PARTS for argument in arguments)


def takes_equals(name: str) -> bool:
    """Whether the command's options may be typed as name=value. After an expression that would be an equation."""
    return not any(argument.kind.holds is Holds.EXPRESSION for argument in find(name).arguments)


def _as_option(name: str, parameter: Parameter) -> str:
    return f"{parameter.name}=" if parameter.option.takes_value and takes_equals(name) else f"--{parameter.name}"


def as_typed(name: str, example: str) -> str:
    """An example for the shell, as it is typed in the REPL: pv=200k in place of --pv 200k."""
    if not takes_equals(name) or COMMANDS[name].nature == "tool":
        return example
    valued = {f"--{option.name}" for option in find(name).options if option.takes_value}
    words = shlex.split(example, posix=False)
    typed = []
    while words:
        word = words.pop(0)
        typed.append(f"{word[2:]}={words.pop(0)}" if word in valued and "=" not in words[0] else word)
    return " ".join(typed)
