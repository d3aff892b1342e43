from datetime import date

import pytest

from tvmcalc.core.messages import Messages
from tvmcalc.files.reader import FileRequest
from tvmcalc.ledgers.flows import read_flow_file

CSV = b"date;type;amount\n2025-01-01;in;1.000,50\n2025-06-01;memo;\n2026-01-01;out;7,25\n"
JSON_LINES = b"""{"date": "2025-01-01", "type": "in", "amount": 1000.5}
{"date": "2025-06-01", "type": "memo"}
{"date": "2026-01-01", "type": "out", "amount": 7.25}
"""


@pytest.mark.parametrize("path", ["-", "gone.csv"])
@pytest.mark.parametrize("content", [CSV, JSON_LINES])
def test_content_is_read_again_with_other_options(path, content):
    request = FileRequest(path, content=content)
    whole = read_flow_file(request, Messages())
    chosen = read_flow_file(request._replace(paid=["type=in"], received=["type=out"]), Messages())
    assert list(whole.amounts) == [1000.5, None, 7.25]
    assert list(chosen.amounts) == [-1000.5, 7.25]
    assert list(chosen.whens) == [date(2025, 1, 1), date(2026, 1, 1)]
