import pickle

from tvmcalc import BadInput
from tvmcalc.core.messages import SuggestedOption, Suggestion


def test_suggestions_keep_the_name_that_was_released():
    suggestion = Suggestion("If so:", (SuggestedOption("where", "Name=Bob's"),))
    error = pickle.loads(pickle.dumps(BadInput("no", cures=[suggestion])))
    assert [(cure.meaning, cure.options) for cure in error.cures] == [("If so:", "--where 'Name=Bob'\"'\"'s'")]
    error.cures = ()
    assert error.suggestions == ()
