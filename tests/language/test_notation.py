"""Flows, events, spans and lists as nodes."""

import pytest

from tvmcalc.language.syntax.notation import EventNode, RangeNode, parse_events, parse_flows, parse_list, parse_spans
from tvmcalc.language.syntax.scanning import split_list


@pytest.mark.parametrize(
    ("text", "flows"),
    [
        ("-1000 300x5, 500@7.5", [("-1000", None, ""), ("300", None, "5"), ("500", "7.5", "")]),
        ("300@2x5", [("300", "2", "5")]),
        ("300x5@2", [("300", "2", "5")]),
        ("100 + 5@15 Jan 2027", [("100 + 5", "15 Jan 2027", "")]),
        ("tax2", [("tax2", None, "")]),
    ],
)
def test_flows(text, flows):
    assert [(flow.amount, flow.when, flow.repeats) for flow in parse_flows(text)] == flows


def test_commas_separate_events_only_among_several_at_signs():
    assert parse_events("5,000@24") == [EventNode("5,000", "24", ["24"])]
    assert parse_events("5@1,200") == [EventNode("5", "1,200", ["1,200"])]
    assert parse_events("102@5,7") == [EventNode("102", "5,7", ["5", "7"])]
    assert [event.value for event in parse_events("max(1,2)@3,200@5")] == ["max(1,2)", "200"]


def test_a_range_may_have_a_step_and_a_time_of_day_is_none():
    assert parse_list("4, 5..7:0.5") == ["4", RangeNode("5", "7", "0.5", "5..7:0.5")]
    assert parse_spans("12..:1y") == [RangeNode("12", "", "1y", "12..:1y")]
    assert parse_spans("..2027-01-31T10:30") == [RangeNode("", "2027-01-31T10:30", "", "..2027-01-31T10:30")]
    assert parse_spans("Jan 15, 2027") == ["Jan 15, 2027"]


def test_commas_in_brackets_do_not_separate():
    assert split_list("min(1, max(2, 3)), 4,") == ["min(1, max(2, 3))", "4", ""]


def test_a_step_before_the_dots_is_refused(tvm):
    assert "unexpected ':1'" in tvm.error("sweep fv --i 5:1..7 --n 2 --pv 1")
