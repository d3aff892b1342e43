"""A file of cash flows: the options that choose its rows and signs, and its rows as payments."""

import os
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Annotated, NamedTuple, TypeVar

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages
from tvmcalc.core.precision import ZERO
from tvmcalc.language.quantity import Payment
from tvmcalc.output.streams import is_terminal

from .context import Context
from .described import Parameter, described_record
from .files import CHOICES, FILE_PANEL, GivenFileOptions
from .kinds import FLAG
from .payments import read_payments

if TYPE_CHECKING:
    from tvmcalc.files.reader import FileRequest
    from tvmcalc.ledgers.pipeline import Ledger

Read = TypeVar("Read")
_PAID = Parameter(CHOICES, "rows with any of these words are money paid, whatever their sign: Type=buy,fee", FILE_PANEL)
_RECEIVED = Parameter(CHOICES, "these are money received; rows that are neither are left out", FILE_PANEL)
_ALL_ROWS = Parameter(FLAG, "count every row with the sign that the file gives it, and skip the checks", FILE_PANEL)
_PICK = Parameter(FLAG, "on a terminal, mark each kind of row as paid, received or left out", FILE_PANEL)
_NO_INPUT = Parameter(FLAG, "never ask about a file, even on a terminal", FILE_PANEL)
_PURPOSE = "Mark the money that you paid, and the money that you received."


class LedgerOptions(NamedTuple):
    reader: GivenFileOptions
    paid: Annotated[tuple[str, ...], _PAID] = ()
    received: Annotated[tuple[str, ...], _RECEIVED] = ()
    all_rows: Annotated[bool, _ALL_ROWS] = False
    pick: Annotated[bool, _PICK] = False
    no_input: Annotated[bool, _NO_INPUT] = False

    @property
    def chooses_rows(self) -> bool:
        return bool(self.reader.where or self.paid or self.received or self.all_rows or self.pick)

    def read(
        self,
        read: Callable[["FileRequest", Messages], Read],
        request: "FileRequest",
        context: Context,
        purpose: str,
        outcome: Callable[["Ledger"], str] | None = None,
    ) -> Read:
        """What `read` gives with these options. A picker shows its `purpose`, and the `outcome` of the marked rows."""
        from tvmcalc.ledgers.pipeline import Question

        request = request._replace(paid=self.paid, received=self.received, all_rows=self.all_rows)
        has_terminal = all(map(is_terminal, (sys.stdin, sys.stdout, sys.stderr))) and os.environ.get("TERM") != "dumb"
        # Each answer has the file read again, which a pipe does not allow.
        if context.may_ask and has_terminal and not self.no_input and os.path.isfile(os.path.expanduser(request.path)):
            from tvmcalc.picker.dialogue import read_with_questions

            request = request._replace(pick=self.pick, may_ask=True)
            return read_with_questions(read, request, context.messages, purpose, outcome)
        if self.pick:
            context.warn("`pick` asks nothing here: it needs a terminal and a named file. Use `paid` and `received`")
        try:
            return read(request, context.messages)
        except Question as question:
            # It may hold the whole file, which a caller in Python has no use for.
            raise BadInput(question.message, question.hint, question.suggestions) from None

    def ledger(
        self,
        context: Context,
        path: str,
        typed: Sequence[Payment] = (),
        by: str = "",
        investor: bool = True,
        closings: Sequence[tuple[str, Payment]] = (),
        basis: str = "act/365",
        for_yield: bool = False,
    ) -> "Ledger":
        """Read a file of flows, which `typed` ones will follow. The other arguments are those of `read_flow_file`."""
        from tvmcalc.ledgers.flows import read_flow_file, yield_so_far
        from tvmcalc.ledgers.titles import IN_FLOWS

        request = self.reader.request(context, path, IN_FLOWS, context.or_use_file("Type flows") + ".")
        read = partial(
            read_flow_file,
            by=by,
            investor=investor,
            typed=typed,
            has_py="py" in context.given,
            closings=closings,
            for_yield=for_yield,
        )
        outcome = partial(yield_so_far, typed, basis) if investor and not by else None
        return self.read(read, request, context, _PURPOSE, outcome)


GivenLedgerOptions = Annotated[LedgerOptions, described_record(LedgerOptions)]


def payments_in(ledger: "Ledger", context: Context) -> list[Payment]:
    """A payment for each row."""
    if ledger.notation:
        return read_payments(ledger.notation, context)
    return [payment_in(ledger, row) for row in range(len(ledger.whens))]


def payment_in(ledger: "Ledger", row: int) -> Payment:
    if row in ledger.faults:
        raise ledger.faults[row]
    amount = ledger.amounts[row]
    if amount is None:
        amount = ZERO
    count = ledger.repeats[row] if ledger.repeats else None
    if count is None:
        return Payment(amount, ledger.whens[row])
    if count < 1 or count != count.to_integral_value():
        raise BadInput(f"a flow cannot repeat {count} times", "It takes a whole number, 1 or more.")
    return Payment(amount, ledger.whens[row], int(count))
