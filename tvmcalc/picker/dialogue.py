"""Reading a file again and again, with one more answer each time, until nothing is left to ask."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Message, Messages, SuggestedOption, Suggestion
from tvmcalc.core.wording import shortened
from tvmcalc.files.reader import FileRequest
from tvmcalc.ledgers.checks import RowsQuestion
from tvmcalc.ledgers.pipeline import Ledger, Question
from tvmcalc.output.messages import report_messages

Read = TypeVar("Read")


def read_with_questions(
    read: Callable[[FileRequest, Messages], Read],
    request: FileRequest,
    messages: Messages,
    purpose: str,
    outcome: Callable[[Ledger], str] | None,
) -> Read:
    """What `read` gives once the user has settled what it refuses. The answers are then shown as options."""
    if request.pick:
        request = request._replace(paid=(), received=(), all_rows=False)
    answers: list[SuggestedOption] = []
    try:
        while True:
            said = Messages()
            try:
                result = read(request, said)
                break
            except BadInput as error:
                if not (options := _ask(error, purpose, outcome)):
                    error.message = error.message or "no rows were chosen"
                    raise
            request = _answered(request, options)
            answers += options
    finally:
        if answers:
            report_messages([Message("these options say the same:", suggestions=(Suggestion("", tuple(answers)),))])
    messages.add(*said)
    messages.note("`pick` has nothing to ask, since no column holds kinds of row" if request.pick else None)
    return result


def _ask(error: BadInput, purpose: str, outcome: Callable[[Ledger], str] | None) -> Sequence[SuggestedOption]:
    """The user's answer as options. There are none if nothing could be asked, or if the user left."""
    # Another refusal's lone suggestion is a way past it, and no choice.
    choices: Sequence[Suggestion] = error.suggestions if len(error.suggestions) > 1 else ()
    choices = error.choices if isinstance(error, Question) else choices
    if not choices and not isinstance(error, RowsQuestion):
        return ()
    from .marking import Marking
    from .screen import Page, choose

    cause = f"{error.message[0].upper()}{shortened(error.message[1:], 230)}." if error.message else ""
    if isinstance(error, RowsQuestion):
        return Marking(error.checks, cause, purpose, outcome).ask()
    page = Page(
        [cause], [("", each.meaning.rstrip(":")) for each in choices], ["Arrows move, Enter chooses, Esc leaves."]
    )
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
