"""The one place where text becomes words, and words become the folded forms that models see."""

import functools
import re
from collections.abc import Callable, Sequence
from unicodedata import is_normalized, normalize

import numpy as np
from numpy.typing import NDArray

from morphseg.errors import InputError
from morphseg.text import _words

MAX_WORD_LENGTH = 200  # a longer word is never cut or learned from
HYPHEN = "-"

# Soft hyphens, zero-width joiners and the Arabic tatweel hold a word together but are no part of its spelling.
INVISIBLE = "\u00ad\u200c\u200d\u2060\ufeff\u0640"
LOOKALIKES = {"’": "'", "‘": "'", "ʼ": "'", "‐": HYPHEN, "‑": HYPHEN}
_REPLACEMENTS = {**dict.fromkeys(INVISIBLE, ""), **LOOKALIKES}
_REPLACEABLE = re.compile(f"[{''.join(_REPLACEMENTS)}]")
DOTLESS_LANGUAGES = frozenset({"tr", "az", "crh", "gag"})
_THREE_LETTER_CODES = {"tur": "tr", "aze": "az", "eng": "en", "fin": "fi", "deu": "de", "ger": "de"}


def language_code(language: str | None) -> str | None:
    """Reduce a tag such as `tr-TR` to its language."""
    if language is None:
        return None
    match = re.fullmatch(r"([a-z]{2,3})([-_]\w+)*", str(language).lower())
    if not match:
        raise InputError(f"{language!r} is no language code. Give one such as fi, tr or pt-BR, or none.")
    return _THREE_LETTER_CODES.get(match[1], match[1])


@functools.cache
def character_classes() -> NDArray[np.uint8]:
    """The bits that `_words.pxd` names, for every code point."""
    import regex

    everything = np.arange(0x110000, dtype="<u4").tobytes().decode("utf-32-le", "surrogatepass")
    classes = np.zeros(len(everything), np.uint8)
    for bit, pattern in enumerate([r"\p{L}", r"\p{N}", r"\p{M}", f"[{INVISIBLE}]", r"[\P{ccc=0}\p{InSC=Bindu}]"]):
        for run in regex.finditer(pattern + "+", everything):
            classes[run.start() : run.end()] |= 1 << bit
    # The modifier apostrophe is a letter to Unicode, but it folds to an apostrophe, so it parts words.
    classes[[ord(char) for char in LOOKALIKES]] = 0
    classes[[ord(char) for char in INVISIBLE]] = 1 << 3  # the tatweel is a letter too
    return classes


def spans(text: str) -> list[tuple[int, int]]:
    """The start and end of each word: a letter or digit, then letters, digits and combining marks.

    >>> spans("Ankara'da, 1923")
    [(0, 6), (7, 9), (11, 15)]
    """
    return _words.spans(text, character_classes())


def split(text: str) -> list[str]:
    """The words that `spans` finds, as they are written."""
    return _words.split(text, character_classes())


def word_cache(resolve: Callable[[list[str]], Sequence[object]], capacity: int = 500_000) -> _words.WordCache:
    """A thread-safe cache that calls `resolve` on the words of a text that it has not seen."""
    return _words.WordCache(resolve, character_classes(), capacity)


def _fold(text: str, language: str | None) -> str:
    dotless = language in DOTLESS_LANGUAGES
    if text.isascii() and not dotless:
        return text.lower()
    text = normalize("NFC", _REPLACEABLE.sub(lambda match: _REPLACEMENTS[match[0]], text))
    if dotless:
        text = text.replace("I", "ı")
    return normalize("NFC", text.replace("İ", "i").casefold())


def fold(word: str, language: str | None = None) -> str:
    """Compose accents, fold case, drop invisible characters and straighten apostrophes.

    >>> fold("ISPARTA", "tr"), fold("Straße")
    ('ısparta', 'strasse')
    """
    # Composing a long run of marks takes quadratic time, and no such word is ever segmented.
    return word.casefold() if len(word) > 4 * MAX_WORD_LENGTH else _fold(word, language)


def fold_many(words: Sequence[str], language: str | None) -> list[str]:
    """`fold` of each word, at a fraction of the cost a word."""
    if words and max(map(len, words)) <= 4 * MAX_WORD_LENGTH:
        joined = "\n".join(words)
        folded = _fold(joined, language)
        if folded == joined:
            return list(words)
        parts = folded.split("\n")
        if len(parts) == len(words):
            return parts
    return [fold(word, language) for word in words]


def align(word: str, folded: str, language: str | None) -> dict[int, int] | None:
    """Map each offset where `folded` can be cut to the same place in `word`. None if they are equal."""
    if len(word) == len(folded) and (
        word.isascii() or (len(word.casefold()) == len(word) and is_normalized("NFC", word))
    ):
        return None
    places = {0: 0}
    for at in range(1, len(word)):
        left, right = fold(word[:at], language), fold(word[at:], language)
        if left and right and left + right == folded:
            places[len(left)] = at
    return places
