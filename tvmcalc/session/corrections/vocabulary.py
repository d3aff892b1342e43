"""The everyday words and the desk calculators' keys, with what each one means. None of them is in the grammar."""

from enum import Enum, auto
from typing import NamedTuple

from tvmcalc.language.registers import FREQUENCIES, REGISTERS


class Side(tuple[str, ...], Enum):
    """Whose problem it is, with the amounts that they pay."""

    BORROWER = ("pmt", "fv")
    SAVER = ("pv", "pmt")
    RETIREE = ("pv",)


class Role(Enum):
    """The part that a word plays, where a rule must know it."""

    QUESTION = auto()
    WHAT_IF = auto()  # the last register that was solved is solved again
    EQUALS = auto()
    JOIN = auto()  # may stand between a key and its value
    IN = auto()  # as in 5000 in 3 years, where the amount is due then
    LEADS = auto()  # its value only ever follows it
    ADJECTIVE = auto()  # monthly, which may speak of the whole problem, where `a month` speaks of one value
    PAYMENT = auto()  # a size, whose sign is still to be found
    TERM = auto()  # in years or in months
    PRINCIPAL = auto()  # borrowed or saved, like an amount without a name
    TWELFTH = auto()  # the HP-12C's 12÷
    MORTGAGE = auto()  # paid monthly, whatever else is known
    CLEARS = auto()
    APR = auto()  # a rate, or without a value the command


class Meaning(NamedTuple):
    """What a word says about a problem."""

    key: str = ""  # the register or option that takes the value beside the word; without one, it is the question
    form: str = "{}"  # how that value is written
    optional: bool = False  # without a value, the word asks nothing
    asks: str = ""
    side: Side | None = None
    sets: str = ""
    period: int = 0  # the times a year that the value beside it is paid
    command: str = ""
    role: Role | None = None


NOTHING = Meaning()
QUESTION = Meaning(role=Role.QUESTION)
EQUALS = Meaning(role=Role.EQUALS)
JOIN = Meaning(role=Role.JOIN)
PAYMENT = Meaning("pmt", role=Role.PAYMENT)
DEPOSIT = Meaning("pv", optional=True, side=Side.SAVER)
TERM = Meaning("n", role=Role.TERM)
PRICE = Meaning("price", optional=True)  # of a purchase on credit, or of a bond

