"""Errors as a Python program should see them: with keywords, and without a word of shells."""

import re

from tvmcalc.core.errors import TvmError
from tvmcalc.core.messages import Suggestion
from tvmcalc.parameters.spelling import as_keywords, keyword_for


def reword(error: TvmError) -> None:
    error.message = as_keywords(error.message)
    if error.parameter:
        error.message = f"{keyword_for(error.parameter)}: {error.message}"
    error.args = (error.message,)
    sentences = re.split(r"(?<=[.?]) ", as_keywords(error.hint))
    kept = [sentence for sentence in sentences if not re.search(r"\bshell\b|^help ", sentence)]
    error.hint = " ".join([*kept, *map(_as_keywords, error.suggestions)]).strip()


def _as_keywords(suggestion: Suggestion) -> str:
    values: dict[str, list[str]] = {}
    for option in suggestion.added:
        texts = values.setdefault(keyword_for(option.name), [])
        if option.value is not None:
            texts.append(option.value)
    spelt = []
    for keyword, texts in values.items():
        value = texts[0] if len(texts) == 1 else texts
        spelt.append(f"{keyword}={value or True!r}")
    return f"{as_keywords(suggestion.meaning).rstrip('.:')}: {', '.join(spelt)}."
