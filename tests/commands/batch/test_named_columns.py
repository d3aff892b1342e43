"""Titles that files had before there were options of those names."""

LOANS = "pv,i,n,Credit\n1000,10,1,720\n"


def test_a_column_titled_credit_is_kept_and_not_used(tvm):
    run = tvm("batch --run apr", LOANS)
    assert (run.rows[0]["Credit"], run.rows[0]["amount_financed"]) == ("720", "1000.00")
    assert run.err.startswith("warning:") and run.err.splitlines()[-1] == "--column 'credit=Credit'"


def test_it_is_used_once_it_is_named(tvm):
    run = tvm("batch --run apr --fee 750 --column credit=Credit", LOANS)
    assert run.rows[0]["amount_financed"] == "970.00" and "not used" not in run.err
