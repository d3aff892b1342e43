import csv
import io
import random

import pytest

from tvmcalc.commands.batch import solver as batch
from tvmcalc.files.formats import source
from tvmcalc.files.formats.clean_lines import with_doubles
from tvmcalc.files.formats.regular import regular_rows


def read(cells):
    lines = [f"{cell},Zoë {row}.5,{cell}" for row, cell in enumerate(cells)]
    return with_doubles(regular_rows("\n".join(lines), lines, ",", 3, range(3), 1), {0: ".", 2: "."}).doubles


@pytest.mark.parametrize("most_digits", [14, 22])
def test_each_number_is_the_nearest_double(most_digits):
    rng, cells = random.Random(most_digits), []
    for _ in range(20_000):
        digits = "".join(rng.choices(rng.choice(["0123456789", "09"]), k=rng.randint(1, most_digits)))
        cut = rng.randint(0, len(digits))
        cells.append(rng.choice(["", "-"]) + digits[:cut] + rng.choice(["", "."]) + digits[cut:])
    doubles = read(cells)
    assert doubles[0].doubles.tolist() == doubles[2].doubles.tolist() == [float(cell) for cell in cells]


@pytest.mark.parametrize("cell", ["-", "-.", "1-", "--1", "5%", " ", "INF", "1e999", "1e-400", "1e-310"])
def test_a_cell_that_is_respelt_or_extreme_leaves_the_block_to_the_careful_reader(cell):
    assert not read(["1.5", cell, "2"])


@pytest.mark.parametrize("cell", ["", ".", "1.2.3", "1:5", "1/2", "é", "nan", "#N/A", "not known at this time"])
def test_any_other_cell_is_set_aside_alone(cell):
    column = read(["1.5", cell, "2"])[0]
    assert (column.odd, str(column.doubles.tolist())) == ({1: cell}, "[1.5, nan, 2.0]")


@pytest.mark.parametrize("tiny", ["1e-400", "0." + "0" * 350 + "1", "1e-305"])
@pytest.mark.parametrize("name", ["a", '"say ""a"""'])
def test_a_number_too_near_zero_is_a_bad_cell_on_every_path(tvm, tiny, name):
    rows = tvm("batch --solve fv --i 0", f"id,n,pv\n{name},1,{tiny}\nb,1,0.000000\n").rows
    assert [row["fv"] for row in rows] == ["", "0.0"] and "1e-300" in rows[0]["note"]


@pytest.mark.parametrize("delimiter", ";,\t|")
@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_the_quick_reader_and_the_careful_one_write_the_same(tvm, monkeypatch, delimiter, mark, quoting):
    rng, file = random.Random(delimiter + mark), io.StringIO()
    names = ["Ng", "Zoë, Al", "a;b", "1,5", "", ",", "x.y"] * 30 + ["=1+1", " lead", 'say "hi"', "two\nlines"]
    rows = [
        [
            rng.choice(names),
            rng.choice([12] * 200 + ["", f"7{mark}5", "n/a", "inf", "Inf", "-"]),
            f"6{mark}25",
            f"-9{mark}{row}1",
            rng.choice(names),
        ]
        for row in range(100, 500)
    ]
    rows[200] = [""] * 5
    csv.writer(file, delimiter=delimiter, quoting=quoting).writerows([["name", "n", "i", "pv", "memo"], *rows])
    monkeypatch.setattr(source, "CHUNK", 256)
    were_quick = []

    def watched(*arguments):
        were_quick.append(bool((block := with_doubles(*arguments)).doubles))
        return block

    monkeypatch.setattr(batch, "with_doubles", watched)
    quick = tvm("batch --solve fv", file.getvalue())
    monkeypatch.setattr(batch, "with_doubles", lambda block, marks: block)
    assert quick == tvm("batch --solve fv", file.getvalue())
    assert len(quick.rows) == 399 and sum(were_quick) > len(were_quick) / 3
