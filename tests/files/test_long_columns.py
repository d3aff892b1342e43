"""A long file is cut into columns on arrays, and must read as a short one does."""

import random
from datetime import date, timedelta

import pytest

from tvmcalc.files.cells.coded import Coded, PlainColumn
from tvmcalc.files.formats.long_columns import long_columns
from tvmcalc.files.formats.regular import LazyColumns
from tvmcalc.ledgers import pipeline


def test_every_cell_comes_back():
    rng = random.Random(1)
    rows = [
        [
            "".join(rng.choices("aé€ ", k=rng.randint(0, 7))),
            f"{rng.uniform(-1, 1) * 10 ** rng.randint(0, 9):.2f}",
            f"${row}",
            "",
            "x" * rng.randint(0, 60),
            f"a long common start {rng.randint(0, 900)}",
        ]
        for row in range(3000)
    ]
    blocks = [
        LazyColumns("\n".join(map(delimiter.join, part)), delimiter, 6)
        for delimiter, part in ((",", rows[:1000]), ("\x1f", rows[1000:]))
    ]
    columns = long_columns(blocks)
    assert [type(column) for column in columns] == [Coded, PlainColumn, list, Coded, list, Coded]
    for column, cells in zip(columns, zip(*rows, strict=True), strict=True):
        assert (tuple(column), tuple(column[5:9]), column[-1]) == (cells, cells[5:9], cells[-1])
    assert columns[0].cells == list(dict.fromkeys(row[0] for row in rows))
    assert columns[1].doubles.tolist() == [float(row[1]) for row in rows]


def export(amount="{:.2f}", delimiter=",", last=""):
    lines = [("account", "date", "type", "amount")]
    for row in range(120):
        kind, size = ("Payout", 4 * row + 900) if row > 100 else ("Saving", -100 - row)
        lines.append((" AB"[row % 3] + "x", str(date(2020, 1, 1) + timedelta(9 * row)), kind, amount.format(size)))
    return "\n".join(map(delimiter.join, lines)) + f"\n{last}"


@pytest.mark.parametrize(
    "options",
    ["", "--by account", "--where account=Ax", "--paid type=payout --received type=saving", "--decimal comma"],
)
@pytest.mark.parametrize(
    "text",
    [
        export(),
        export("{:.3f}", ";"),
        export('"${:,.2f}"'),
        export("{:07.0f}"),
        export(last="Ax,2024-02-30,Payout,5"),
        export(last="Ax,2024-02-03,Deposit cancelled,5"),
        export(last="No advice is given here,,,"),
    ],
    ids=range(7),
)
def test_the_same_result_and_messages(tvm, monkeypatch, text, options):
    short = tvm(f"irr {options}", text)
    monkeypatch.setattr(pipeline, "_LONG", 1)
    assert tvm(f"irr {options}", text) == short
