"""Where output goes: a file, replaced only once the new one is complete, or a stream that is written to as it is."""

import io
import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from tvmcalc.core.errors import BadInput

from .streams import Outlet

_DESCRIPTOR_FOLDERS = ("/dev/fd", "/proc/self/fd")
_MOST_LINKS = 40


def is_stream(path: str) -> bool:
    """A device, a named pipe, or a descriptor such as /dev/stdout, even if the shell has sent that to a file."""
    if _descriptor(path) is not None:
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


@contextmanager
def text_file(path: str) -> Iterator[TextIO]:
    if is_stream(path):
        with _stream(path) as stream:
            yield io.TextIOWrapper(stream, "utf-8", "replace", newline="", write_through=True)
    else:
        with replacing(path) as new, open(new, "w", encoding="utf-8", errors="replace", newline="") as file:
            yield file


@contextmanager
def seekable_file(path: str) -> Iterator[str]:
    """A path for a writer that goes back over what it wrote. A stream gets the finished file."""
    if not is_stream(path):
        with replacing(path) as new:
            yield new
        return
    import tempfile

    with _stream(path) as stream, tempfile.TemporaryDirectory() as folder:
        yield (new := os.path.join(folder, "output"))
        with open(new, "rb") as finished:
            shutil.copyfileobj(finished, stream)


@contextmanager
def _stream(path: str) -> Iterator[Outlet]:
    """Opening a descriptor again by its name would empty the file behind it."""
    descriptor = _descriptor(path)
    with naming_write_errors(path), Outlet(path if descriptor is None else os.dup(descriptor), "w") as stream:
        yield stream


def _descriptor(path: str) -> int | None:
    """The number of this process's descriptor that the path leads to, if it does."""
    folders = [os.path.realpath(folder) for folder in _DESCRIPTOR_FOLDERS]
    with suppress(OSError, ValueError):
        for _ in range(_MOST_LINKS):
            folder, name = os.path.split(path)
            if name.isdecimal() and len(name) < 10 and os.path.realpath(folder) in folders:
                return int(name)
            path = os.path.join(folder, os.readlink(path))
    return None


def check_sheets_are_kept(path: str, inputs: Iterable[str]) -> None:
    """A workbook is written whole, so writing over one of the `inputs` would drop its other sheets."""
    if not any(_is_same_file(path, read) for read in inputs):
        return
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        with open(path, "rb") as file:
            sheets = CalamineWorkbook.from_filelike(file).sheet_names
    except (CalamineError, OSError):
        return
    if len(sheets) > 1:
        raise BadInput(
            f"{path} is the workbook that is being read, and writing over it would drop its other sheets",
            "Give --output another name.",
        )


def _is_same_file(path: str, read: str) -> bool:
    try:
        status = os.fstat(sys.stdin.fileno()) if read == "-" else os.stat(os.path.expanduser(read))
        return os.path.isfile(path) and os.path.samestat(os.stat(path), status)
    except (OSError, ValueError, AttributeError):
        return False


@contextmanager
def replacing(path: str) -> Iterator[str]:
    """A path to write to, which takes the place of `path` if the block ends well."""
    with naming_write_errors(path):
        target = os.path.realpath(path)
        temporary = os.path.join(os.path.dirname(target), f".tvmcalc-{os.urandom(6).hex()}.tmp")
        try:
            # Made first, so that a folder that cannot be written is reported before any work is done.
            with open(temporary, "xb") as file:
                if os.path.isfile(target):
                    with open(target, "ab"):
                        shutil.copymode(target, temporary)
                yield temporary
                os.fsync(file.fileno())
            os.replace(temporary, target)
        finally:
            with suppress(OSError):
                os.unlink(temporary)


@contextmanager
def naming_write_errors(path: str) -> Iterator[None]:
    """A reader that has left is no error."""
    try:
        yield
    except BrokenPipeError:
        raise
    except (OSError, ValueError) as error:
        raise BadInput(f"cannot write {path}: {getattr(error, 'strerror', None) or error}") from error
