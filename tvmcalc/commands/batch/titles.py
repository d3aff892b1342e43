"""Which column of a batch holds which register, and which register is to be solved."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from itertools import chain
from typing import NamedTuple

from tvmcalc.core.annuities.problem import AMOUNTS, FIVE
from tvmcalc.core.annuities.solve import LINEAR
from tvmcalc.core.errors import BadInput
from tvmcalc.core.messages import Messages
from tvmcalc.files.cells.numbers import looks_like_number
from tvmcalc.files.choosing.header import Wanted, loose_title, missing_column, months_in_column
from tvmcalc.files.choosing.usual import likely_title, missing_columns, usual_places
from tvmcalc.files.sheet import Sheet
from tvmcalc.language.registers import REGISTERS, Registers
from tvmcalc.ledgers.words import phrases

SAMPLE_ROWS = 20
REGISTER_TITLES = {name: (*register.aliases, *register.headers) for name, register in REGISTERS.items()}
# What lenders' files call them, the best first.
LOAN_TITLES = {
    "n": phrases(
        "loan term, loan term months, original loan term, original term, orig term, orig loan term, term in months",
        "amortization term, number of installments, number of instalments, tenor, tenure, loan duration, months, years",
        "laufzeit, laufzeit monate, durée, plazo, looptijd, durata",
    ),
    "i": phrases(
        "int rate, loan int rate, note rate, original interest rate, orig rate, orig rt, loan rate, contract rate",
        "rate of interest, borrower rate, nominal rate, interest rate pct, rate pct",
        "sollzins, zinssatz, taux, tasa, rentepercentage, tasso",
    ),
    "pv": phrases(
        "loan amount, loan amnt, loan amt, original loan amount, loan original amount, original upb, orig upb",
        "original balance, original principal, amount financed, amount borrowed, funded amount, funded amnt",
        "principal, principal amount, darlehensbetrag, kreditbetrag, montant du prêt, capital emprunté",
        "importe del préstamo, hoofdsom, importo del prestito",
    ),
    "pmt": phrases(
        "installment, instalment, monthly payment, monthly installment, monthly instalment, monthly loan payment",
        "payment amount, installment amount, scheduled payment, emi",
        "monatsrate, mensualité, cuota, termijnbedrag, rata",
    ),
}
# Too loose ever to take for a register, and too close to pass over in silence.
LOOK_ALIKES = {
    "fv": phrases("balloon, balloon payment, balloon amount, residual, residual value, goal"),
    "timing": phrases("type, when, begin, due"),
    "py": phrases("frequency, payment frequency"),
}


class RegisterPlaces(NamedTuple):
    """Each register's column, and the one to solve. `usual` are those known only by a lender's title."""

    places: Mapping[str, int]
    target: str
    usual: Collection[str]

    @property
    def inputs(self) -> dict[str, int]:
        return {name: index for name, index in self.places.items() if name != self.target}


def wanted_registers(chosen: Mapping[str, str]) -> Wanted:
    rates = [name for name, register in REGISTERS.items() if register.kind == "rate"]
    return Wanted(REGISTER_TITLES, chosen, LOAN_TITLES, rates)


def is_titled(title: str, titles: Iterable[str]) -> bool:
    return loose_title(title) in _loosely(tuple(titles))


@cache
def _loosely(titles: tuple[str, ...]) -> set[str]:
    return set(map(loose_title, titles))


def sampled(sheet: Sheet) -> tuple[Sheet, list[list[str]]]:
    """The sheet with none of its rows used up, and each column's first cells that are not empty."""
    first = next(sheet.blocks, None)
    if first is None:
        return sheet, [[] for _ in sheet.header]
    samples = [[cell for cell in cells[:SAMPLE_ROWS] if cell.strip()] for cells in first.columns]
    return sheet._replace(blocks=chain([first], sheet.blocks)), samples


def find_registers(
    wanted: Wanted,
    header: Sequence[str],
    samples: Sequence[Sequence[str]],
    preset: Collection[str],
    target: str | None,
    messages: Messages,
) -> RegisterPlaces:
    """Find the registers' columns and the target. `preset` are the registers that have a value for every row."""
    places = wanted.locate(header)
    usual: dict[str, int] = {}
    worded = [index for index, cells in enumerate(samples) if cells and not any(map(looks_like_number, cells))]
    solved = target or _only_unknown([*places, *preset])
    if solved is None or _lacks_columns([*places, *preset], solved) or not places.keys() - {solved}:
        absent = [name for name in FIVE if name not in (*places, *preset, solved)]
        usual = usual_places(wanted, header, places, absent, messages, lambda index: index not in worded)
        places |= usual
    known = [*places, *preset]
    solved = solved or _only_unknown(known)
    # A file that has every figure of its loans does not say which one is to be checked.
    if solved is None or (usual and not target and solved == "fv"):
        raise BadInput("which register is to be solved?", "Name it, as in --solve pmt.")
    if _lacks_columns(known, solved):
        raise _missing(wanted, header, [*places.values(), *worded], known, solved)
    if not places.keys() - {solved}:
        raise missing_column("any register", header, "Name one with --column pv=HEADER.")
    return RegisterPlaces(places, solved, usual.keys())


def title_months(sheet: Sheet, name: str, places: Mapping[str, int], defaults: Registers) -> int:
    """The months in the unit of a title such as Term (years), where py makes it matter. Otherwise 0, for periods."""
    months = months_in_column(sheet, places[name]) if REGISTERS[name].kind == "length" else 0
    return months if "py" in places or ("py" in defaults and months * defaults.py != 12) else 0


def _only_unknown(known: Collection[str]) -> str | None:
    unset = [name for name in FIVE if name not in known]
    return unset[0] if len(unset) == 1 or unset[1:] == ["fv"] else None


def _lacks_amounts(known: Collection[str], target: str) -> bool:
    return sum(name in known and name != target for name in AMOUNTS) < (1 if target in LINEAR else 2)


def _lacks_columns(known: Collection[str], target: str) -> bool:
    return any(name not in (*known, target) for name in ("n", "i")) or _lacks_amounts(known, target)


def _missing(
    wanted: Wanted, header: Sequence[str], taken: Sequence[int], known: Collection[str], target: str
) -> BadInput:
    """The error for missing columns: n and i, each amount with a likely column, and as many more as are needed."""
    wanted = wanted._replace(usual={**LOAN_TITLES, "fv": LOOK_ALIKES["fv"]})
    places = {str(index): index for index in taken}
    likely: dict[str, str] = {}
    absent = [name for name in FIVE if name not in (*known, target)]
    for name in absent:
        if title := likely_title(wanted, name, header, places):
            likely[name] = title
            places[name] = header.index(title)
    needed = {name for name in absent if name in likely or name not in AMOUNTS}
    for name in absent:
        if _lacks_amounts([*known, *needed], target):
            needed.add(name)
    candidates = {name: likely.get(name, "") for name in absent if name in needed}
    return missing_columns(candidates, header, f", or give --{next(iter(candidates))} for every row")
