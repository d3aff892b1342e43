"""Each function against a direct sum, and against the command that does the same job."""

import random
from fractions import Fraction

import pytest
from mpmath import mpf
from oracle import close, near


def loans():
    chance = random.Random(16)
    for begin in (0, 1, 0, 1, 0, 1):
        yield (
            chance.randint(-30, 90) / 1000,
            chance.randint(6, 40),
            chance.randint(500, 900),
            -chance.randint(0, 99),
            begin,
        )


@pytest.mark.parametrize(("rate", "count", "pv", "fv", "begin"), list(loans()))
def test_level_payments_against_a_ledger_in_fractions(sheet, rate, count, pv, fv, begin):
    growth = 1 + Fraction(str(rate))
    payment = -(pv + fv / growth**count) / sum(growth ** (begin - number) for number in range(1, count + 1))
    interest, balance = [], pv
    for number in range(count):
        interest.append(0 if begin and not number else -balance * (growth - 1))
        balance += payment - interest[-1]
    typed = f"({payment.numerator}/{payment.denominator})"
    expected = {
        f"PMT({rate},{count},{pv},{fv},{begin * 7})": payment,
        f"PV({rate},{count},{typed},{fv},{begin})": pv,
        f"FV({rate},{count},{typed},{pv},{begin})": fv,
        f"NPER({rate},{typed},{pv},{fv},{begin})": count,
        f"RATE({count},{typed},{pv},{fv},{begin})": growth - 1,
    }
    for number in (1, 2, count):
        expected[f"IPMT({rate},{number},{count},{pv},{fv},{begin})"] = interest[number - 1]
        expected[f"PPMT({rate},{number},{count},{pv},{fv},{begin})"] = payment - interest[number - 1]
    for call, value in expected.items():
        assert close(sheet.exact(f"={call}"), mpf(value.numerator) / value.denominator), call


@pytest.mark.parametrize("begin", [0, 1])
@pytest.mark.parametrize(("first", "last", "numbers"), [(1, 4, [1, 2, 3, 4]), (1.2, 4.9, [2, 3, 4]), (1.2, 1.8, [])])
def test_a_run_of_payments_is_their_sum(sheet, begin, first, last, numbers):
    for whole, single in (("CUMIPMT", "IPMT"), ("CUMPRINC", "PPMT")):
        total = sum(sheet(f"={single}(2%,{number},12,900,0,{begin})") for number in numbers)
        assert sheet(f"={whole}(2%,12,900,{first},{last},{begin})") == near(total)


def test_no_digit_is_lost_where_doubles_lose_them_all(sheet):
    assert sheet("=PPMT(1,1,300,1)") == near(-1 / (2**300 - 1))
    assert sheet("=IPMT(1,300,300,1)") == near(-0.5)
    assert sheet("=RATE(12,-100,1200)") == 0


@pytest.mark.parametrize(
    ("call", "value"),
    [
        ("NPER(5%,10,0,0)", 0),
        ("ISPMT(10%,1,4,1000)", -75),
        ("RRI(3,-8,-27)", 0.5),
        ("RRI(3,8,0)", -1),
        ("PDURATION(50%,8,27)", 3),
        ("FVSCHEDULE(10,{0.1,-0.5})", 5.5),
        ("EFFECT(20%,2.9)", 0.21),
        ("NOMINAL(21%,2.9)", 0.2),
        ("NPV(10%,11,121)", 110),
        ("MIRR({-100,-55,30,200,0},10%,20%)", ((30 * 1.2**2 + 200 * 1.2) / 150) ** 0.25 - 1),
        ("MIRR({-1,-2},1%,1%)", -1),
        (
            'XNPV(10%,{-5,7,9},{"2028-01-01","2029-01-01","2028-01-31"})',
            -5 + 7 / 1.1 ** (366 / 365) + 9 / 1.1 ** (6 / 73),
        ),
        ('XIRR({-100,110},{"2028-01-01","2029-01-01"})', 1.1 ** (365 / 366) - 1),
        ("SLN(110,10,2.5)", 40),
        ("SYD(110,10,2.5,2)", 100 * 1.5 / (2.5 * 3.5 / 2)),
        ("DB(1000,100,3,0.5,9)", 1000 * 0.536 * 0.75),
        ("DB(1000,100,3,3.9,9)", 598 * 0.464 * 0.536),
        ("DB(1000,100,3,4,9)", 598 * 0.464**2 * 0.536 / 4),
        ("DDB(1000,100,5,2.5)", 400 * 0.6**1.5),
        ("DDB(1000,100,5,0.5)", 400),
        ("DDB(1000,100,5,5)", 1000 * 0.6**4 - 100),
        ("DDB(1000,100,5,2,9)", 0),
        ("VDB(1000,0,5,0.5,3.5)", 200 + 240 + 144 + 108 / 2),
        ("VDB(1000,0,5,3,5,2,TRUE)", 216 * 0.4 + 129.6 * 0.4),
        ("VDB(1000,300,2.5,2,2.5,1,TRUE)", (360 - 300) / 2),
        ("DOLLARDE(-1.08,32.5)", -1.25),
        ("DOLLARDE(1.3,10)", 1.3),
        ("DOLLARFR(1.25,8)", 1.2),
    ],
)
def test_closed_forms(sheet, call, value):
    assert sheet(f"={call}") == near(value)


