"""Syntax colours. They come from the terminal's own palette, so they suit a light or a dark background."""

from __future__ import annotations

import re
from collections.abc import Callable

from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.styles import Style

from tvmcalc.language.registers import register_name
from tvmcalc.language.vocabulary import RESERVED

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
        "auto-suggestion": "ansibrightblack",
        "toolbar": "reverse",
        "toolbar.setting": "bold",
        "toolbar.solved": "bold",
        "toolbar.stale": "bold underline",
    }
)
_TOKEN = re.compile(
    r"(?P<comment>#.*)|(?P<option>--[^\W\d][\w-]*)|(?P<name>[ipcIPC]/[yY]\b|[^\W\d]\w*)|(?P<number>\.?\d[\w.,]*%?)|.",
    re.DOTALL,
)


def colour(text: str) -> StyleAndTextTuples:
    pieces: StyleAndTextTuples = []
    for token in _TOKEN.finditer(text):
        kind, word, following = token.lastgroup or "", token.group().lower(), text[token.end() : token.end() + 1]
        if kind == "name":
            is_register = register_name(word) and (word not in RESERVED or following in ("=", "?"))
            kind = "register" if is_register else "command" if word in RESERVED else "function" * (following == "(")
        pieces.append((f"class:{kind}" * bool(kind), token.group()))
    return pieces


class LineLexer(Lexer):
    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        return lambda row: colour(document.lines[row])
