import pytest


@pytest.mark.parametrize("debit", ["1000", "-1000", "(1000)"])
def test_a_debit_is_money_paid_whatever_its_sign(tvm, debit):
    assert tvm.json("irr", f"date,debit,credit\n2025-01-01,{debit},\n2026-01-01,,1100\n")["irr"] == 10
