"""How a run ends: with an exit code and a message, or by the signal that stopped it."""

import errno
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from types import FrameType

from tvmcalc.core.errors import TvmError

from .messages import report_error, report_failure
from .streams import is_pipe, is_terminal, prepare_streams

_BY_SIGNAL = 128
_FORCING_COLOUR = ("FORCE_COLOR", "PY_COLORS", "TTY_COMPATIBLE", "GITHUB_ACTIONS")
_ENDING_SIGNALS = [member for member in signal.Signals if member.name in ("SIGTERM", "SIGHUP")]


def exit_code(work: Callable[[], None]) -> int:
    """Run `work` and report its failure. Nothing about the process is changed, so another program may call this."""
    try:
        work()
        sys.stdout.flush()
    except TvmError as error:
        report_error(error)
        return error.exit_code
    except OSError as error:
        if _reader_has_left(error):
            return 0
        cause = "standard output is closed" if error.errno == errno.EBADF else error.strerror or error
        report_error(TvmError(f"cannot write the output: {cause}"))
        return TvmError.exit_code
    except SystemExit as leaving:
        # Rich exits like this when the reader of the help has left.
        if not isinstance(leaving.__context__, BrokenPipeError):
            raise
    except Exception as error:
        report_failure(error)
        return TvmError.exit_code
    return 0


def _reader_has_left(error: OSError) -> bool:
    """As `head` does. Windows reports that as an invalid argument."""
    return isinstance(error, BrokenPipeError) or (error.errno == errno.EINVAL and is_pipe(sys.stdout))


def run_as_process(work: Callable[[], None]) -> int:
    """A signal unwinds `work`, which removes temporary files and restores the terminal, and then ends the process."""
    received: list[int] = []

    def unwind(number: int, frame: FrameType | None) -> None:
        received.append(number)
        # A closing terminal may signal twice, and the second must not break into the clean-up.
        if not isinstance(sys.exception(), SystemExit):
            _leave(_BY_SIGNAL + number)

    try:
        for number in _ENDING_SIGNALS:
            if signal.getsignal(number) == signal.SIG_DFL:  # Under nohup it is ignored, and stays so.
                signal.signal(number, unwind)
        prepare_streams()
        if not is_terminal(sys.stdout) and not is_pipe(sys.stdout):
            # Typer would colour the help even in a file.
            for name in _FORCING_COLOUR:
                os.environ.pop(name, None)
        return exit_code(work)
    except KeyboardInterrupt:
        received.append(signal.SIGINT)
        return _BY_SIGNAL + signal.SIGINT
    finally:
        if received:
            _die_of(received[0])


def _leave(code: int) -> None:
    """Raise SystemExit, but between the steps of a prompt's event loop: inside one it leaves the terminal raw."""
    # No loop runs unless asyncio has been imported, and the signal may have come in the middle of that.
    running_loop = getattr(sys.modules.get("asyncio"), "get_running_loop", None)
    if running_loop:
        with suppress(RuntimeError):
            running_loop().call_soon_threadsafe(sys.exit, code)
            return
    raise SystemExit(code)


def _die_of(number: int) -> None:
    """A shell stops its loop only if the command died of the signal. Windows has only the exit code."""
    if os.name == "posix":
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
