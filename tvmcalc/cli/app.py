"""`tvmcalc.app`: the whole command line as a Typer app."""

from collections.abc import Callable
from typing import Any

import typer

from tvmcalc.commands.typer_app import PlainCommand, PlainGroup, build_app
from tvmcalc.core.errors import BadInput
from tvmcalc.language.lines import Line
from tvmcalc.language.options import Options, read_options
from tvmcalc.language.syntax.words import Word
from tvmcalc.output.process import exit_code
from tvmcalc.parameters.command import find
from tvmcalc.session.arguments import IN_PARTS, may_have_parts

from .launcher import launch, run_one_shot


class _Command(PlainCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Typer would take -100 for an option and pv=5 for an argument, so it is given the words in one spelling."""
        if ctx.resilient_parsing:
            return super().parse_args(ctx, args)
        if (words := _respelt(str(self.name), args)) is None:
            raise _finished(lambda: launch([str(self.name), *args]))
        return super().parse_args(ctx, words)


class _Group(PlainGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """What does not start with a subcommand is a calculator line, a script or the REPL."""
        if ctx.resilient_parsing or (args and args[0] in (*self.commands, "--help")):
            return super().parse_args(ctx, args)
        raise _finished(lambda: launch(args))


def _respelt(name: str, args: list[str]) -> list[str] | None:
    """None unless this is one line, with the command's own options."""
    if name in IN_PARTS or any(map(may_have_parts, args)):
        return ["--help"] if "--help" in args else None
    if any(arg.endswith(";") or arg.partition(" ")[0] == "#" for arg in args):
        return None
    known = find(name).options
    try:
        options, words = read_options(map(_word, args), known, equals_is_option=name != "eval")
    except BadInput:
        return None
    flags = {"help", *(option.name for option in known if not option.takes_value)}
    spelt = [f"--{key}" if key in flags else f"--{key}={text}" for key, texts in options.items() for text in texts]
    return [*spelt, "--", *(word.text for word in words)]


def _word(text: str) -> Word:
    return Word(text, text, 0, len(text), sealed=True)


def _run(name: str, options: Options, arguments: list[str]) -> None:
    line = Line([], options, name, tuple(map(_word, ["--", *arguments])))
    raise _finished(lambda: run_one_shot([line]))


def _finished(work: Callable[[], None]) -> typer.Exit:
    return typer.Exit(exit_code(work))


app = build_app(run=_run, group=_Group, command=_Command)
