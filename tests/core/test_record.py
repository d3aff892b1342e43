from __future__ import annotations

import copy

import pytest

from tvmcalc.core.record import NamedTuple


class Point(NamedTuple):
    x: int
    y: int = 2
    z: int = 3


def test_a_record_behaves_as_a_named_tuple():
    assert Point(1) == Point(1, 2) == Point(z=3, x=1) == Point._make([1, 2, 3]) == (1, 2, 3)
    moved = Point(1, z=5)._replace(y=4)
    assert (moved.x, moved.y, moved.z) == copy.deepcopy(moved) == (1, 4, 5)
    assert repr(moved) == "Point(x=1, y=4, z=5)"


@pytest.mark.parametrize(
    "misuse",
    [Point, lambda: Point(1, 2, 3, 4), lambda: Point(1, x=1), lambda: Point(1)._replace(w=1)],
    ids=["too few", "too many", "twice", "unknown"],
)
def test_a_record_refuses_what_does_not_fit(misuse):
    with pytest.raises((TypeError, KeyError)):
        misuse()
