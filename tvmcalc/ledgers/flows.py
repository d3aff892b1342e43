"""Reading a file of cash flows, past its guards."""

from collections.abc import Sequence
from datetime import date
from functools import partial

from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages, Suggestion
from tvmcalc.files.choosing.header import Wanted, negating_option
from tvmcalc.files.reader import Reading
from tvmcalc.language.flows import Payment

from . import titles
from .guards import Guards
from .ledger_cells import sizes_of
from .ledger_columns import SIDES
from .ledger_file import Ledger, LedgerFile
from .quantities import check_not_quantity
from .uncounted import fees_note, transfers_note


def read_flows(
    reading: Reading,
    messages: Messages,
    by: str = "",
    investor: bool = True,
    typed: Sequence[Payment] = (),
    has_py: bool = False,
) -> Ledger:
    """`by` is the column of the groups' labels, if any. Only an `investor` has flows whose signs matter.

    `typed` flows, such as a closing value, will follow the rows. `has_py` says that a period's length was given.
    """
    chosen = {**reading.columns, "label": by} if by else reading.columns
    file = LedgerFile(reading, Wanted(titles.IN_FLOWS, chosen, titles.USUAL_IN_FLOWS, summed=True), messages)
    if file.is_notation:
        if reading.where or reading.has_signs or reading.columns or by:
            raise BadInput("the file is a list of flows, and has no columns to choose from")
        return Ledger(words=file.rows.columns[0])
    places = file.finder().of_flows(needs_dates=any(isinstance(flow.when, date) for flow in typed))
    if "amount" in places and "amount" not in reading.columns and not reading.all_rows:
        check_not_quantity(places["amount"], file.sheet.header, file.rows.columns)
    is_in_file = places.get("amount", len(file.sheet.header)) < len(file.sheet.header)
    if investor and is_in_file and (note := transfers_note(file.sheet.header, file.rows.columns, places["amount"])):
        messages.note(note)
    file.choose_rows(places)
    ledger = file.ledger(places, "amount", SIDES, counts_periods=not has_py)
    guards = Guards(file, places, ledger.texts["amount"])
    if not reading.all_rows:
        guards.check_rows(reading.conditions, ledger.labels)
        if investor and not reading.has_signs:
            guards.check_activities(ledger, [flow.amount for flow in typed])
        guards.check_unsettled()
    if investor and (note := fees_note(file.sheet.header, file.rows.columns, file.money)):
        messages.note(note)
    if not reading.has_signs:
        guards.note_kinds(ledger, messages, investor)
        if not ledger.kinds and typed and file.sheet.named and "amount" in places:
            ledger.suggestions = partial(_turning_all, ledger, places["amount"], file.sheet.header)
    return ledger


def _turning_all(ledger: Ledger, index: int, header: Sequence[str]) -> list[Suggestion]:
    """Rows that start with a positive amount may have the account's signs, and not the investor's."""
    sizes = sizes_of(ledger.texts["amount"])
    if next(filter(None, map(sizes.__getitem__, ledger.in_time())), 0) <= 0:
        return []
    meaning = "If the rows are only deposits, as positive amounts, and withdrawals:"
    return [Suggestion(meaning, (negating_option("amount", index, header),))]
