"""Reading a file again and again, with one more answer each time, until nothing is left to ask."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Message, Messages, SuggestedOption, Suggestion
from tvmcalc.core.wording import shortened
from tvmcalc.files.reader import FileRequest
from tvmcalc.ledgers.checks import RowsQuestion
from tvmcalc.ledgers.pipeline import Question
from tvmcalc.output.messages import report_messages

if TYPE_CHECKING:
    from .marking import Outcome

Read = TypeVar("Read")
_MOST_PIPED = 100_000_000
_ANSWERS = ("column", "where", "paid", "received", "sheet", "dates", "decimal", "all-rows")
_NOTHING_TO_PICK = "`pick` has nothing to ask, since no column holds kinds of row"


def read_with_questions(
    read: Callable[[FileRequest, Messages], Read],
    request: FileRequest,
    messages: Messages,
    purpose: str,
    outcome: "Outcome | None",
) -> Read:
    """What `read` gives once the user has settled what it refuses. The answers are then shown as options."""
    if os.path.exists(request.path) and Path(request.path).is_fifo():
        request = request._replace(content=_piped(request.path))
    if request.pick:
        request = request._replace(paid=(), received=(), all_rows=False)
    answers: list[SuggestedOption] = []
    try:
        while True:
            said = Messages()
            try:
                result = read(request, said)
            except BadInput as error:
                if not (options := _ask(error, purpose, outcome)):
                    error.message = error.message or "no rows were chosen"
                    raise
                request = _answered(request, options)
                answers += options
            else:
                messages.add(*said)
                messages.note(_NOTHING_TO_PICK if request.pick else None)
                return result
    finally:
        if answers:
            report_messages([Message("these options say the same:", suggestions=(Suggestion("", tuple(answers)),))])


def _piped(path: str) -> bytes:
    """A pipe, as from <(command), can be read only once."""
    try:
        with open(path, "rb") as pipe:
            content = pipe.read(_MOST_PIPED)
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from error
    if len(content) == _MOST_PIPED:
        raise BadInput(f"{path} is past the limit of 100 MB for a pipe that is asked about", "Add `no-input`.")
    return content


def _ask(error: BadInput, purpose: str, outcome: "Outcome | None") -> Sequence[SuggestedOption]:
    """The user's answer as options. There are none if nothing could be asked, or if the user left."""
    cause = f"{error.message[0].upper()}{shortened(error.message[1:], 230)}." if error.message else ""
    if isinstance(error, RowsQuestion):
        from .marking import Marking

        return Marking(error.checks, cause, purpose, outcome).ask()
    choices = error.choices if isinstance(error, Question) else error.suggestions
    choices = [choice for choice in choices if choice.added and all(name in _ANSWERS for name, _ in choice.added)]
    if all(choice.added[0].name == "all-rows" for choice in choices):  # That alone is no choice.
        return ()
    from .screen import Page, choose

    lines = [("", choice.meaning.rstrip(":")) for choice in choices]
    page = Page([cause], lines, ["", "Arrows move, Enter chooses, Esc leaves."])
    line = choose(lambda: page, {})
    return () if line is None else choices[line].added


def _answered(request: FileRequest, options: Sequence[SuggestedOption]) -> FileRequest:
    fields: dict[str, Any] = request._asdict()
    for name, value in options:
        if name == "column":
            role, _, spec = (value or "").partition("=")
            fields["columns"] = {**fields["columns"], role: spec}
        elif name in ("where", "paid", "received"):
            fields[name] = (*fields[name], value)
        else:
            fields[name.replace("-", "_")] = value or True
    request = FileRequest(**fields)
    return request._replace(pick=request.pick and not request.has_signs)
