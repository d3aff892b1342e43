"""Each register, described once. Options, completion, the toolbar, file columns and help all come from here."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Literal, NamedTuple

from tvmcalc.core.annuities.problem import Problem
from tvmcalc.core.errors import MissingInput
from tvmcalc.core.interest.rates import Convention
from tvmcalc.core.precision import INFINITY, ONE

from .quantity import Quantity

Setting = Quantity | str

FREQUENCIES = {"annual": 1, "semiannual": 2, "quarterly": 4, "monthly": 12, "biweekly": 26, "weekly": 52, "daily": 365}
WORD_ALIASES = {
    "bgn": "begin",
    "annually": "annual",
    "yearly": "annual",
    "semiannually": "semiannual",
    "cont": "continuous",
    "infinity": "inf",
}
RATE_SETTINGS = ("py", "cy", "quote")
KEPT_BY_CLEAR = (*RATE_SETTINGS, "timing")
_TERMS_IN_UNITS = ("term (years)", "term (months)", "term years", "term months", "term in years", "term in months")


class Register(NamedTuple):
    """What a register holds and what it is called. `headers` are other names for its column in a file."""

    kind: Literal["length", "rate", "money", "frequency", "word"]
    label: str
    help: str
    aliases: tuple[str, ...] = ()
    headers: tuple[str, ...] = ()
    words: tuple[str, ...] = ()


REGISTERS = {
    "n": Register(
        "length",
        "Payments",
        "number of payments: 360, 30y, 18mo or inf",
        headers=("nper", "periods", "term", "number of payments", "number of periods", *_TERMS_IN_UNITS),
        words=("inf",),
    ),
    "i": Register(
        "rate",
        "Interest a year",
        "nominal rate a year, in percent",
        ("i/y", "rate"),
        ("interest rate", "annual rate", "annual interest rate", "apr"),
    ),
    "pv": Register("money", "Present value", "present value", headers=("present value",)),
    "pmt": Register("money", "Payment", "the first payment", headers=("payment",)),
    "fv": Register("money", "Future value", "future value", headers=("future value",)),
    "py": Register(
        "frequency", "Payments a year", "payments a year (default 1)", ("p/y",), ("payments per year",), (*FREQUENCIES,)
    ),
    "cy": Register(
        "frequency",
        "Compoundings a year",
        "compoundings a year, or cont (default: py)",
        ("c/y",),
        ("compoundings per year", "compounding"),
        (*FREQUENCIES, "cont"),
    ),
    "quote": Register("word", "Kind of rate", "what kind of rate i is", words=("interest", "discount")),
    "timing": Register("word", "Timing", "when in a period payments fall", words=("end", "begin", "continuous")),
    "g": Register(
        "rate", "Growth a step", "percent by which the payment rises each time", ("growth",), ("growth rate",)
    ),
    "q": Register("money", "Added each step", "amount added to the signed payment each time", ("step",)),
    "every": Register("length", "Payments a step", "payments between rises from g or q: 12 or 1y (default 1)"),
    "defer": Register(
        "length", "Periods deferred", "periods to wait before the payment periods start", headers=("deferral",)
    ),
    "hold": Register("length", "Periods held", "periods from the end of the payments until FV"),
}
_NAMES = {alias: name for name, register in REGISTERS.items() for alias in (name, *register.aliases)}
DEFAULTS = Problem()


def register_name(typed: str) -> str | None:
    return _NAMES.get(typed.lower())


def word_setting(name: str, typed: str) -> Setting | None:
    """What a word such as `monthly` or `begin` means for this register, if anything."""
    word = WORD_ALIASES.get(typed.lower(), typed.lower())
    register = REGISTERS[name]
    if (name, word) in (("cy", "continuous"), ("cy", "inf"), ("n", "inf")):
        return Quantity(INFINITY)
    if word not in register.words:
        return None
    return Quantity(Decimal(FREQUENCIES[word])) if register.kind == "frequency" else word


class Registers(dict[str, Setting]):
    """The registers that have been set. It is never changed once made."""

    def updated(self, settings: Mapping[str, Setting]) -> "Registers":
        return Registers({**self, **settings})

    def only(self, names: Iterable[str]) -> "Registers":
        return Registers({name: self[name] for name in names if name in self})

    def without(self, *names: str) -> "Registers":
        return self.only(name for name in self if name not in names)

    @property
    def py(self) -> Decimal:
        py = self.get("py")
        return py.number if isinstance(py, Quantity) else ONE

    @property
    def convention(self) -> Convention:
        return Convention(self.py, self.number("cy"), str(self.value("quote")))

    def value(self, name: str) -> Decimal | str:
        """The register in periods, percent or money, or its default."""
        setting = self.get(name)
        if setting is None:
            return self.py if name == "cy" else getattr(DEFAULTS, name)
        return setting if isinstance(setting, str) else setting.at(self.py)

    def reported(self, name: str) -> Decimal | str | None:
        """The value as a report gives it: n and i have no default, and continuous compounding is a word."""
        if name in ("n", "i") and name not in self:
            return None
        value = self.value(name)
        return "cont" if name == "cy" and value == INFINITY else value

    def number(self, name: str) -> Decimal:
        if name in ("n", "i"):
            self.require(name)
        return Decimal(self.value(name))

    def require(self, *names: str) -> None:
        for name in names:
            if name not in self:
                example = {"n": "30y", "i": "6.5"}.get(name, "1000")
                raise MissingInput(f"{name} is not set", f"Give it a value, such as {name}={example}.")

    def problem(self) -> Problem:
        return Problem._make(map(self.value, Problem._fields))

    def unusual(self) -> list[str]:
        """The settings, other than the five main registers, that are not at their default."""
        usual = Registers(self.only(["py"]))
        return [
            name for name in list(REGISTERS)[5:] if self.value(name) != (ONE if name == "py" else usual.value(name))
        ]
