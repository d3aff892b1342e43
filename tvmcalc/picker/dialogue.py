"""Reading a file again and again, with one more answer each time, until nothing is left to ask."""

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Message, Messages, SuggestedOption, Suggestion
from tvmcalc.core.wording import shortened
from tvmcalc.files.formats.source import Source
from tvmcalc.files.reader import FileRequest
from tvmcalc.ledgers.checks import RowsQuestion
from tvmcalc.ledgers.pipeline import Question
from tvmcalc.output.messages import report_messages

if TYPE_CHECKING:
    from .marking import Outcome

Read = TypeVar("Read")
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
    if not os.path.isfile(os.path.expanduser(request.path)):
        with Source(request.path) as source:  # A pipe can be read only once.
            request = request._replace(content=source.everything())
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


def _ask(error: BadInput, purpose: str, outcome: "Outcome | None") -> Sequence[SuggestedOption]:
    """The user's answer as options. There are none if nothing could be asked, or if the user left."""
    cause = f"{error.message[0].upper()}{shortened(error.message[1:], 230)}." if error.message else ""
    if isinstance(error, RowsQuestion):
        from .marking import Marking

        return Marking(error.checks, cause, purpose, outcome).ask()
    choices = error.choices if isinstance(error, Question) else error.suggestions
    choices = [choice for choice in choices if all(name in _ANSWERS for name, _ in choice.added)]
    if not choices:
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
