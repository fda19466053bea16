from unicodedata import normalize

from morphseg.text.hangul import SYLLABLES, as_letters, spell_out
from morphseg.text.strings import Strings


def test_every_syllable_is_spelled_as_unicode_decomposes_it():
    words = [f"a{chr(code)}b" for code in SYLLABLES]
    assert list(as_letters(Strings.of(words))) == [normalize("NFD", word) for word in words]


def test_accents_and_long_words_stay():
    letters, places = spell_out(Strings.of(["간é", "간다간"]), longest=2)
    assert list(letters) == [normalize("NFD", "간") + "é", "간다간"]
    assert places.tolist() == [0, 3, 4, 5, 6]
