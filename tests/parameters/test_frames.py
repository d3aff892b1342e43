"""Flows from pandas and polars."""

from datetime import date

import pandas as pd
import pytest

import tvmcalc

DAYS = [date(2025, 1, 1), date(2025, 1, 1), date(2027, 1, 1)]
AMOUNTS = [-600, -400, 1210]


def npv(flows):
    return float(tvmcalc.npv(flows, i=5))


@pytest.mark.parametrize(
    "flows",
    [
        pd.Series(AMOUNTS, pd.to_datetime(DAYS)),
        pd.Series(AMOUNTS, [str(day) for day in DAYS]),
        pd.DataFrame({"cash": AMOUNTS}, DAYS),
        pd.DataFrame({"cash": AMOUNTS, "day": pd.to_datetime(DAYS)}),
        pd.DataFrame({"Time": [0, 0, 2], "cash": AMOUNTS}),
        pd.DataFrame([-1000, 0, 1210]),
        pd.Series([-1000, 0, 1210], [2025, 2026, 2027]),
        pd.Series([-1000, 0, 1210], pd.MultiIndex.from_product([["a"], [1, 2, 3]])),
    ],
)
def test_pandas_flows_fall_when_they_say(flows):
    assert npv(flows) == pytest.approx(1210 / 1.05**2 - 1000)


def test_polars_is_read_alike():
    pl = pytest.importorskip("polars")
    frame = pl.DataFrame({"day": DAYS, "cash": AMOUNTS})
    assert npv(frame) == npv(pl.Series([-1000, 0, 1210])) == pytest.approx(1210 / 1.05**2 - 1000)
    for flows in (frame.lazy(), pl.DataFrame({"day": [DAYS[0], None], "cash": [1, 2]})):
        with pytest.raises(tvmcalc.BadInput):
            npv(flows)


@pytest.mark.parametrize(
    "flows",
    [
        pd.DataFrame({"a": AMOUNTS, "b": AMOUNTS}),
        pd.DataFrame({"day": DAYS, "a": AMOUNTS, "b": AMOUNTS}),
        pd.DataFrame([[1, 2]], columns=["t", "t"]),
        pd.DataFrame({"time": [0, 1], "a": [1, 2]}, DAYS[1:]),
        pd.DataFrame(),
        pd.Series(DAYS),
        pd.Series([1, None]),
        pd.Series([1, 2], pd.to_datetime([DAYS[0], None])),
        pd.Series([1, 2], pd.MultiIndex.from_arrays([["a", "b"], DAYS[1:]])),
    ],
)
def test_what_is_not_plainly_flows_is_refused(flows):
    with pytest.raises(tvmcalc.BadInput):
        npv(flows)


def test_an_index_with_gaps_warns_and_the_advice_uses_it():
    flows = pd.Series([-1000, 1210], [0, 2])
    assert "zip(amounts, amounts.index)" in tvmcalc.irr(flows).warnings[0]
    assert tvmcalc.irr(zip(flows, flows.index, strict=True)).value == 10


def test_a_frame_is_refused_where_no_flows_are_wanted():
    with pytest.raises(tvmcalc.BadInput, match="frame"):
        tvmcalc.npv([0, 100], spot=pd.DataFrame([3, 4]))


def test_events_take_a_series_with_dates():
    terms = {"pv": 1000, "i": 6, "n": 6, "py": 12, "start": date(2027, 1, 1)}
    extra = pd.Series([300], pd.to_datetime(["2027-03-01"]))
    assert tvmcalc.amort(**terms, extra=extra).interest == tvmcalc.amort(**terms, extra="300@3").interest


@pytest.mark.parametrize(
    "index",
    [
        pd.period_range("2025-01", periods=3, freq="M"),
        pd.period_range("2025-01", periods=3, freq="Q"),
        pd.PeriodIndex(["2025", "2026", "2029"], freq="Y"),
        pd.to_timedelta([0, 30, 400], unit="D"),
        ["2025-01", "2025-07", "2026-01"],
    ],
)
def test_an_index_of_periods_gets_a_warning(index):
    assert "the index is not used" in tvmcalc.npv(pd.Series(AMOUNTS, index=index), i=5).warnings[0]


@pytest.mark.parametrize("index", [pd.period_range("2025", periods=3, freq="Y"), ["land", "works", "sale"]])
def test_years_in_turn_and_labels_get_none(index):
    assert not tvmcalc.npv(pd.Series(AMOUNTS, index=index), i=5).warnings