@pytest.mark.parametrize(
    ("call", "root", "other"),
    [
        ("IRR({-100,230,-132})", 0.1, "20 %"),
        ("IRR({-100,230,-132},0.16)", 0.2, "10 %"),
        ("RATE(2,230,-100,-362,0,30%)", 0.2, "10 %"),
        ("XIRR({-100,230,-132},{46388,46753,47118},1)", 0.2, "10 %"),
    ],
)
def test_the_guess_picks_a_root_and_the_other_is_named(sheet, call, root, other):
    assert sheet(f"={call}") == near(root)
    assert other in sheet.notes[0]


@pytest.mark.parametrize(
    ("function", "start", "end", "more", "value"),
    [
        ("YEARFRAC", "2027-02-28", "2027-03-31", "0", 31 / 360),
        ("YEARFRAC", "2027-03-31", "2027-01-30", "0", 60 / 360),
        ("YEARFRAC", "2027-02-28", "2028-02-29", "0", 1),
        ("YEARFRAC", "2027-01-31", "2027-02-28", "0", 28 / 360),
        ("YEARFRAC", "2028-03-01", "2028-03-11", "1", 10 / 366),
        ("YEARFRAC", "2027-12-31", "2028-02-29", "1", 60 / 366),
        ("YEARFRAC", "2027-12-31", "2028-02-28", "1", 59 / 365),
        ("YEARFRAC", "2028-03-01", "2029-03-01", "1", 1),
        ("YEARFRAC", "2027-01-01", "2029-01-01", "1", 731 / (1096 / 3)),
        ("YEARFRAC", "2027-02-28", "2027-03-31", "2", 31 / 360),
        ("YEARFRAC", "2027-02-28", "2027-03-31", "3", 31 / 365),
        ("YEARFRAC", "2027-02-28", "2027-03-31", "4.9", 32 / 360),
        ("DAYS360", "2028-02-29", "2029-02-28", "", 358),
        ("DAYS360", "2027-02-28", "2027-03-31", "", 30),
        ("DAYS360", "2027-03-15", "2027-03-31", "FALSE", 16),
        ("DAYS360", "2027-03-31", "2027-03-15", "2", -15),
        ("DAYS360", "2027-03-15", "2027-03-31", "TRUE", 15),
        ("COUPDAYBS", "2027-03-31", "2030-08-31", "2,0", 31),
        ("COUPDAYSNC", "2027-03-31", "2030-08-31", "2,0", 149),
        ("COUPDAYSNC", "2026-12-01", "2030-08-31", "2,0", 89),
        ("COUPDAYSNC", "2026-12-01", "2030-08-31", "2,4", 87),
        ("COUPDAYSNC", "2027-03-31", "2030-08-31", "2,2", 153),
        ("COUPDAYS", "2027-03-31", "2030-08-31", "2,1", 184),
        ("COUPDAYS", "2027-03-31", "2030-08-31", "4,3", 91.25),
        ("COUPNUM", "2027-02-28", "2030-08-31", "2", 7),
        ("TBILLPRICE", "2027-01-01", "2027-04-01", "4%", 99),
        ("TBILLYIELD", "2027-01-01", "2027-04-01", "99", 4 / 99),
        ("TBILLEQ", "2027-01-01", "2027-04-01", "4%", 365 / 90 / 99),
        ("TBILLEQ", "2028-01-01", "2029-01-01", "6%", 2 * (1 / 0.939) ** 0.5 - 2),
        ("DISC", "2027-01-01", "2027-07-01", "95,125", 0.48),
        ("INTRATE", "2027-01-01", "2027-07-01", "100,103,3", 0.03 * 365 / 181),
        ("YIELDDISC", "2027-01-01", "2027-07-01", "80,100", 0.5),
        ("RECEIVED", "2027-01-01", "2027-07-01", "95,10%", 100),
        ("PRICEDISC", "2027-01-01", "2027-07-01", "10%,200", 190),
        ("ACCRINTM", "2027-01-01", "2027-07-01", "10%", 50),
        ("PRICEMAT", "2027-03-31", "2027-12-31", '"2027-01-15",6%,9%', (100 + 346 / 60) / 1.0675 - 76 / 60),
        ("PRICEMAT", "2027-12-01", "2028-12-01", '"2027-11-01",0,10%,1', 100 / (1 + 36.6 / 365)),
        ("YIELDMAT", "2027-07-01", "2028-01-01", '"2027-01-01",10%,95', 0.2),
    ],
)
def test_between_two_dates(sheet, function, start, end, more, value):
    assert sheet(f'={function}("{start}","{end}",{more})') == near(value, 1e-13)


