"""A word's cuts, as offsets in code points, and the gaps at which they may fall."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

import regex

from morphseg.roles.tidying import free_gaps
from morphseg.text.spelling import Spelling
from morphseg.text.words import HYPHEN

Cuts = tuple[int, ...]

_CURSIVE_JOIN = regex.compile(r"[\p{jt=D}\p{jt=L}]\p{jt=T}*(?=[\p{jt=D}\p{jt=R}])")


def cuts_of(morphs: Sequence[str]) -> Cuts:
    return tuple(accumulate(map(len, morphs[:-1])))


def morphs_of(word: str, cuts: Iterable[int]) -> tuple[str, ...]:
    return tuple(word[start:end] for start, end in pairwise([0, *cuts, len(word)]))


def fixed_cuts(word: str, spelling: Spelling) -> set[int]:
    """Those that every model makes: on both sides of a hyphen that is no letter."""
    shown = spelling.to_engine(word)
    return {at for at in range(1, len(word)) if HYPHEN in shown[at - 1 : at + 1]}


def open_gaps(word: str, spelling: Spelling) -> set[int]:
    """Where a model can cut or not, and the two sides keep their spelling when they are read back apart."""
    gaps = free_gaps(spelling.to_engine(word))
    return {at for at in gaps if spelling.fold(word[:at]) + spelling.fold(word[at:]) == word}


def cursive_joins(word: str) -> list[int]:
    """The gaps across which letters join, as in Arabic."""
    return [match.end() for match in _CURSIVE_JOIN.finditer(word)]
