"""The checks on rows, and the suggestions that they build from a file's own words."""

import os
import random
import re
import shlex
from datetime import date, timedelta
from pathlib import Path

import pytest
from oracle import near

from tvmcalc.core.messages import Messages
from tvmcalc.files.reader import FileRequest
from tvmcalc.ledgers.flows import read_flow_file, yield_so_far

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 60))
# A deposit, a buy, a dividend, a fee, a sale and a withdrawal. The sizes tell which rows a sum holds, and which way.
SIZES = (100000, 20000, 3000, 400, 50, 6)
CASH, TRADES = -100000 + 6, -20000 + 3000 - 400 + 50
SIGNED, UNSIGNED = (1, -1, 1, -1, 1, -1), (1,) * 6
WORDS = {
    "english": "Wire Received|Market buy|Dividend (Ordinary)|Service Fee|Market sell|Wire Sent",
    "free text": "Deposit for purchases|Bought 5 Alfa|DIV: A @ 0.4|Fee for 2025|Sold 5 COST|One-off withdrawal",
    "overlapping": "TOP_UP|BUY - MARKET|Interest on deposit|Withdrawal fee|SELL - MARKET|Withdrawal",
    "german": "Einzahlung|Wertpapierkauf|Ausschüttung|Depotgebühren|Wertpapierverkauf|Auszahlung",
    "french": "Dépôt|Achat|Intérêts|Droits de garde|Vente|Retrait",
    "spanish": "Depósito|Compra|Dividendo|Comisión|Venta|Retirada",
    "dutch": "Storting|Koop|Rente|Transactiekosten|Verkoop|Opname",
    "italian": "Versamento|Acquisto|Cedola|Commissioni|Vendita|Prelievo",
}


def export(words, signs, title="Type"):
    rows = zip(words.split("|"), signs, SIZES, strict=True)
    lines = [f"2025-01-{day},{word},{sign * size}" for day, (word, sign, size) in enumerate(rows, 13)]
    return "\n".join([f"Date,{title},Amount", *lines])


def suggestions(message):
    return [line for line in message.splitlines() if line.startswith("--")]


def suggested_totals(tvm, text, options=""):
    line = f"npv --i 0 {options}"
    return [tvm.json(f"{line} {suggestion}", text)["npv"] for suggestion in suggestions(tvm.error(line, text))]


def closed_totals(tvm, text):
    """The same, for rows that only a closing value proves to be an account's."""
    lines = suggestions(tvm.error("irr --file - 1@2030-01-01", text))
    return [tvm.json(f"npv --i 0 {suggestion}", text)["npv"] for suggestion in lines]


def warned_totals(tvm, text):
    """The rows' sum as they stand, and then by each line of the warning."""
    run = tvm("npv --i 0", text)
    assert run.code == 0 and "warning:" in run.err and "--all-rows" in run.err
    assert not tvm.json("npv --i 0 --all-rows", text)["warnings"]
    return [float(run.out), *(tvm.json(f"npv --i 0 {line}", text)["npv"] for line in suggestions(run.err))]


@pytest.mark.parametrize("signs", [SIGNED, UNSIGNED], ids=["signed", "unsigned"])
@pytest.mark.parametrize("language", WORDS)
def test_each_suggestion_gives_its_own_total(tvm, language, signs):
    assert closed_totals(tvm, export(WORDS[language], signs)) == [CASH, TRADES]


def test_a_tax_that_shares_its_word_with_the_dividend_keeps_its_sign(tvm):
    words = "Deposit|Buy|Dividend|Dividend tax|Sell|Withdrawal"
    assert suggested_totals(tvm, export(words, SIGNED)) == [CASH, TRADES]
    assert suggested_totals(tvm, export(words, UNSIGNED)) == [CASH, TRADES]


def test_transfers_go_as_their_signs_say_even_if_more_came_out(tvm):
    text = "Date,Action,Amount\n2026-01-01,Transfer,-1200\n2025-01-02,Buy,-900\n2025-01-01,Transfer,1000\n"
    text += "2025-01-03,Sell,1100\n"
    assert closed_totals(tvm, text) == [200, 200]


