"""Files that have the investor's signs already, though their words and titles are like an export's."""

import pytest
from oracle import near


def yearly(*rows, titles="Description,Amount"):
    return f"Date,{titles}\n" + "".join(f"{2025 + year}-01-01,{row}\n" for year, row in enumerate(rows))


@pytest.mark.parametrize(
    "income",
    ["Payment from tenant", "Customer deposit", "Grant funding", "Rent by standing order", "Mieteingang", "Cash in"],
)
def test_income_after_a_purchase(tvm, income):
    assert tvm.json("irr", yearly("Purchase,-1000", f"{income},100", "Sale,1100"))["irr"] == near(10)


def test_a_lenders_side(tvm):
    assert tvm.json("irr --file - 1100@2027-01-01", yearly("Loan,-1000", "Payment received,100"))["irr"] == near(10)
    assert tvm.json("irr", yearly("Loan disbursement,-1000", "Interest,100", "Loan sold,1100"))["irr"] == near(10)


@pytest.mark.parametrize(
    "export",
    [
        yearly("Buy,-1000", "Deposit,1000"),
        yearly("Buy,-1000", "ACH Deposit,1000", "Buy,-990"),
        yearly("Fee,-5", "ACH Deposit,1000", "Sell,20"),
        yearly("Buy,VT,-1000", "ACH Deposit,,1000", titles="Action,Symbol,Amount"),
        yearly("Buy,-1000") + "2025-01-03,ACH Deposit,1000\n",
        yearly("Buy,-1000", "Sell,-300", "Dividend,10"),
    ],
)
def test_an_export_that_starts_with_money_out_is_not_answered_in_silence(tvm, export):
    assert "--paid" in tvm.error("irr --strict --file - 2000@2030-01-01", export)


@pytest.mark.parametrize("words", ["Failed payment fee", "Void period costs", "Cancelled order refund"])
def test_what_follows_a_failure_counts(tvm, words):
    assert tvm.json("irr", yearly("Start,-1000", f"{words},100", "End,1100"))["irr"] == near(10)


@pytest.mark.parametrize(
    "text",
    [
        yearly("EUR,-1000", "Euro,100", "n/a,1100", titles="Currency,Amount"),
        yearly("USD,-1000", "US Dollar,1100", titles="Currency,Amount"),
        yearly("USD,-1100,-1000", "GBP,900,1100", titles="Currency,Local Amount,Amount"),
        yearly("-1000,2,-2000", "1100,3,3300", titles="Amount,Price index,Nominal value"),
    ],
)
def test_amounts_in_one_currency(tvm, text):
    assert tvm.json("irr", text)["irr"] == near(10)


def test_a_currency_beside_two_columns_of_amounts_gets_a_warning(tvm):
    text = yearly("USD,-1100,-1000", "GBP,900,1100", titles="Currency,Amount,Base Amount")
    assert "several currencies" in tvm.json("irr", text)["warnings"][0]
    assert tvm.json("irr --column 'amount=Base Amount'", text)["irr"] == near(10)


@pytest.mark.parametrize("sale", [299, 301, 5000])
def test_how_much_comes_back_decides_nothing(tvm, sale):
    text = yearly("House purchase,-100", "Rent payment received,0.5", f"House sale,{sale}")
    assert tvm.json("npv --i 0", text)["npv"] == sale - 99.5


def test_a_redemption_from_a_fund_is_a_withdrawal(tvm):
    text = yearly("Contribution,1000,0", "Redemption,-100,1100", "Valuation,0,1100", titles="Type,Flow,Balance")
    assert tvm.json("fund", text)["dollar_weighted"] == near(10)


@pytest.mark.parametrize(("title", "note"), [("Balance", 0), ("Account Value", 1)])
@pytest.mark.parametrize("cell", ["1000", "none"])
def test_a_funds_contributions_to_date_are_no_flows(tvm, cell, title, note):
    report = tvm.json("fund", yearly(f"1000,{cell}", f"1100,{cell}", f"1210,{cell}", titles=f"{title},Contributions"))
    assert report["dollar_weighted"] == near(10) and "no flow column" in report["notes"][note]


def test_a_fund_that_is_emptied_at_the_end(tvm):
    assert tvm.json("fund", yearly("1000,0", "-1100,1100", titles="Flow,Balance"))["dollar_weighted"] == near(10)


def test_a_funds_lone_column_of_deposits(tvm):
    report = tvm.json("fund", yearly("1000,100", "1210,100", "1441,0", titles="Balance,Contributions"))
    assert report["dollar_weighted"] == near(10) and "taken as Contributions" in report["notes"][0]


@pytest.mark.parametrize("name", ["Suma Patel", "Total Wine"])
def test_a_borrower_named_like_a_total_is_solved(tvm, name):
    rows = tvm("batch --solve pmt", f"id,n,i,pv\nA,1,10,100\n{name},1,10,100\n").rows
    assert [float(row["pmt"]) for row in rows] == [near(-110, 1e-12)] * 2
