"""Where worksheets, the history and the picker's marks live."""

import os
from pathlib import Path


def data_folder() -> Path:
    if home := os.environ.get("TVMCALC_HOME"):
        return Path(home)
    from platformdirs import user_data_path

    return user_data_path("tvmcalc", appauthor=False)
