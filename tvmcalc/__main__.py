"""The entry point."""

import gc
import os
import sys
from typing import NoReturn

from tvmcalc.output.process import run_as_process


def main() -> int:
    # Nothing here multiplies matrices, and starting a thread for each core would slow NumPy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Looking for garbage among freshly imported modules, and again at exit, is time wasted.
    gc.set_threshold(50_000)
    try:
        return run_as_process(_launch)
    finally:
        gc.freeze()


def run() -> NoReturn:
    sys.exit(main())


def _launch() -> None:
    # Imported here, where Ctrl-C is already caught.
    from tvmcalc.cli.launcher import launch

    launch(sys.argv[1:])


if __name__ == "__main__":
    run()
