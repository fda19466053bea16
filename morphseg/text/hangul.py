"""Hangul's syllables as their letters (jamo), since a Korean morph may start inside a syllable."""

import unicodedata
from functools import cache

from morphseg.text.strings import Array, Strings

SYLLABLES = range(0xAC00, 0xD7A4)  # code points


def is_syllable(codes: Array) -> Array:
    """Return whether each code point is a Hangul syllable."""
    return (codes >= SYLLABLES.start) & (codes < SYLLABLES.stop)


@cache
def letters_of_syllables() -> dict[int, str]:
    """Return each syllable's two or three letters, by its code point: `간` has `ㄱ`, `ㅏ` and `ㄴ`."""
    return {code: unicodedata.normalize("NFD", chr(code)) for code in SYLLABLES}


def as_letters(words: Strings) -> Strings:
    """Return the words with each syllable spelled out, as `간다` is by `ㄱㅏㄴㄷㅏ`. Other characters stay."""
    if not is_syllable(words.codes).any():
        return words
    letters = letters_of_syllables()
    return Strings.of([word.translate(letters) for word in words])
