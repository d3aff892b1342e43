"""Messages name a parameter in backticks, with or without a value: `round up`. Each way in spells that its own way."""

import re
from collections.abc import Callable
from keyword import iskeyword

Spelling = Callable[[str], str]

_MENTION = r"(?<![^\s(])`([a-z][a-z-]*)(?: ([^`]+))?`"


def keyword_for(name: str) -> str:
    keyword = name.lower().replace("-", "_")
    return f"{keyword}_" if iskeyword(keyword) else keyword


def as_flags(text: str) -> str:
    if "`" not in text:
        return text
    return re.sub(_MENTION, lambda mention: "--" + mention[0].strip("`"), text)


def as_keywords(text: str) -> str:
    def spell(mention: re.Match[str]) -> str:
        keyword = keyword_for(mention[1])
        value = mention[2]
        if value is None:
            return keyword
        if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", value):
            return f"{keyword}={value}"
        return f"{keyword}={value.strip(chr(39))!r}"

    # The file readers speak of flags directly.
    return re.sub(r"(?<![^\s(])--([a-z][a-z-]*)", lambda flag: keyword_for(flag[1]), re.sub(_MENTION, spell, text))
