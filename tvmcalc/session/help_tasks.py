"""Help by task: for each, the lines to type in order, and what each one does."""

from typing import NamedTuple


class Task(NamedTuple):
    summary: str
    opening: str
    steps: dict[str, str]
    closing: str


TASKS = {
    "mortgage": Task(
        "a loan's payment, schedule and true cost",
        "A loan is positive, since you receive it, and its payments are negative.",
        {
            "n=30y i=6.5 py=12 pv=300k solve pmt": "the monthly payment",
            "amort by=year": "the schedule, year by year",
            "amort extra=200": "what 200 more a month saves",
            "balance after=5y": "what is owed after 5 years",
            "apr fee=4000": "the rate, with the fees",
            "sweep pmt i=5..7:0.5 n=15y,30y": "other rates and terms",
            "amort vs n=15y i=6": "two loans, side by side",
            "pmt=-2500 solve n": "how soon 2,500 repays it",
            "n=30y pmt=-2000 solve pv": "what 2,000 can borrow",
        },
        "form asks for the same in plain words.",
    ),
    "retirement": Task(
        "saving up, and drawing down",
        "What you pay in is negative, and what you take out is positive.",
        {
            "n=30y i=6 py=12 pv=-20k pmt=-500 fv?": "what savings grow to",
            "savings by=year --plot": "the same, year by year",
            "fv=1m solve pmt": "what to save for a million",
            "pv=-1m fv=0 pmt=6000 solve n": "how long a million lasts",
            "n=25y solve pmt": "what it pays for 25 years",
            "plan n=30y pmt? then n=25y pmt=4000": "what to save, to draw 4,000",
            "plan pmt=-1000 n? then n=25y pmt=4000": "when the saving can stop",
        },
        "help plan shows how to allow for inflation, and form asks in plain words.",
    ),
    "project": Task(
        "the value and the yield of cash flows",
        "The first flow is today's, and money paid out is negative. 300x5 is five of 300.",
        {
            "npv -1000 300x5 i=8": "the net present value at 8 %",
            "irr -1000 300x5": "every rate that makes it 0",
            "cashflow -1000 300x5 i=8 --plot": "both, with the payback",
            "mirr -1000 300x5 i=8": "with the returns reinvested",
            "let mill = [-1000, 300x5]": "keeps the flows by name",
            "mill[2] = 450": "changes one of them",
            "irr mill vs -1000 700 600": "two projects, side by side",
            "irr -1000@2027-01-15 1100@2028-03-01": "flows on dates",
        },
        "file=flows.csv reads the flows from a file or a workbook.",
    ),
    "ba2": Task(
        "the keys of a BA II Plus",
        "The registers and the signs are the same. The name comes before the value.",
        {
            "P/Y=12 C/Y=12": "2nd P/Y",
            "N=30y I/Y=6.5 PV=200000 FV=0": "30 xP/Y N, 6.5 I/Y, ...",
            "CPT PMT": "CPT PMT",
            "amort from=1 to=12": "2nd AMORT, with P1 and P2",
            "begin": "2nd BGN; end goes back",
            "clear": "2nd CLR TVM",
            "npv -1000 300x5 i=8 py=1 cy=1": "CF, with F01 = 5, then NPV",
            "irr -1000 300x5": "IRR",
            "rate 6.5 cy=12": "2nd ICONV",
            "let m1=ans": "STO 1; type m1 to recall it",
        },
        "bond, depreciation and days are BOND, DEPR and DATE. set digits 4 is FORMAT.",
    ),
    "hp12c": Task(
        "the keys of an HP-12C",
        "The signs are the same, but i is the rate a year: py=12 does what g does.",
        {
            "py=12 n=30y i=6.5": "30 g n, 6.5 g i",
            "pv=200000 fv=0 pmt?": "200000 PV, 0 FV, PMT",
            "amort to=12": "12 f AMORT",
            "pmt=-1500 n?": "1500 CHS PMT, n; not rounded up",
            "begin": "g BEG; end is g END",
            "clear": "f FIN",
            "npv -1000 300x5 i=8 py=1": "g CFo, g CFj, g Nj, f NPV",
            "irr -1000 300x5": "f IRR",
            "(2+3)*4": "2 ENTER 3 + 4 x",
        },
        "There is no stack: ans is the last result. set digits 4 is f 4.",
    ),
}
TASK_NAMES = {
    **{name: name for name in TASKS},
    **dict.fromkeys(("loan", "loans"), "mortgage"),
    **dict.fromkeys(("retire", "pension", "saving"), "retirement"),
    **dict.fromkeys(("investment", "flows"), "project"),
    **dict.fromkeys(("baii", "ti"), "ba2"),
    **dict.fromkeys(("hp", "12c", "hp-12c"), "hp12c"),
}
