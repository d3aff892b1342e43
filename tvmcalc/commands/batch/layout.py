"""The columns that a batch writes: the input's, then those that it works out, then the note."""

from collections.abc import Callable, Mapping, Sequence

from tvmcalc.files.sheet import Rows
from tvmcalc.output.result import Block, Texts

NOTE = "note"


class Layout:
    """`named` gives new names to some of the input's columns. Any of the `added` ones among them is written over."""

    def __init__(self, header: Sequence[str], named: Mapping[str, int], added: Sequence[str]) -> None:
        self._width = len(header)
        self._places = dict(named)
        lowered = [title.lower() for title in header]
        if NOTE in lowered and lowered.index(NOTE) not in named.values():
            self._places[NOTE] = lowered.index(NOTE)
        appended = [name for name in (*added, NOTE) if name not in self._places]
        self._places |= {name: index for index, name in enumerate(appended, self._width)}
        own = {index: name for name, index in self._places.items()}
        self.names: list[str] = []
        for index in range(self._width + len(appended)):
            self.names.append(own[index] if index in own else self._distinct(header[index]))

    def _distinct(self, title: str) -> str:
        while title in self.names or title in self._places:
            title += "_2"
        return title

    def block(
        self, rows: Rows, added: Mapping[str, Texts], notes: Sequence[str], respelt: Callable[[], Mapping[str, Texts]]
    ) -> Block:
        """`respelt` gives the named columns that are not written as they were read. CSV may never ask for them."""
        if self._places[NOTE] < self._width:
            notes = list(map(joined_notes, rows.columns[self._places[NOTE]], notes))
        written = {**added, NOTE: Texts(notes)}

        def every_column() -> list[Texts]:
            texts = dict(enumerate(map(Texts, rows.columns)))
            texts |= {self._places[name]: column for name, column in {**respelt(), **written}.items()}
            return [texts[index] for index in range(len(texts))]

        only_appends = all(self._places[name] >= self._width for name in written)
        return Block(every_column, rows.lines if rows.doubles and only_appends else (), list(written.values()))


def joined_notes(first: str, second: str) -> str:
    return f"{first}; {second}" if first and second else first or second