_TABLE = {
    # The registers
    Meaning("n"): "nper, periods, number of payments, number of periods",
    Meaning("n", optional=True): "payments",
    TERM: "term, length, time, tenure",
    Meaning("n", "{}y"): "years, yrs, number of years, xp/y, xp/y n, xp/y enter n, 2nd n, 2nd n n",
    Meaning("n", "{}mo"): "months, number of months",
    Meaning("n", "{}*12"): "g n, g 12x, g 12×, g 12*, 12x, 12×",
    Meaning("i"): "interest, int, interest rate, iy, i/yr, i%, return, rate of return, annual rate, annual return, "
    "annual interest, annual interest rate, yearly rate, yearly interest, discount rate, nom, nominal, nominal rate",
    Meaning("i", role=Role.TWELFTH): "g i, g 12/, g 12÷, 12/, 12÷",
    Meaning("i", "{}*12", sets="py=12"): "monthly rate, monthly interest, monthly interest rate",
    Meaning("i", role=Role.APR): "apr",
    Meaning("i", optional=True, role=Role.LEADS): "at, @, earning",
    Meaning("pv"): "present value, present, amount",
    Meaning("pv", role=Role.PRINCIPAL): "principal",
    Meaning("fv"): "future value, future",
    PAYMENT: "payment, repayment, instalment, installment, pmnt, pymt",
    Meaning("py"): "p/yr, 2nd i/y, ppy, payments per year, payments a year, frequency",
    Meaning("cy"): "c/yr, compounding, compounded",
    # Whose problem it is
    Meaning("pv", optional=True, side=Side.BORROWER): "loan, loan amount, car loan, auto loan, student loan, "
    "personal loan, borrow, borrowed, borrowing, owe, debt, finance, credit card",
    Meaning("pv", optional=True, side=Side.BORROWER, role=Role.MORTGAGE): "mortgage, home loan, mortgage amount",
    Meaning("pmt", optional=True, side=Side.BORROWER): "pay, paying, budget",
    Meaning("pmt", side=Side.BORROWER, sets="py=12"): "emi",
    Meaning("fv", side=Side.BORROWER): "balloon, balloon payment, residual",
    PRICE: "price, house, home, car, house price, home price, purchase price",
    Meaning("down", side=Side.BORROWER): "down, down payment, downpayment, down_payment",
    Meaning(side=Side.SAVER): "save, saving, saved, grow, grows, compound, compound interest",
    DEPOSIT: "deposit, deposits, invest, invested, investing, investment",
    Meaning("pv", side=Side.SAVER): "initial, start with, starting with, initial deposit, initial investment",
    Meaning("pmt", side=Side.SAVER): "contribute, contribution, contributions",
    Meaning("fv", side=Side.SAVER): "goal, target",
    Meaning("fv", side=Side.SAVER, role=Role.LEADS): "reach, grow to, grows to, becomes, become, retire with",
    Meaning("fv", optional=True, side=Side.SAVER, role=Role.LEADS): "to, need, want, to have, to get",
    Meaning(side=Side.SAVER, sets="pv=-1 fv=2"): "double, double money, double my money",
    Meaning("pmt", side=Side.RETIREE): "withdraw, withdrawing, withdrawal, withdrawals, draw, spend, spending",
    # Questions
    QUESTION: "?, solve, solve for, cpt, compute, calculate, calc, find, what, what's, whats, how much",
    Meaning(role=Role.WHAT_IF): "what if, what about, how about, instead, try, make it, change to, same, compare",
    Meaning(asks="pmt", side=Side.BORROWER): "payment on, payments on, payment for, pmt on, pmt for",
    Meaning(asks="pv", side=Side.BORROWER): "afford, can i afford, can i borrow, house can i afford",
    Meaning(asks="pv"): "pv of, present value of, worth today, worth now",
    Meaning(asks="fv"): "fv of, future value of, worth, will i have",
    Meaning(asks="n"): "how long, how many years, how many months, how many payments, when will",
    Meaning(asks="n", side=Side.BORROWER): "pay off, payoff time, paid off",
    Meaning(asks="n", side=Side.RETIREE): "last",
    Meaning(asks="effective"): "effective rate of, effective annual rate of, ear of, apy of, apy for, to effective, "
    "to annual",
    Meaning(asks="i", side=Side.SAVER): "cagr",
    # Settings
    **{Meaning(period=times, role=Role.ADJECTIVE): word for word, times in FREQUENCIES.items()},
    Meaning(period=1, role=Role.ADJECTIVE): "annual, annually, yearly",
    Meaning(period=2, role=Role.ADJECTIVE): "semiannual, semiannually, half-yearly",
    Meaning(period=26, role=Role.ADJECTIVE): "biweekly, bi-weekly, fortnightly",
    Meaning(period=1): "a year, per year, per yr, each year, every year, per annum, pa, p.a",
    Meaning(period=4): "a quarter, per quarter, each quarter, every quarter",
    Meaning(period=12): "a month, per month, per mo, per mth, each month, every month",
    Meaning(period=52): "a week, per week, per wk, each week, every week",
    Meaning(sets="cy=cont"): "continuously, compounded continuously, continuous compounding",
    Meaning(sets="timing=begin"): "begin, 2nd pmt, bgn, beg, g beg, g begin, due, annuity due, in advance, beginning",
    Meaning(sets="timing=end"): "end, g end, in arrears, ordinary annuity",
    Meaning(sets="n=inf"): "forever",
    Meaning("pmt", optional=True, asks="pv", sets="n=inf"): "perpetuity",
    Meaning(role=Role.CLEARS): "clr tvm, clear tvm, f clear fin, 2nd fv",
    Meaning(command="amort"): "2nd pv, f n, f amort",
    # Other commands, and their options
    Meaning(command="schedule"): "schedule, table, amortization, amortisation, amortize, amortise, breakdown, "
    "amortization schedule, amortisation schedule, amortization table, payment schedule",
    Meaning(command="schedule", sets="by=year"): "total interest, interest paid, total interest paid, total paid, "
    "interest total, total cost, how much interest, how much interest will i pay, first year interest, "
    "by year, how much will i pay in total, how much in total",
    Meaning(command="schedule", sets="by=year plot="): "plot, chart, graph",
    Meaning(command="balance"): "bal, remaining balance, loan balance, outstanding balance, how much is left, "
    "owed, do i owe, will i owe",
    Meaning(command="rate"): "iconv",
    Meaning(command="depreciation"): "depr, depreciate",
    Meaning(command="depreciation", sets="method=sl"): "sl, straight line, straight-line",
    Meaning(command="depreciation", sets="method=syd"): "syd, soyd",
    Meaning(command="depreciation", sets="method=db"): "db, ddb, double declining, declining balance",
    Meaning("extra"): "extra, extra payment, pay extra, overpay, overpayment, prepay",
    Meaning("after", role=Role.LEADS): "after",
    Meaning("from"): "p1",
    Meaning("to"): "p2",
    Meaning("fee"): "fee, fees, closing costs",
    Meaning("fee", "pv*{}%"): "points, point",
    Meaning("effective"): "eff, effective, effective rate, effective annual rate, ear",
    Meaning("effective", side=Side.SAVER): "apy, aer",
    Meaning("coupon"): "coupon, cpn, coupon rate",
    Meaning("yield"): "yield, ytm, yld",
    Meaning("face"): "face, par, face value",
    Meaning("cost"): "cost, cst",
    Meaning("salvage"): "salvage, sal, salvage value",
    Meaning("life"): "life, lif",
    Meaning("inflation"): "inflation",
    # Words that only hold a sentence together
    EQUALS: "=, :",
    JOIN: "of, is, an, a, the, my, enter, 2nd, set, sto, mode, goes up to, goes to, drops to, was, were",
    Meaning(role=Role.IN): "in",
    NOTHING: "for, over, on, with, and, if, it, me, will, would, be, do, does, can, have, fixed, show, today, now, "
    "money, take, per, plus, buy, from, convert, see, full, please, in total, give, tell, but",
}
WORDS = {
    **{alias: Meaning(name) for name, register in REGISTERS.items() for alias in (name, *register.aliases)},
    **{word: meaning for meaning, words in _TABLE.items() for word in words.split(", ")},
    ",": NOTHING,
}

