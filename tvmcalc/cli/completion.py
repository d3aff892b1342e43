"""`completion`: scripts for bash, zsh and fish, generated from the registry."""

from typing import Annotated

from tvmcalc.language.options import COMMON, KEEP_GOING, Holds, Option
from tvmcalc.language.registers import REGISTERS
from tvmcalc.output.result import Result
from tvmcalc.parameters.command import command, find
from tvmcalc.parameters.context import Context
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import choice
from tvmcalc.registry import COMMANDS

from .shell_scripts import SCRIPT_WRITERS, Offer, ShellCommand, ShellGrammar

SHELLS = tuple(SCRIPT_WRITERS)
_HELP = Option("help", Holds.FLAG, "", "show the help")
_VERSION = Option("version", Holds.FLAG, "", "show the version")


def completion(
    context: Context, *, shell: Annotated[str, Parameter(choice("shell", SHELLS), ", ".join(SHELLS), positional=True)]
) -> list[str]:
    """For zsh, the folder must be in your fpath."""
    grammar = ShellGrammar(
        [_described(name) for name in COMMANDS],
        {name: register.help for name, register in REGISTERS.items()},
        [*COMMON, KEEP_GOING, _HELP, _VERSION],
    )
    return list(SCRIPT_WRITERS[shell](grammar))


@command(
    completion,
    "completion bash > ~/.local/share/bash-completion/completions/tvmcalc",
    "completion zsh > ~/.zfunc/_tvmcalc",
    "completion fish > ~/.config/fish/completions/tvmcalc.fish",
)
def show_completion(lines: list[str]) -> Result:
    return Result(text=lines)


def _described(name: str) -> ShellCommand:
    arguments = find(name).arguments
    words = [word for argument in arguments for word in argument.kind.choices]
    offer = Offer(words, files=any(argument.kind.holds is Holds.PATH for argument in arguments))
    return ShellCommand(name, COMMANDS[name].summary, [*find(name).options, _HELP], offer)
