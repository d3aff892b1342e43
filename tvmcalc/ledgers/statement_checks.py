"""Doubts about a statement: columns of money that are not read, and kinds of row that nobody chose among."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from tvmcalc.core.messages import Level, Messages, SuggestedOption, Suggestion
from tvmcalc.core.wording import listed, shortened
from tvmcalc.files.cells.coded import totals_by
from tvmcalc.files.cells.dates import is_date_cell
from tvmcalc.files.cells.numbers import looks_like_number
from tvmcalc.files.choosing.header import column_spec, same_title
from tvmcalc.files.choosing.where import cells_holding
from tvmcalc.files.reader import FileRequest

from . import titles
from .bookings import (
    INTEREST_WORDS,
    OTHER_MONEY_WORDS,
    PART_WORDS,
    PAYMENT_WORDS,
    StatementRow,
    are_payments,
)
from .kinds import RowKind, summary
from .pipeline import FileTable
from .words import has_word, title_words

# The titles of columns that hold a part of a payment, or no payment at all.
NOT_PAID_WORDS = (*PART_WORDS, "balance", "owed", "outstanding", "saldo", "solde")
_NOT_NAMES = (*NOT_PAID_WORDS, *OTHER_MONEY_WORDS, *titles.AMOUNT_WORDS, *titles.STATUS_WORDS)
_MOST_LOANS = 20
_CHOOSING = "Choose with `where`, or with `paid` and `received`; `all-rows` counts them all"


def warn_of_other_money(table: FileTable, messages: Messages) -> None:
    for index, (title, cells) in enumerate(zip(table.header, table.columns, strict=True)):
        is_unused = index not in table.places.values() and index not in table.money
        if is_unused and has_word(title, OTHER_MONEY_WORDS) and re.search("[1-9]", "".join(cells)):
            messages.warn(
                f"the column {title} is not read. Give money lent as `advance`, "
                "and take anything else out of the payments with `column` amount=PAID-OTHER"
            )


def warn_of_extra_payments(table: FileTable, payments: Sequence[StatementRow], messages: Messages) -> None:
    """A column of payments that few rows fill is more likely paid on top than a part of each payment."""
    is_broken_down = any(has_word(title, ("total", *INTEREST_WORDS)) for title in table.header)
    if is_broken_down or "amount" in table.wanted.chosen or "amount" not in table.places:
        return
    extras = []
    for index, (title, cells) in enumerate(zip(table.header, table.columns, strict=True)):
        if index not in table.places.values() and has_word(title, (*PAYMENT_WORDS, *PART_WORDS)):
            filled = [cell for cell in cells if cell.strip()]
            count = sum(bool(re.search("[1-9]", cell)) for cell in filled)
            if not 0 < count < len(payments) or not all(map(looks_like_number, filled)):
                continue
            if 2 * count <= len(payments):
                extras.append(title)
            else:
                messages.note(f"the figures in {title} are not read")
    if extras:
        added = SuggestedOption("column", "amount=" + "+".join([table.header[table.places["amount"]], *extras]))
        messages.warn(f"the figures in {listed(extras)} are not read", Suggestion("If they were paid too:", (added,)))


def say_what_was_added_up(
    table: FileTable, payments: Sequence[StatementRow], request: FileRequest, messages: Messages
) -> None:
    """Give the totals by a column of kinds that nobody chose among, since some may be no payments to this loan."""
    columns = list(_columns_of_kinds(table, payments))
    months = [payment.day.replace(day=1) for payment in payments]

    def described(index: int, cells: Sequence[str]) -> str:
        totals = totals_by(cells, [float(abs(payment.amount)) for payment in payments])
        kinds = summary(RowKind(name, count, totals[name], 0) for name, count in Counter(cells).items())
        return f"By {table.header[index]} they are: {kinds}. {_CHOOSING}"

    for index, cells in columns:
        names = dict.fromkeys(cells)
        shares_a_month = len(set(zip(months, cells, strict=True))) > len(set(months))
        if shares_a_month and not (has_word(table.header[index], _NOT_NAMES) or are_payments(names)):
            spec = column_spec(index, table.header)
            lone = [name for name in names if "," not in name and cells_holding(name, names) == {name}]
            each = [
                Suggestion(f"For {shortened(name)}:", (SuggestedOption("where", f"{spec}={name}"),)) for name in lone
            ]
            messages.warn(f"the payments may be to more than one loan. {described(index, cells)}", *each)
            return
    is_warned = any(message.level is Level.WARNING for message in messages)
    if columns and not (request.has_signs or is_warned):
        doubted = [(index, cells) for index, cells in columns if _tells_payments_apart(table.header[index], set(cells))]
        say = messages.warn if doubted else messages.note
        say(f"every row is counted as a payment. {described(*(doubted or columns)[0])}")


def _tells_payments_apart(title: str, names: Collection[str]) -> bool:
    """Whether it is a column of statuses, or one of kinds that are not all called payments. A method is neither."""
    words = title_words(title)
    is_of_kinds = len(words) == 1 and words[0] in titles.KIND_WORDS
    return has_word(title, titles.STATUS_WORDS) or words == ["paid"] or (is_of_kinds and not are_payments(names))


def _columns_of_kinds(table: FileTable, payments: Sequence[StatementRow]) -> Iterator[tuple[int, list[str]]]:
    """Each column that no option names and whose few values repeat, with its cell for each payment."""
    for index, (title, column) in enumerate(zip(table.header, table.columns, strict=True)):
        is_chosen = any(same_title(title, other) for other in table.wanted.mentioned)
        if is_chosen or index in (*table.places.values(), *table.money):
            continue
        cells = [column[payment.row].strip() for payment in payments]
        names = set(cells)
        is_figures = has_word(title, _NOT_NAMES) and any(map(looks_like_number, names))
        if 1 < len(names) < min(len(cells), _MOST_LOANS) and not (is_figures or any(map(_is_no_name, names))):
            yield index, cells


def _is_no_name(cell: str) -> bool:
    """A loan may have a number, but not a date or a sum of money."""
    return not cell or is_date_cell(cell) or (looks_like_number(cell) and not cell.isdigit())
