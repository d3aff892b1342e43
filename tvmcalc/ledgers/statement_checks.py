"""Doubts about a statement: columns of money that are not read, and kinds of row that nobody chose among."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from tvmcalc.core.messages import Level, Messages, SuggestedOption, Suggestion
from tvmcalc.core.wording import shortened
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
    """A column of payments that only some rows fill is more likely paid on top than a part of each payment."""
    is_broken_down = any(has_word(title, ("total", *INTEREST_WORDS)) for title in table.header)
    if is_broken_down or "amount" in table.wanted.chosen or "amount" not in table.places:
        return
    amount = table.header[table.places["amount"]]
    for index, (title, cells) in enumerate(zip(table.header, table.columns, strict=True)):
        if index in table.places.values() or not has_word(title, (*PAYMENT_WORDS, *PART_WORDS)):
            continue
        figures = [cell for cell in cells if re.search("[1-9]", cell)]
        if 0 < len(figures) < len(payments) and all(map(looks_like_number, figures)) and not is_date_cell(figures[0]):
            both = SuggestedOption("column", f"amount={amount}+{title}")
            messages.warn(f"the column {title} is not read", Suggestion("If it was paid as well:", (both,)))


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
    """Whether a column says what happened, as a status does and a method does not, and calls some rows no payment."""
    is_titled = has_word(title, (*titles.STATUS_WORDS, *titles.KIND_WORDS)) or title_words(title) == ["paid"]
    return (is_titled or any(has_word(name, PAYMENT_WORDS) for name in names)) and not are_payments(names)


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
