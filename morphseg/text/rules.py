"""The rules that split and fold words, as plain data. A model file holds them, and `spelling.py` chooses them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

Pairs = tuple[tuple[str, str], ...]
Ranges = str  # the first and the last character of each range: "azAZ"

LETTER, DIGIT, EITHER = "letter", "digit", "either"  # what may stand on one side of a mark


class Join(NamedTuple):
    """A punctuation mark that holds a word together. A head or an ending is all the letters on one side of it."""

    mark: str
    before: str = LETTER
    after: str = LETTER
    script: Ranges = ""  # if given, the next letter must be of it
    heads: tuple[str, ...] = ()  # if given, only after one of these
    endings: tuple[str, ...] = ()  # if given, only before one of these
    elided: tuple[str, ...] = ()  # never after one of these


class Suffix(NamedTuple):
    """A mark that starts a suffix, as in `Ankara'ya`. The part before it is the word's host."""

    mark: str
    script: Ranges  # of the next letter
    endings: tuple[str, ...] = ()  # if given, only before one of these
    shortest_host: int = 1  # a number may be shorter
    inside: tuple[str, ...] = ()  # spellings in which the mark starts nothing; a space is the word's edge


class Rules(NamedTuple):
    """Folding composes the text (NFC), applies the first three fields, and repeats that until nothing changes."""

    sequences: Pairs = ()  # several characters, and what replaces them
    characters: Pairs = ()  # one character, and what replaces it; case is folded next
    accents: Pairs = ()  # letters, and the marks that are dropped after them
    unspaced: Ranges = ""  # scripts whose letters form no word with other letters or with digits
    joins: tuple[Join, ...] = ()
    suffixes: tuple[Suffix, ...] = ()
    own_letters: str = ""  # punctuation that engines must take for letters


def range_class(ranges: Ranges) -> str:
    """The inside of a character class, for Python and Java alike."""
    spans = zip(ranges[::2], ranges[1::2])
    return "".join(literal(first) if first == last else f"{literal(first)}-{literal(last)}" for first, last in spans)


def ranges_of(characters: Iterable[str]) -> Ranges:
    edges: list[str] = []
    for character in sorted(set(characters)):
        if edges and ord(edges[-1]) + 1 == ord(character):
            edges[-1] = character
        else:
            edges += [character, character]
    return "".join(edges)


def literal(text: str) -> str:
    """A regular expression for just this text, for Python and Java alike."""
    return re.sub("[^A-Za-z0-9\U00010000-\U0010ffff]", lambda match: f"\\u{ord(match[0]):04x}", text)


def any_of(texts: Iterable[str]) -> str:
    return f"(?:{'|'.join(map(literal, texts))})"