def test_buys_and_sales_of_one_sign_are_refused(tvm):
    assert suggested_totals(tvm, "Type,Amount\nBuy,-100\nSell,-30\n") == [-70]


def test_deposits_that_are_positive_like_the_closing_value_are_refused(tvm):
    text = "Date,Type,Amount\n2025-01-01,Deposit,1000\n2025-06-01,Interest,40\n"
    (suggestion,) = suggestions(tvm.error("irr --file - 1100@2026-01-01", text))
    assert tvm.json(f"irr --file - 1100@2026-01-01 {suggestion}", text)["irr"] == near(10)


def test_kinds_that_no_suggestion_counts_are_named(tvm):
    assert "Journal 3,000.00" in tvm.error("irr", export("Deposit|Buy|Journal|Fee|Sell|Withdrawal", SIGNED))


def test_a_shell_runs_nothing_in_a_suggestion(tvm):
    text = export(WORDS["english"], SIGNED, title="It's `a` $(type)")
    assert shlex.split(suggestions(tvm.error("irr 1@2030-01-01", text))[0])[1] == "It's `a` $(type)=Wire Received"
    assert closed_totals(tvm, text) == [CASH, TRADES]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Type,Amount\nDeposit,-1000\nBuy,-200\nWithdrawal,30\nSell,4\n", -1166),
        ("Type,Amount\nTransfer,-1000\nBuy,-200\nTransfer,3000\n", 1800),
        ("Item,Amount\nPurchase,-1000\nPatent pending,-200\nSales tax,-30\nCost of sales,-4\n", -1234),
        ("Name,Amount\nDeposit Corp,1000\nBest Buy,-200\n", 800),
        ("Type,Amount\nDeposit,-900\nDeposit failed,900\nDeposit,-5\n", -5),
        ("Amount,Currency\n$1,USD\n2 USD,usd\n", 3),
        ("Total,Currency (Price),Currency (Total)\n1,USD,EUR\n2,GBP,EUR\n", 3),
        ("Amount (EUR),Currency\n1,USD\n2,GBP\n", 3),
        ("Status,Amount,Currency\nDone,1,USD\nCancelled,0,GBP\n", 1),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_file_that_is_right_as_it_stands_is_not_refused(tvm, text, expected):
    assert tvm.json("npv --i 0", text)["npv"] == expected


def test_all_rows_passes_every_check(tvm):
    text = "Type,Status,Currency,Amount\nDeposit,Failed,USD,100\nBuy,Done,EUR,-30\n"
    assert tvm.json("npv --i 0 --all-rows", text)["npv"] == 70


@pytest.mark.parametrize("word", ["Cancelled", "Storniert", "Annulé"])
def test_rows_that_did_not_happen_are_refused_unless_asked_for(tvm, word):
    text = f"Status,Amount\nDone,-100\n{word},-20\n"
    assert suggested_totals(tvm, text) == [-100]
    assert tvm.json(f"npv --i 0 --where 'Status={word}'", text)["npv"] == -20


@pytest.mark.parametrize("word", ["Failed", "Order REJECTED", "pending_review", "In attesa", "Cancelled project"])
def test_rows_that_may_not_have_happened_get_a_warning(tvm, word):
    assert warned_totals(tvm, f"Status,Amount\nDone,-100\n{word},-20\n") == [-120, -100]


@pytest.mark.parametrize(
    ("text", "totals"),
    [("Amount,Currency\n1,CNY\n20,RMB\n", [21, 1, 20]), ("Amount,Currency,Paid\n1,USD,7\n20,GBP,8\n", [21, 1, 20])],
)
def test_currencies_that_may_be_one_get_a_warning(tvm, text, totals):
    assert warned_totals(tvm, text) == totals


