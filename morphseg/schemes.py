"""Term schemes: what each folded word is indexed as, and how much each term weighs in a query."""

from collections.abc import Callable, Sequence

from morphseg.analysis import Analysis, Role
from morphseg.model import Model
from morphseg.words import MAX_WORD_LENGTH

Weighted = Sequence[tuple[str, float]]
Scheme = Callable[[list[str]], Sequence[Weighted]]


def kept_morphs(analysis: Analysis, drop_affixes: int) -> list[str]:
    """Short-affix removal (thesis 5.3.4). Every analysis has a stem, so no word vanishes."""
    return [
        morph.base or morph.text
        for morph in analysis.morphs
        if morph.role is Role.STEM or (morph.role is not Role.LINK and len(morph.text) > drop_affixes)
    ]


def grams(word: str) -> list[str]:
    """The 4-grams of `_word_`. An overlong word, such as a base64 blob, stays whole."""
    if len(word) > MAX_WORD_LENGTH:
        return [word]
    padded = f"_{word}_"
    return [padded[at : at + 4] for at in range(max(1, len(word) - 1))]


def morphs(model: Model, drop_affixes: int, words: list[str]) -> list[Weighted]:
    return [[(term, 1.0) for term in kept_morphs(found, drop_affixes)] for found in model._analyze(words)]


SCHEMES = {"morphs": morphs}
