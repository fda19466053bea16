"""Hangul's syllables as their letters. The evidence expects morphs of several letters, as in an alphabet."""

import unicodedata

import numpy as np

from morphseg.annotations import Annotations
from morphseg.text.strings import Array, Strings, offsets_of
from morphseg.text.words import MAX_WORD_LENGTH

_FIRST_SYLLABLE, _SYLLABLES = 0xAC00, 11_172
_FIRST_LEAD, _FIRST_VOWEL, _NO_TAIL, _LAST_TAIL = 0x1100, 0x1161, 0x11A7, 0x11C2
_VOWELS, _TAILS = 21, 28
_LONGEST = MAX_WORD_LENGTH // 3  # a longer word might not fit once it is spelled out


def spelled_out(words: Strings) -> tuple[Strings, Array] | None:
    """The words in letters, and where each old character now starts. None if there is no Hangul."""
    syllable = words.codes.astype(np.int32) - _FIRST_SYLLABLE
    hangul = (syllable >= 0) & (syllable < _SYLLABLES)
    if not hangul.any():
        return None
    hangul &= (words.lengths <= _LONGEST)[words.owners()]
    lead, vowel, tail = syllable // (_VOWELS * _TAILS), syllable // _TAILS % _VOWELS, syllable % _TAILS
    letters = np.column_stack([_FIRST_LEAD + lead, _FIRST_VOWEL + vowel, _NO_TAIL + tail])
    letters[~hangul, 0] = words.codes[~hangul]
    present = np.column_stack([np.ones_like(hangul), hangul, hangul & (tail > 0)])
    places = offsets_of(present.sum(axis=1))
    return Strings(letters[present].astype(np.uint32), places[words.offsets]), places[:-1]


def _in_letters(text: str) -> str:
    return "".join(
        unicodedata.normalize("NFD", each) if 0 <= ord(each) - _FIRST_SYLLABLE < _SYLLABLES else each for each in text
    )


def annotations_spelled_out(annotations: Annotations) -> Annotations:
    spelled = {}
    for word, analyses in annotations.items():
        if len(word) <= _LONGEST:
            analyses = [each._replace(morphs=tuple(map(_in_letters, each.morphs))) for each in analyses]
        spelled["".join(analyses[0].morphs)] = analyses
    return spelled


def inside_syllable(words: Strings) -> Array:
    """The letters of spelled-out words before which no cut can be shown."""
    return (words.codes >= _FIRST_VOWEL) & (words.codes <= _LAST_TAIL)