def test_proof_is_sought_within_each_group(tvm):
    text = "Account,Type,Amount\nA,Buy,-1\nA,Sell,2\nB,Withdrawal,-1\nB,Deposit,3\n"
    assert [row["irr"] for row in tvm("irr --by Account", text).rows] == ["100", "200"]
    assert "deposits in B stand beside" in tvm.error("irr --by Account", text + "B,Buy,-1\n")


def test_money_that_was_never_out_is_proof_only_for_a_yield(tvm):
    text = "Date,Account,Amount\n2025-01-01,A,-90\n2025-01-01,A,100\n2025-02-01,B,-5\n"
    assert "running sum" in tvm.error("irr --file - 20@2026-01-01", text)
    assert "running sum" in tvm.error("irr --by Account --close A=20@2026-01-01", text)
    assert tvm.json("npv --i 0 --file - 20@2026-01-01", text)["npv"] == 25
    spoilt, sound = tvm("irr --by Account --close A=20@2026-01-01 --close B=10@2026-02-01", text).rows
    assert "running sum" in spoilt["note"] and sound["irr"] == "100"
    assert tvm("irr --file - -50@2024-01-01 60@2026-01-01", text).code == 0


@pytest.mark.parametrize(
    "text",
    [
        "Action,Amount\nBuy,-10\nBuy,-5\nDividend,1\nFee,-1\nSell,20\n",
        "Type,Amount\nContribution,-10\nContribution,-5\nWithdrawal,20\n",
        "Item,Amount\nMachine,-10\nSavings,8\nScrap,4\n",
        "Company,Amount\nAlfa,-10\nBeta,-5\nAlfa,14\nBeta,4\n",
        "Account,Amount\nAlfa,-10\nAlfa,-5\nBeta,20\n",
    ],
)
def test_rows_that_give_no_reason_for_doubt_are_quiet(tvm, text):
    assert not tvm.json("irr", text)["warnings"]


def test_long_free_text_is_named_by_words_that_its_cells_hold(tvm):
    rows = "".join(f"2025-01-01,Regular deposit {row},10\n2025-01-02,Bought {row} Alfa,-9\n" for row in range(1, 601))
    assert closed_totals(tvm, f"Date,Memo,Amount\n{rows}") == [-6000, -5400]


def test_one_suggestion_mends_the_status_and_the_signs(tvm):
    text = "Type,State,Amount\nDeposit,ok,1000\nDeposit,cancelled,200\nBuy,ok,-30\n"
    assert suggested_totals(tvm, text) == [-1000, -30]
    assert suggested_totals(tvm, text, "--paid Type=deposit") == [-1000]


@pytest.mark.parametrize(
    "text",
    [
        "Amount,Währung\n1,USD\n20,JPY\n300,USD\n",
        "Item,Amount\na,$1\nb,€20\nc,$300\n",
        "Item,,Amount\na,USD,1\nb,EUR,20\nc,USD,300\n",
    ],
)
def test_several_currencies_are_taken_one_at_a_time(tvm, text):
    assert suggested_totals(tvm, text) == [301, 20]


def test_currencies_may_differ_between_groups_or_be_converted(tvm):
    text = "Account,Currency,Rate,Amount\nA,USD,1,-1\nB,EUR,2,-1\nA,USD,1,2\nB,EUR,2,3\n"
    assert [row["irr"] for row in tvm("irr --by Account", text).rows] == ["100", "200"]
    assert "of B may be in several currencies" in tvm("irr --by Account", text + "B,USD,1,1\n").err
    assert tvm.json("npv --i 0 --column 'amount=Amount*Rate'", text)["npv"] == 5


def test_kinds_in_any_language_get_a_warning_with_their_totals(tvm):
    text = "Tili,Laji,Amount\nA,Talletus,1000\nA,Osto 5 kpl,-200\nB,Osto 7 kpl,-30\nB,Talletus,4\n"
    (warning,) = tvm.json("npv --i 0", text)["warnings"]
    assert "Talletus 1,004.00 in 2 rows; Osto -230.00 in 2 rows" in warning and "--paid 'Laji=" in warning
    assert warned_totals(tvm, text) == [774]
    assert not tvm.json("npv --i 0 --where Laji=Osto,Talletus", text)["warnings"]
    assert "--paid" not in tvm("npv --i 0", "Item,Amount\nland,-1\ncrop,2\n").err


