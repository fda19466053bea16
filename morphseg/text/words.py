"""What all spellings share: the limits of a word, language codes, and the kinds of character."""

import functools
import re
import sys
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from morphseg.errors import InputError

MAX_WORD_LENGTH = 200  # a longer word is never cut or learned from
HYPHEN = "-"

# Soft hyphens, zero-width joiners and the Arabic tatweel hold a word together but are no part of its spelling.
INVISIBLE = "\u00ad\u200c\u200d\u2060\ufeff\u0640"
LOOKALIKES = {"’": "'", "‘": "'", "ʼ": "'", "‐": HYPHEN, "‑": HYPHEN}
_ASSIGNED = [(0, 0x40000), (0xE0000, 0xE1000)]  # the rest of Unicode is empty or private, and slow to search
_THREE_LETTER_CODES = {"tur": "tr", "aze": "az", "eng": "en", "fin": "fi", "deu": "de", "ger": "de"}


def language_code(language: str | None) -> str | None:
    """Reduce a tag such as `tr-TR` to its language."""
    if language is None:
        return None
    match = re.fullmatch(r"([a-z]{2,3})([-_]\w+)*", str(language).lower())
    if not match:
        raise InputError(f"{language!r} is no language code. Give one such as fi, tr or pt-BR, or none.")
    return _THREE_LETTER_CODES.get(match[1], match[1])


class Kind(IntEnum):
    """The bits of a character's class. `_scanner.pxd` explains them."""

    LETTER = 1
    DIGIT = 2
    MARK = 4
    INVISIBLE = 8
    ATTACHED = 16
    UNSPACED = 32
    JOINING = 64
    LEADING = 128


@functools.cache
def unicode_classes() -> NDArray[np.uint8]:
    """What Unicode says of every code point."""
    import regex

    classes = np.zeros(sys.maxunicode + 1, np.uint8)
    patterns = {
        Kind.LETTER: r"\p{L}",
        Kind.DIGIT: r"\p{N}",
        Kind.MARK: r"\p{M}",
        Kind.ATTACHED: r"[\P{ccc=0}\p{InSC=Bindu}]",
    }
    for first, end in _ASSIGNED:
        block = classes[first:end]
        characters = np.arange(first, end, dtype="<u4").tobytes().decode("utf-32-le", "surrogatepass")
        for kind, pattern in patterns.items():
            for run in regex.finditer(pattern + "+", characters):
                block[run.start() : run.end()] |= kind.value
    return classes


@functools.cache
def character_classes() -> NDArray[np.uint8]:
    """The classes by which analyses are tidied. Format 1 also splits by them, so they cannot change."""
    classes = unicode_classes().copy()
    classes[[ord(char) for char in LOOKALIKES]] = 0  # the modifier apostrophe is a letter to Unicode
    classes[[ord(char) for char in INVISIBLE]] = Kind.INVISIBLE  # and so is the tatweel
    return classes
