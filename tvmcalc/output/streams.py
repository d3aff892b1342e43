"""The standard streams, which may be closed, full, non-blocking, or only pretend to be terminals."""

import io
import os
import stat
import sys
import time
from contextlib import suppress
from typing import IO, TYPE_CHECKING, Any, TextIO

from .text import stand_ins

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_POLLING_PAUSE = 0.01


def is_terminal(stream: IO[Any] | None) -> bool:
    """On Windows `isatty` is true of NUL too."""
    try:
        if stream is None or not stream.isatty():
            return False
        if sys.platform == "win32":
            import ctypes
            import msvcrt

            handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
            return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.pointer(ctypes.c_ulong())))
        os.get_terminal_size(stream.fileno())
    except (OSError, ValueError):
        return False
    return True


def terminal_width(terminal: TextIO) -> int:
    with suppress(OSError, ValueError):
        return os.get_terminal_size(terminal.fileno()).columns or 80
    return 80


def is_pipe(stream: IO[Any]) -> bool:
    try:
        mode = os.fstat(stream.fileno()).st_mode
    except (OSError, ValueError):
        return False
    return stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode)


def standard_input() -> IO[bytes]:
    """Without a buffer, so that a read gives what has arrived. A program that runs tvmcalc may have replaced it."""
    if sys.stdin is None:
        raise OSError("it is closed")
    if not hasattr(sys.stdin, "buffer"):
        return io.BytesIO(sys.stdin.read().encode(errors="replace"))
    return getattr(sys.stdin.buffer, "raw", sys.stdin.buffer)


def read_some(file: IO[bytes], size: int) -> bytes:
    """Empty only at the end: a non-blocking file that has nothing yet is waited for."""
    while (data := file.read(size)) is None:
        _wait_for(file, writing=False)
    return data


def has_arrived(file: IO[bytes], within: float = 0) -> bool:
    """Whether a read is sure not to wait."""
    import select

    try:
        return bool(select.select([file], [], [], within)[0])
    except (OSError, ValueError):  # On Windows, select takes only sockets.
        return False


def _wait_for(file: IO[bytes], writing: bool) -> None:
    import select

    try:
        if writing:
            select.select([], [file], [])
        else:
            select.select([file], [], [])
    except (OSError, ValueError):
        time.sleep(_POLLING_PAUSE)


class Outlet(io.FileIO):
    """Writes all that it is given, waiting if it must. It holds nothing back, so closing it cannot fail or hang."""

    def write(self, data: "ReadableBuffer", /) -> int:
        whole = rest = memoryview(data).cast("B")
        while rest:
            if written := super().write(rest):
                rest = rest[written:]
            else:
                _wait_for(self, writing=True)
        return len(whole)


class _MessageOutlet(Outlet):
    """A message that cannot be written must not stop the results."""

    def write(self, data: "ReadableBuffer", /) -> int:
        with suppress(OSError):
            super().write(data)
        return memoryview(data).nbytes


def prepare_streams() -> None:
    """Pipes carry UTF-8 everywhere. A terminal keeps its encoding, and gets plain stand-ins for what that lacks."""
    for descriptor, stream in enumerate((sys.stdin, sys.stdout, sys.stderr)):
        if stream is None:
            # The next file to be opened would take this number. Writing to its stand-in still fails.
            os.dup2(os.open(os.devnull, os.O_RDONLY), descriptor)
    sys.stdout = _prepared(sys.stdout, 1, Outlet)
    sys.stderr = _prepared(sys.stderr, 2, _MessageOutlet)


def _prepared(stream: TextIO | None, descriptor: int, outlet: type[Outlet]) -> TextIO:
    encoding = "utf-8"
    if stream and is_terminal(stream):
        # Python switches to UTF-8 under the C locale, though the terminal may not understand it.
        encoding = "ascii" if os.environ.get("LC_ALL") in ("C", "POSIX") else stream.encoding
    if stream is None or _is_plain_descriptor(stream, descriptor):
        return io.TextIOWrapper(outlet(descriptor, "w", closefd=False), encoding, stand_ins(), write_through=True)
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(encoding=encoding, errors=stand_ins())
    return stream


def _is_plain_descriptor(stream: TextIO, descriptor: int) -> bool:
    """A Windows console is not, nor is a stream that another program has put in its place."""
    buffer = getattr(stream, "buffer", None)
    raw = getattr(buffer, "raw", buffer)
    return type(raw) is io.FileIO and raw.fileno() == descriptor