@pytest.mark.parametrize(
    "rows",
    [
        "2025-01-01,500,500\n2025-02-01,-450,50\n2025-03-01,7,57",
        "2025-03-01,7,57\n2025-02-01,-450,50\n2025-01-01,500,500",
        "2025-01-01,500,10\n2025-02-01,-450,\n2025-03-01,7,60",
    ],
    ids=["after", "newest first", "before"],
)
def test_a_balance_that_is_a_running_sum_is_no_funds_value(tvm, rows):
    text = f"Date,Amount,Balance\n{rows}\n"
    assert "running sum" in tvm.error("fund", text)
    assert tvm("fund --all-rows", text).code == 0


@pytest.mark.parametrize("withdrawal", ["300", "-300"])
def test_a_fund_has_deposits_and_withdrawals_in_two_columns(tvm, withdrawal):
    text = f"Year,Deposits,Withdrawals,Balance\n0,,,1000\n1,100,{withdrawal},1100\n2,,,990\n"
    assert tvm.json("fund", text)["dollar_weighted"] == near(10)


@pytest.mark.parametrize("rows", ["1,Withdrawal,300,1200", "1,Withdrawal,-300,1200\n1,Buy,-500,"])
def test_a_funds_flows_are_its_deposits_and_withdrawals(tvm, rows):
    text = f"Year,Type,Amount,Balance\n0,Value,,1000\n1,Deposit,100,1100\n{rows}\n2,Value,,990\n"
    (suggestion,) = suggestions(tvm.error("fund", text))
    assert tvm.json(f"fund {suggestion}", text)["dollar_weighted"] == near(10)


def test_interest_is_no_flow_of_a_savings_account(tvm):
    text = "Year,Laji,Amount,Balance\n0,Talletus,1000,1000\n1,Korko,100,1100\n2,Korko,110,1210\n"
    assert "running sum" in tvm.error("fund --after-flow", text)
    assert tvm.json("fund --after-flow --paid Laji=Talletus", text)["time_weighted"] == near(10)


@pytest.mark.slow
def test_no_suggestion_leads_to_a_wrong_sum(tvm):
    """Each kind has its reading and its sign for the investor; a file gives it the account's sign, or none."""
    cash = {"Deposit": -1, "Regular deposit": -1, "Withdrawal": 1, "Cash withdrawal no. 7": 1}
    trades = {"Buy": -1, "Limit buy": -1, "Bought 3, Alfa": -1, "Sell": 1, "Dividend": 1, "Deposit interest": 1}
    trades |= {"Deposit fee": -1, "Dividend tax": -1, "Tax": -1, "Sell commission": -1, "Interest on deposit": 1}
    rng = random.Random(3)
    followed = 0
    for _ in range(ROUNDS):
        kinds = ["Deposit", "Buy", *rng.choices([*cash, *trades], k=rng.randint(1, 9))]
        rows = [(kind, rng.randint(1, 10**6)) for kind in kinds]
        rows[0] = ("Deposit", sum(size for _, size in rows))
        is_signed = rng.random() < 0.6
        text = "Date,Details,Amount\n"
        for day, (kind, size) in enumerate(rows):
            sign = trades.get(kind) or -cash[kind]
            text += f'{date(2025, 1, 1) + timedelta(day)},"{kind}",{size * sign if is_signed else size}\n'
        totals = suggested_totals(tvm, text)
        assert set(totals) <= {sum(reading.get(kind, 0) * size for kind, size in rows) for reading in (cash, trades)}
        followed += len(totals)
    assert followed > 1.5 * ROUNDS


