import pytest

WAYS = pytest.mark.parametrize("line", ["batch --solve fv", "batch --run solve --solve fv"])


def answers(run):
    return [round(float(row["fv"])) if row["fv"] else None for row in run.rows]


@WAYS
def test_totals_and_subtotals_are_kept_and_not_solved(tvm, line):
    rows = ["A,100", "B,200", "Subtotal,300", "Total Energies,50", "C,70", "Subtotal,120", "Grand total,420"]
    run = tvm(f"{line} --n 1 --i 10", "id,pv\n" + "\n".join(rows))
    assert run.code == 0 and "line 4 is a total, so it is not solved, like 2 more" in run.err
    assert answers(run) == [-110, -220, None, -55, -77, None, None] and "warning" not in run.err


@WAYS
@pytest.mark.parametrize(
    "rows, last, warns",
    [
        ("A,1,10,100,\nTotal Fitness,1,20,100,", -120, False),
        ("A,1,10,100,\nB,1,10,100,\nTotal Fitness,1,20,200,", -240, True),
        ("A,1,10,100,\nSuma,1,20,100,", -120, True),
        ("A,1,10,100,\nB,1,10,100,\nTotal,1,20,500,", -600, True),
        ("A,1,10,100,\nB,1,10,100,\nTotal,1,10,200,", None, False),
        ("A,1,10,100,\nTotal of all loans,,10,100,", None, False),
        ("A,1,10,100,\nTotal,,,999,", None, False),
    ],
)
def test_a_row_is_left_unsolved_only_on_proof(tvm, line, rows, last, warns):
    run = tvm(line, f"name,n,i,pv,memo\n{rows}\n")
    assert (run.code, answers(run)[-1], "warning" in run.err) == (0, last, warns)


@WAYS
def test_a_borrower_with_one_gap_is_a_bad_row(tvm, line):
    assert tvm(line, "name,n,i,pv\nA,1,10,100\nSuma,1,,900\n").code == 1


@pytest.mark.parametrize("name", ["A", '"A, B"'])
def test_a_long_file_is_searched_at_its_sums_and_at_its_end(tvm, name):
    loans = f"{name},1\n" * 1100
    run = tvm("batch --solve fv --n 1 --i 0", f"id,pv\n{loans}Subtotal,1100\n{loans}")
    assert answers(run) == [-1] * 1100 + [None] + [-1] * 1100
    assert "warning: line 1102" in tvm("batch --solve fv --n 1 --i 0", f"id,pv\n{loans}Total,7\n").err


@WAYS
def test_a_total_is_not_among_the_rows_that_are_counted(tvm, line):
    assert "1 of 2 rows got no answer" in tvm(line, "name,n,i,pv\nA,1,10,100\nB,x,10,50\nTotal,,,150\n").err
