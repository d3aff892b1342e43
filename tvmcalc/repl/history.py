"""The history file. A folder that cannot be read or written only makes the history last as long as the REPL."""

from collections.abc import Iterable
from contextlib import suppress

from prompt_toolkit.history import FileHistory

from tvmcalc.session.folder import data_folder


class ForgivingHistory(FileHistory):
    def __init__(self) -> None:
        super().__init__(data_folder() / "history")

    def load_history_strings(self) -> Iterable[str]:
        with suppress(OSError):
            return super().load_history_strings()
        return []

    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):
            data_folder().mkdir(parents=True, exist_ok=True)
            super().store_string(string)