def test_coupon_dates_step_back_from_maturity(sheet):
    assert sheet('=COUPNCD("2027-12-01","2030-02-28",2)') == "2028-02-29"
    assert sheet('=COUPPCD("2027-12-01","2030-02-28",2)') == "2027-08-31"
    assert sheet('=COUPPCD("2027-12-01","2030-08-30",2)') == "2027-08-30"


def test_a_long_bill_is_a_bond_with_one_coupon_reinvested(sheet):
    found = sheet('=TBILLEQ("2027-01-01","2027-10-28",6%)')
    assert 95 * (1 + found / 2) * (1 + found * (300 / 365 - 0.5)) == near(100)


@pytest.mark.parametrize(("settle", "gone"), [("2027-03-16", 15 / 180), ("2027-08-31", 183 / 180)])
def test_the_time_to_a_coupon_is_what_the_days_gone_leave(sheet, settle, gone):
    term = f'"{settle}","2028-09-01",6%'
    flows = {1 - gone: 3, 2 - gone: 3, 3 - gone: 103}
    dirty = sum(flow / 1.04**time for time, flow in flows.items())
    years = sum(time / 2 * flow / 1.04**time for time, flow in flows.items()) / dirty
    assert sheet(f"=PRICE({term},8%,100,2,2)") == near(dirty - 3 * gone)
    assert sheet(f"=YIELD({term},{dirty - 3 * gone},100,2,2)") == near(0.08, 1e-12)
    assert sheet(f"=DURATION({term},8%,2,2)") == near(years)
    last = f'"{settle}","2027-09-01",6%'
    price = 108 / (1 + 0.04 * (1 - gone)) - 3 * gone
    assert sheet(f"=PRICE({last},8%,105,2,2)") == near(price)
    assert sheet(f"=YIELD({last},{price},105,2,2)") == near(0.08, 1e-10)
    assert sheet(f"=MDURATION({last},8%,2,2)") == near((1 - gone) / 2 / 1.04)


BOND = "bond --coupon 6 --settle 2027-03-10 --maturity 2035-06-15"
TERM = '"2027-03-10","2035-06-15",6%'


@pytest.mark.parametrize(
    ("formula", "line", "key"),
    [
        ("PMT(6.5%/12,360,200000,0,1)", "solve pmt --n 360 --i 6.5 --py 12 --pv 200k --begin", "pmt"),
        ("1200*RATE(48,-200,8000)", "solve i --n 48 --py 12 --pv 8000 --pmt -200", "i"),
        ("NPV(8%,500,300,800)", "npv 500 300 800 --i 8 --start 1", "npv"),
        ("100*IRR({-1000,500,300,800})", "irr -1000 500 300 800", "irr"),
        ("100*MIRR({-9,-4,8,7},10%,12%)", "mirr -9 -4 8 7 --finance 10 --reinvest 12", "mirr"),
        ('100*XIRR({-9,11},{"2027-01-15","2029-03-01"})', "irr -9@2027-01-15 11@2029-03-01", "irr"),
        (f"PRICE({TERM},5%,100,2,1)", f"{BOND} --yield 5", "price"),
        (f"100*YIELD({TERM},104,100,2)", f"{BOND} --price 104 --basis 30/360", "yield"),
        (f"MDURATION({TERM},5%,2,4)", f"{BOND} --yield 5 --basis 30e/360", "modified"),
        ("VDB(1000,0,4,0,4,2,TRUE)", "depreciation --cost 1000 --life 4 --method db", "total"),
        ('YEARFRAC("2027-01-15","2029-03-31",4)', "days 2027-01-15 2029-03-31 --basis 30e/360", "years"),
    ],
)
def test_a_function_agrees_with_its_command(sheet, tvm, formula, line, key):
    assert sheet(f"={formula}") == near(tvm.json(line)[key])


@pytest.mark.parametrize(("guess", "rate"), [(0.05, 0.1), (0.14, 0.1), (0.16, 0.2), (0.25, 0.2)])
def test_rate_takes_the_root_nearest_its_guess(sheet, guess, rate):
    # The flows are -100, 230 and -132.
    assert sheet(f"=RATE(2, 230, -100, -362, 0, {guess})") == rate
