"""A report takes the fields that it declares, and no others."""

from decimal import Decimal

import pytest

from tvmcalc.parameters.report import Report


class Priced(Report):
    price: Decimal
    unit: str = "cent"


class Taxed(Priced):
    _rate: Decimal


def test_a_report_has_its_parents_fields_and_defaults():
    report = Taxed(price=1, _rate=2)
    assert (report.price, report.unit, report._rate, report.notes) == (1, "cent", 2, ())


def test_an_unknown_field_is_refused():
    with pytest.raises(TypeError, match="Priced has no field _rate or prise"):
        Priced(price=1, prise=1, _rate=2)


def test_a_missing_field_is_refused():
    with pytest.raises(TypeError, match="Taxed needs _rate and price"):
        Taxed(unit="yen")
