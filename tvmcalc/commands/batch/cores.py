"""Sharing rows among the processor's cores. Each further process is a fork, which lives for one block of rows."""

import os
import pickle
import signal
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any, TypeVar

_Found = TypeVar("_Found")

_MOST_CORES = 8
# Fewer rows than this do not repay a fork.
_LEAST_SHARE = 50


def usable_cores() -> int:
    """How many cores may be used. A fork is safe only on Linux, and in a process without other threads."""
    try:
        is_alone = len(os.listdir("/proc/self/task")) == 1
        return min(len(os.sched_getaffinity(0)), _MOST_CORES) if is_alone else 1
    except (OSError, AttributeError):
        return 1


def on_each_row(calculate: Callable[[int], _Found], count: int) -> list[_Found]:
    """The results for `count` rows, in order. `calculate` must change nothing that is read later."""
    cores = min(usable_cores(), count // _LEAST_SHARE)
    if cores < 2:
        return list(map(calculate, range(count)))
    # The first row loads the modules that all need.
    found = [calculate(0)] * count
    own, *shares = (range(first, count, cores) for first in range(1, cores + 1))
    with ExitStack() as cleanup:
        pipes = [_start(calculate, share, cleanup) for share in shares]
        found[own.start :: cores] = map(calculate, own)
        for share, pipe in zip(shares, pipes, strict=True):
            # Where a fork failed, its rows are worked here, and a fault of theirs is then raised as usual.
            found[share.start :: cores] = _collect(pipe) or map(calculate, share)
    return found


def _start(calculate: Callable[[int], object], rows: range, cleanup: ExitStack) -> int | None:
    """Fork a process that works these rows, and return the pipe that it answers on. `cleanup` ends it."""
    # The fork keeps these blocked, so that Ctrl-C never makes it run the clean-up of the process that it copies.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, (signal.SIGINT, signal.SIGTERM, signal.SIGHUP))
    try:
        reading, writing = os.pipe()
        cleanup.callback(os.close, reading)
        with open(writing, "wb") as pipe:
            if not (process := os.fork()):
                try:
                    os.close(reading)
                    pickle.dump(list(map(calculate, rows)), pipe)
                    pipe.flush()
                finally:
                    os._exit(0)
        cleanup.callback(_end, process)
        return reading
    except OSError:
        return None
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _collect(pipe: int | None) -> Any:
    if pipe is not None:
        with open(pipe, "rb", closefd=False) as file, suppress(EOFError, pickle.UnpicklingError):
            return pickle.load(file)
    return None


def _end(process: int) -> None:
    with suppress(ChildProcessError, ProcessLookupError):
        if not os.waitpid(process, os.WNOHANG)[0]:
            os.kill(process, signal.SIGKILL)
            os.waitpid(process, 0)
