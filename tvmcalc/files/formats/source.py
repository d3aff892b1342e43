"""A file or standard input as text, whatever its encoding and line ends, piece by piece as it arrives."""

from __future__ import annotations

import codecs
import io
import os
import stat
import sys
from collections.abc import Iterator
from typing import IO

from tvmcalc.core.errors import BadInput
from tvmcalc.output.streams import has_arrived, is_terminal, read_some, standard_input

CHUNK = 1 << 18
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROL_BYTES = bytes([*range(9), *range(14, 26), *range(28, 32)])


class NoInput(BadInput):
    """Nothing is piped in, or the file is empty."""


def check_stdin(path: str, stdin_free: bool, hint: str = "Name a file.") -> None:
    if path == "-" and (not stdin_free or sys.stdin is None or is_terminal(sys.stdin)):
        raise NoInput("there is nothing to read: no file is named, and no data is piped in", hint)


class Source:
    """An open file, or standard input if the path is -."""

    def __init__(self, path: str, encoding: str = "") -> None:
        self._is_stdin = path == "-"
        self.name = "standard input" if path == "-" else path
        self.guessed_code_page = False
        self._encoding = encoding
        try:
            self._file = standard_input() if self._is_stdin else io.FileIO(os.path.expanduser(path))
        except (OSError, ValueError) as error:
            raise self._unreadable(error) from error
        self.size = _size(self._file)
        self.done = 0
        self.head = self._read()
        while 0 < len(self.head) < 4 and b"\n" not in self.head and (more := self._read()):
            self.head += more

    def __enter__(self) -> Source:
        return self

    def __exit__(self, *_: object) -> None:
        if not self._is_stdin:
            self._file.close()

    def everything(self) -> bytes:
        return self.head + b"".join(iter(self._read, b""))

    def texts(self, keep_line_ends: bool = False) -> Iterator[str]:
        """Every line end comes out as a line feed, unless they are kept. No piece ends between a CR and its LF."""
        encoding = self._encoding or self._marked_encoding()
        decoder = self._decoder(encoding or "utf-8")
        newlines = io.IncrementalNewlineDecoder(None, translate=not keep_line_ends)
        data = self.head
        all_ascii = True
        at_start = True
        while True:
            try:
                text = decoder.decode(data, final=not data)
            except UnicodeError as error:
                if encoding or not all_ascii or not isinstance(error, UnicodeDecodeError) or _holds_utf8(error):
                    raise BadInput(
                        f"{self.name} is not all in {encoding or 'one encoding'}: see about byte {self.done:,}",
                        "Name its encoding with --encoding, such as cp1252 or utf-8.",
                    ) from error
                # Everything so far was ASCII, which reads the same in Windows-1252.
                encoding = "cp1252"
                self.guessed_code_page = True
                decoder = self._decoder(encoding)
                data = bytes(error.object)
                continue
            all_ascii = all_ascii and text.isascii()
            if at_start and text:
                text = text.removeprefix("\ufeff")
                at_start = False
            if text := newlines.decode(text, final=not data):
                yield text
            if not data:
                return
            data = self._read()

    def _read(self) -> bytes:
        """What has arrived. A busy pipe gives little at a time, so its pieces are gathered into a chunk."""
        try:
            data = piece = read_some(self._file, CHUNK)
            while piece and len(data) < CHUNK and not self.size and has_arrived(self._file):
                piece = read_some(self._file, CHUNK - len(data))
                data += piece
        except OSError as error:
            raise self._unreadable(error) from error
        self.done += len(data)
        return data

    def _marked_encoding(self) -> str:
        if encoding := next((name for mark, name in _MARKS if self.head.startswith(mark)), ""):
            return encoding
        sample = self.head[:4096]
        even, odd = sample[::2].count(0), sample[1::2].count(0)
        if max(even, odd) > len(sample) / 4 > 8 * min(even, odd):
            return "utf-16-be" if even > odd else "utf-16-le"
        controls = len(sample) - len(sample.translate(None, _CONTROL_BYTES))
        if controls > max(len(sample) / 25, 3) or sample.startswith((b"\x1f\x8b", b"\x89PNG", b"PAR1")):
            raise BadInput(f"{self.name} is a binary file, not text", "Save it as CSV or .xlsx.")
        return ""

    def _decoder(self, encoding: str) -> codecs.IncrementalDecoder:
        try:
            b"    ".decode(encoding, "ignore")  # Refuses codecs such as base64, which are not for text.
            return codecs.getincrementaldecoder(encoding)()
        except (LookupError, ValueError):
            raise BadInput(f"unknown encoding {encoding[:40]!r}", "Try --encoding utf-8, utf-16 or cp1252.") from None

    def _unreadable(self, error: Exception) -> BadInput:
        return BadInput(f"cannot read {self.name}: {getattr(error, 'strerror', None) or error}")


def _holds_utf8(error: UnicodeDecodeError) -> bool:
    """Windows-1252 text is seldom valid UTF-8 by chance, so mostly valid text is UTF-8 with some damage."""
    text = error.object.decode("utf-8", "replace")
    return len(text) - len(text.encode("ascii", "ignore")) >= 2 * text.count("\ufffd")


def _size(file: IO[bytes]) -> int:
    """0 where it is not known, as for a pipe."""
    try:
        status = os.fstat(file.fileno())
    except (OSError, ValueError):
        return 0
    return status.st_size if stat.S_ISREG(status.st_mode) else 0
