"""Any marks that a user may make, as options."""

import random
from pathlib import Path

import pytest

from tvmcalc.core.messages import Messages
from tvmcalc.files.reader import FileRequest
from tvmcalc.ledgers.checks import Checks
from tvmcalc.ledgers.flows import read_flow_file
from tvmcalc.ledgers.readings import by_their_signs, options_for
from tvmcalc.ledgers.signs import Side

WORDS = [
    "Deposit",
    "fee",
    "Fee",
    "tax",
    "Osto",
    "7",
    "A1",
    "x,y",
    "=",
    "-",
    "it's",
    "$(id)",
    "入金",
    "\x1b[2J",
    "!",
    "",
]


@pytest.mark.slow
def test_the_options_count_each_row_as_its_kind_was_marked(tvm):
    rng = random.Random(5)
    followed = 0
    for _ in range(150):
        cells = [" ".join(rng.choices(WORDS, k=rng.randint(1, 2))) for _ in range(rng.randint(2, 6))]
        text = "Type,Amount\n" + "".join(f'"{cell}",{10**row}\n' for row, cell in enumerate(cells))
        Path("rows.csv").write_text(text, "utf-8")
        request = FileRequest("rows.csv", all_rows=True)
        for column in Checks(read_flow_file(request, Messages()), request, by_their_signs).columns:
            marks = {kind.name: side for kind in column.kinds if (side := rng.choice([*Side, None]))}
            if marks and (options := options_for(marks, column, ["Type", "Amount"])):
                expected = sum(marks.get(name, 0) * 10**row for row, name in enumerate(column.by_row))
                assert tvm.json(f"npv --i 0 {' '.join(map(str, options))}", text)["npv"] == expected, (cells, marks)
                followed += 1
    assert followed > 100
