from datetime import date

import pytest

from tvmcalc.core.errors import TvmError
from tvmcalc.core.messages import Messages
from tvmcalc.language.evaluation.scope import Scope
from tvmcalc.language.registers import Registers
from tvmcalc.spreadsheet.formula import formula_value


class Sheet:
    """Evaluates formulas, and keeps the last one's notes."""

    registers = Registers()

    @property
    def notes(self):
        return [message.text for message in self.messages]

    def exact(self, text):
        self.messages = Messages()
        return formula_value(text, Scope(self.registers, {}, self.messages))

    def __call__(self, text):
        value = self.exact(text)
        return value.isoformat() if isinstance(value, date) else float(value)

    def refusal(self, text):
        """The exit code, the words, and the text that is pointed at."""
        with pytest.raises(TvmError) as caught:
            self.exact(text)
        source, start, end = caught.value.place
        assert source == text
        return caught.value.exit_code, str(caught.value), text[start:end]


@pytest.fixture
def sheet():
    return Sheet()
