import pytest

from tvmcalc.ledgers.words import WORD_OR_MARK, Vocabulary


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("a late charge paid", "late charge"),
        ("late, charge", "late"),
        ("late  charge", "late"),
        ("die kontogebuhr", "kontogebuhr"),
        ("capitalized", "capitalized"),
        ("lately gebuhren recapitalized", ""),
    ],
)
def test_the_first_and_longest_phrase_is_found(text, phrase):
    words = WORD_OR_MARK.findall(text)
    found = Vocabulary(["late", "late charge", "-gebuhr", "capitaliz-"]).find(words)
    assert (" ".join(words[found]) if found else "") == phrase
