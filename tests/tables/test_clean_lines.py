import random

import pytest

from tvmcalc.tables.clean_lines import with_doubles
from tvmcalc.tables.sheet import Rows


def read(cells):
    lines = [f"{cell},Zoë {row}.5,{cell}" for row, cell in enumerate(cells)]
    return with_doubles(Rows([(), (), ()], range(len(lines)), {}, lines), [0, 2]).doubles


@pytest.mark.parametrize("most_digits", [14, 22])
def test_each_number_is_the_nearest_double(most_digits):
    rng, cells = random.Random(most_digits), []
    for _ in range(20_000):
        digits = "".join(rng.choices(rng.choice(["0123456789", "09"]), k=rng.randint(1, most_digits)))
        cut = rng.randint(0, len(digits))
        cells.append(rng.choice(["", "-"]) + digits[:cut] + rng.choice(["", "."]) + digits[cut:])
    doubles = read(cells)
    assert doubles[0].tolist() == doubles[2].tolist() == [float(cell) for cell in cells]


@pytest.mark.parametrize("cell", ["", "-", ".", "-.", "1.2.3", "1-", "--1", "1:5", "1/2", "5%", "é", "nan", "1e999"])
def test_any_other_cell_leaves_the_block_to_the_careful_reader(cell):
    assert not read(["1.5", cell, "2"])
