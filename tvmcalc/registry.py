"""Every command, listed once. It imports none of them, so that a line loads only the one it runs."""

from typing import Literal, NamedTuple

_CALCULATOR = "Calculator"
_LOANS = "Loans and savings"
_DECISIONS = "Decisions"
_FLOWS = "Cash flows and yields"
_THEORY = "Interest theory"
_MANY = "Many problems at once"
_ASSETS = "Bonds, assets and dates"


class Listing(NamedTuple):
    """`module` holds the command as `show_NAME`.

    A `calculation` touches a file only if an option names one. A `reader` may always read one. A `tool` is neither.
    """

    module: str
    group: str
    summary: str
    nature: Literal["calculation", "reader", "tool"] = "calculation"


COMMANDS = {
    "solve": Listing("commands.registers.solve", _CALCULATOR, "Solve for n, i, pv, pmt, fv, g, q or defer."),
    "eval": Listing(
        "commands.registers.evaluate", _CALCULATOR, "Work out an expression or a formula, or solve equations."
    ),
    "run": Listing("cli.script", _CALCULATOR, "Run a script of calculator lines.", "tool"),
    "amort": Listing("commands.loans.amort", _LOANS, "A loan's schedule, in whole cents."),
    "payoff": Listing(
        "commands.loans.payoff", _LOANS, "What pays off a loan on a date, from the payments really made."
    ),
    "apr": Listing("commands.loans.apr", _LOANS, "The annual percentage rate, by the US and the EU rules."),
    "balance": Listing("commands.loans.balance", _LOANS, "What is owed on a loan after so many payments."),
    "savings": Listing("commands.loans.savings", _LOANS, "A savings plan's schedule, or the deposit for a goal."),
    "plan": Listing(
        "commands.decisions.plan", _DECISIONS, "Save, then draw down: phases joined by then, with inflation."
    ),
    "compare": Listing(
        "commands.decisions.compare", _DECISIONS, "Set cases of one calculation side by side, with vs.", "reader"
    ),
    "npv": Listing("commands.cashflows.npv", _FLOWS, "Net present value of cash flows."),
    "irr": Listing("commands.cashflows.irr", _FLOWS, "Every yield (internal rate of return) of cash flows."),
    "mirr": Listing("commands.cashflows.mirr", _FLOWS, "Modified internal rate of return."),
    "cashflow": Listing(
        "commands.cashflows.cashflow", _FLOWS, "The whole report on cash flows: value, yields, payback."
    ),
    "fund": Listing(
        "commands.cashflows.fund", _FLOWS, "Dollar-weighted and time-weighted yields of an account.", "reader"
    ),
    "annuity": Listing("commands.theory.annuity", _THEORY, "Value a stream of payments; solve one or two unknowns."),
    "lump": Listing("commands.theory.lump", _THEORY, "Value a single amount; solve one or two unknowns."),
    "rate": Listing("commands.theory.rate", _THEORY, "Convert between effective, nominal and discount rates."),
    "accumulate": Listing("commands.theory.growth", _THEORY, "Move an amount in time under any growth law."),
    "continuous": Listing("commands.theory.growth", _THEORY, "Value money that is paid continuously."),
    "sweep": Listing("commands.batch.sweep", _MANY, "A table of answers over one or two registers."),
    "batch": Listing("commands.batch.batch", _MANY, "Solve every row of a file.", "reader"),
    "bond": Listing("commands.assets.bond", _ASSETS, "A bond's price or yield, duration and book value."),
    "depreciation": Listing("commands.assets.depreciation", _ASSETS, "An asset's depreciation, year by year."),
    "days": Listing("commands.assets.days", _ASSETS, "Days and years between two dates."),
    "completion": Listing("cli.completion", "Shell", "Print the completion script for bash, zsh or fish.", "tool"),
}
