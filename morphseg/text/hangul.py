"""Hangul's syllables as their letters (jamo), since a Korean morph may start inside a syllable."""

import numpy as np

from morphseg.text.strings import Array, Strings, offsets_of

SYLLABLES = range(0xAC00, 0xD7A4)  # code points
_FIRST_LEAD, _FIRST_VOWEL, _NO_TAIL, _LAST_TAIL = 0x1100, 0x1161, 0x11A7, 0x11C2
_VOWELS, _TAILS = 21, 28


def is_syllable(codes: Array) -> Array:
    """Return whether each code point is a Hangul syllable."""
    return (codes >= SYLLABLES.start) & (codes < SYLLABLES.stop)


def spell_out(words: Strings, longest: int | None = None) -> tuple[Strings, Array | slice]:
    """Return the words with each syllable as its letters, and an index of where each old character now starts.

    `간다` becomes `ㄱㅏㄴㄷㅏ`, with its syllables at 0 and 3. Words of over `longest` characters stay as they are.
    """
    hangul = is_syllable(words.codes)
    if not hangul.any():
        return words, slice(None)
    if longest is not None:
        hangul &= (words.lengths <= longest)[words.owners()]
    syllable = words.codes.astype(np.int32) - SYLLABLES.start
    lead, vowel, tail = syllable // (_VOWELS * _TAILS), syllable // _TAILS % _VOWELS, syllable % _TAILS
    letters = np.column_stack([_FIRST_LEAD + lead, _FIRST_VOWEL + vowel, _NO_TAIL + tail])
    letters[~hangul, 0] = words.codes[~hangul]
    present = np.column_stack([np.ones_like(hangul), hangul, hangul & (tail > 0)])
    places = offsets_of(present.sum(axis=1))
    return Strings(letters[present].astype(np.uint32), places[words.offsets]), places[:-1]


def as_letters(words: Strings) -> Strings:
    """Return the words with each syllable as its letters. Other characters stay."""
    return spell_out(words)[0]


def inside_syllable(words: Strings) -> Array:
    """Return whether each letter of spelled-out words continues a syllable, as `ㅏ` and `ㄴ` do in `간`."""
    return (words.codes >= _FIRST_VOWEL) & (words.codes <= _LAST_TAIL)
