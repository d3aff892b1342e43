"""Cells that a workbook held as something other than text. They read as text, and a workbook gets their types back."""

from datetime import date, datetime, time


class Percent(str):
    """A number shown as a percent, such as 6.5%."""

    __slots__ = ()


class Moment(str):
    """A date, a time of day, or both, in ISO form."""

    __slots__ = ()

    @property
    def value(self) -> date | datetime | time:
        if "-" not in self:
            return time.fromisoformat(self)
        return datetime.fromisoformat(self) if ":" in self else date.fromisoformat(self)
