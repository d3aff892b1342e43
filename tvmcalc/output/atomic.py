"""Replacing a file only once the new one is complete."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from tvmcalc.core.errors import BadInput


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
