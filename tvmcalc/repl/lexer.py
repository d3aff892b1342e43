"""Syntax colours. They come from the terminal's own palette, so they suit a light or a dark background."""

import re
from collections.abc import Callable

from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.styles import Style

from tvmcalc.language.evaluation.functions import CALLABLE_COMMANDS, JOINING_WORDS, find_function
from tvmcalc.language.registers import register_name
from tvmcalc.language.syntax.vocabulary import RESERVED
from tvmcalc.registry import COMMANDS
from tvmcalc.session.repl_words import PART_WORDS, REPL_WORDS

STYLE = Style.from_dict(
    {
        "prompt": "bold",
        "register": "ansicyan",
        "command": "ansigreen bold",
        "option": "ansigreen",
        "number": "ansimagenta",
        "function": "bold",
        "comment": "ansibrightblack italic",
        "preview": "ansigreen",
        "preview.error": "ansired",
        "preview.warning": "ansimagenta",
        "hint": "ansibrightblack",
        "form.current": "bold",
        "form.input": "underline",
        "auto-suggestion": "ansibrightblack",
        "toolbar": "reverse",
        "toolbar.setting": "bold",
        "toolbar.solved": "bold",
        "toolbar.stale": "bold underline",
    }
)
_TOKEN = re.compile(
    r"(?P<comment>#.*)|(?P<option>--[^\W\d][\w-]*)|(?P<name>[ipcIPC]/[yY]\b|[^\W\d]\w*)"
    r"|(?P<number>\.?\d(?:[\w,]|\.(?!\.))*%?)|\.\.|.",
    re.DOTALL,
)
_LATER_WORDS = {*COMMANDS, *JOINING_WORDS, *PART_WORDS, *REPL_WORDS}
_FORMULA = re.compile(r"(?:^|;)\s*(?:eval\s+)?=", re.IGNORECASE)


def colour(text: str) -> StyleAndTextTuples:
    formula = _FORMULA.search(text)
    pieces: StyleAndTextTuples = []
    for token in _TOKEN.finditer(text):
        kind = token.lastgroup
        if kind == "name":
            in_formula = formula is not None and token.start() >= formula.end()
            kind = _kind_of_name(token[0].lower(), text[token.end() : token.end() + 1], in_formula)
        pieces.append((f"class:{kind}" if kind else "", token[0]))
    return pieces


def _kind_of_name(name: str, following: str, in_formula: bool) -> str | None:
    if following == "(":
        is_known = in_formula or find_function(name) or name in CALLABLE_COMMANDS
        return "function" if is_known else None
    is_assigned = following in ("=", "?")
    if register_name(name) and (is_assigned or name not in RESERVED):
        return "register"
    if name in RESERVED:
        return "command"
    # These may be variables' names too.
    if name in _LATER_WORDS and not following.strip():
        return "command"
    return None


class LineLexer(Lexer):
    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        return lambda row: colour(document.lines[row])