def test_a_column_of_fees_is_named_until_it_is_counted(tvm):
    export = "Date,Amount,Fee\n2025-01-01,-990,10\n2026-01-01,1105,5\n"
    assert "the fees in Fee are not added" in tvm("irr", export).err
    assert tvm("irr --column amount=Amount-Fee", export) == (0, "10\n", "")
    assert tvm("irr", export.replace("Amount", "Net Amount")).err == ""
    assert tvm("irr", "Date,Amount,Fee\n2025-01-01,-1000,0.00\n2026-01-01,1100,\n").err == ""


def test_shares_that_came_in_without_an_amount_are_named(tvm):
    export = "Date,Action,Quantity,Amount\n2025-01-01,Deposit,,600\n2025-01-01,Security Transfer,20,\n"
    run = tvm("irr --file - -400@2025-01-01 1100@2026-01-01 --paid Action=Deposit", export)
    assert run.out == "10\n" and "shares move without an amount in 1 row of Security Transfer" in run.err
    split = export.replace("Security Transfer", "Stock Split")
    assert "shares move" not in tvm("irr --file - 660@2026-01-01 --paid Action=Deposit", split).err


def test_rows_that_may_not_have_happened_are_counted_and_added_up(tvm):
    text = "Amount,Status\n-1000,Done\n-70,Pending\n-5,Failed\n1100,Done\n"
    assert "2 rows of -75.00 are marked Pending, Failed" in tvm("irr", text).err


@pytest.mark.parametrize("long", [10, 10**6], ids=["on arrays", "in lists"])
@pytest.mark.parametrize(("sign", "code"), [(1, 0), (-1, 2)])
def test_a_proof_is_found_in_the_group_that_has_it(tvm, monkeypatch, long, sign, code):
    monkeypatch.setattr("tvmcalc.ledgers.pipeline._LONG", long)
    rows = [
        f"A{n},Buy,-{100 + n}.5\nA{n},Sell,{(sign if n == 7 else 1) * (200 + n)}.5\nA{n},Dividend,900\n"
        for n in range(40)
    ]
    run = tvm("irr --by Account", "Account,Type,Amount\n" + "".join(rows))
    assert run.code == code
    assert ("buys and sales in A7 have the same sign" in run.err and "Buy -4,800.00 in 40 rows" in run.err) == bool(
        code
    )


def test_the_pickers_yield_follows_the_basis():
    Path("flows.csv").write_text("Date,Amount\n2025-01-01,-1000\n2025-12-27,1100\n")
    ledger = read_flow_file(FileRequest("flows.csv"), Messages())
    assert yield_so_far((), "act/360", ledger) == "Yield 10.0000 % a year."


def test_the_table_of_what_was_counted_takes_in_repeats(tvm):
    out = tvm("irr --format table", "Amount,Repeat\n-1000,1\n310,4\n").out
    assert re.search(r"Received\W+4\W+1,240.00", out)


def test_a_kind_that_sums_to_nothing_is_turned_like_the_others_of_its_side(tvm):
    # No amount that was paid has a sign. The fee of 110 comes back a year later, and is worth -100 + 100/1.1.
    text = "Year,Type,Amount\n0,Buy,1000\n1,Fee,110\n2,Fee,-110\n2,Sell,2420\n"
    found = tvm.json("npv --i 10 --paid Type=Buy,Fee --received Type=Sell", text)
    assert found["npv"] == near(-1000 - 100 + 100 / 1.1 + 2000)


@pytest.mark.parametrize(("sign", "own", "other"), [("C$", "CAD", "USD"), ("A$", "AUD", "NZD"), ("US$", "USD", "CAD")])
def test_a_countrys_dollar_is_that_currency_and_no_other(tvm, sign, own, other):
    text = f"Year,Currency,Amount\n0,{sign},-100\n1,{{}},110\n"
    assert tvm("irr", text.format(own))[:2] == (0, "10\n")
    assert "several currencies" in tvm.error("irr", text.format(other))
