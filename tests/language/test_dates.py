from datetime import date

import pytest

from tvmcalc.core.errors import BadInput
from tvmcalc.language.syntax.dates import read_date


@pytest.mark.parametrize(
    "text",
    [
        *("2027-03-25", "2027/3/25", "20270325", "25.03.2027", "3/25/27", "25-Mar-27", "March 25th, 2027"),
        *("25. März 2027", "2027-03-25T10:30:00Z", "3/25/2027 1:30 PM", "Thu, 25 Mar 2027"),
    ],
)
def test_spellings(text):
    assert read_date(text) == date(2027, 3, 25)


@pytest.mark.parametrize(
    ("text", "says"), [("01/02/2027", "dates dmy"), ("2027-02-30", "impossible"), ("soon", "cannot read")]
)
def test_refusals(text, says):
    with pytest.raises(BadInput, match=says):
        read_date(text)


def test_a_variable_named_today_is_a_time(tvm):
    assert tvm("", "let today=2; npv 121 i=10 --start today").out == "100\n"