WHOLE_LINES = {
    "clear": "clr, clr tvm, clear tvm, clrtvm, clear fin, fin, 2nd fv",
    "reset": "clear all, clear reg, reg, clr all, start over, restart, reset all, start again, reset enter",
    "show": "ls, list, vars, variables, registers, status, show all",
    "undo": "go back, undo that",
    "quit": "bye, :q",
    "help": "help me, how do i use this, how does this work, what can you do, examples, commands, man",
    "clear cf": "clr work, clrwork",
    "help rate": "iconv",
    "help mortgage": "mortgage, loan",
    "help retirement": "retire, retirement",
}

OPERATORS = {"plus": "+", "minus": "-", "less": "-", "times": "*", "x": "*", "divided by": "/", r"y\^?x": "^"}
# What each key of an HP-12C makes of the last value or two.
STACK_KEYS = {key: f"({{0}}{sign}{{1}})" for key, sign in zip("+-*x×/÷", "+-***//", strict=True)}
STACK_KEYS |= {"y^x": "({0}^{1})", "yx": "({0}^{1})", "e^x": "exp({0})", "ln": "ln({0})", "1/x": "(1/{0})"}
STACK_KEYS |= {"sqrt": "sqrt({0})", "√x": "sqrt({0})", "x^2": "({0}^2)", "%t": "(100*{1}/{0})"}
STACK_KEYS |= dict.fromkeys(("delta%", "δ%"), "(100*({1}/{0}-1))")
STACK_KEYS |= {"%": "({0}*{1}/100)", "%+": "({0}*(1+{1}/100))", "%-": "({0}*(1-{1}/100))"}

FACTORS = {
    "p/f": "v({n}, i={i})",
    "f/p": "((1+{i})^{n})",
    "p/a": "a({n}, i={i})",
    "f/a": "s({n}, i={i})",
    "a/p": "(1/a({n}, i={i}))",
    "a/f": "(1/s({n}, i={i}))",
    "p/g": "(Ia({n}, i={i})-a({n}, i={i}))",
    "a/g": "(Ia({n}, i={i})/a({n}, i={i})-1)",
}
FACTORS |= {"pvif": FACTORS["p/f"], "fvif": FACTORS["f/p"], "pvifa": FACTORS["p/a"], "fvifa": FACTORS["f/a"]}
