"""One term a word, such that the forms of a word agree on it.

Analyses of single words disagree: `kaupungi + ssa`, `kaupung + in`. So a word is cut at the first place where
enough of all the vocabulary's words that begin alike have a suffix start, or end.
"""

import re
from collections.abc import Sequence
from unicodedata import east_asian_width
from weakref import WeakKeyDictionary

import numpy as np

from morphseg._strings import Index, span_hashes
from morphseg.analysis import SUFFIX
from morphseg.engines.roles import tidy
from morphseg.model import Model
from morphseg.strings import Array, Strings
from morphseg.words import MAX_WORD_LENGTH

# The share needed after so many letters. A short stem merges more words, so it needs more proof; by the
# eighth letter a word is told apart well enough, and any cut does more good than harm.
_NEEDED = np.array([2, 2, 0.7, 0.5, 0.4, 0.3, 0.2, 0.2, 0])
_LONGEST = len(_NEEDED) - 1
_DIGIT = re.compile(r"\d")


def is_wide(word: str) -> bool:
    """Whether the word is in a script such as Hangul or Han, where a character says as much as two letters."""
    return word >= "\u1100" and east_asian_width(word[0]) == "W"


class Stemmer:
    def __init__(self, model: Model) -> None:
        self._engine, self._beginnings = model._engine, Index()
        ids, ends = [], []
        for words in model._vocabulary.words.batches(20_000):
            _, _, hashes, ended = self._places(words)
            ids.append(self._beginnings.add(hashes))
            ends.append(ended)
        numbers = np.concatenate(ids)
        self._shares = (np.bincount(numbers, np.concatenate(ends)) / np.bincount(numbers)).astype(np.float32)

    def _places(self, words: Strings) -> tuple[Array, Array, Array, Array]:
        """For each word's first few beginnings: the word, the length, the hash, and whether a stem may end there."""
        tags = np.append(tidy(words, self._engine.tag(words)), 0)
        word, size = np.nonzero(np.arange(_LONGEST) < words.lengths[:, None])
        starts, size = words.starts[word], size + 1
        return (
            word,
            size,
            span_hashes(words.codes, starts, starts + size),
            (tags[starts + size] == SUFFIX) | (size == words.lengths[word]),
        )

    def stems(self, words: Sequence[str]) -> list[str]:
        """Numbers, codes and overlong words stay whole."""
        plain = [word for word in words if 0 < len(word) <= MAX_WORD_LENGTH and not _DIGIT.search(word)]
        packed = Strings.of(plain)
        word, size, hashes, ended = self._places(packed)
        ids = self._beginnings.find(hashes)
        wide = np.array(list(map(is_wide, plain)), bool)[word]
        needed = _NEEDED[np.where(wide, np.minimum(2 * size, _LONGEST - 1), size)]
        stops = np.flatnonzero(np.where(ids >= 0, self._shares[ids], ended) >= needed)
        lengths = packed.lengths
        np.minimum.at(lengths, word[stops], size[stops])
        found = {word: word[:length] for word, length in zip(plain, lengths.tolist())}
        return [found.get(word, word) for word in words]


_stemmers: WeakKeyDictionary[Model, Stemmer] = WeakKeyDictionary()


def stemmer_of(model: Model) -> Stemmer:
    """Making one segments the whole vocabulary, so a model's analyzers share it."""
    return _stemmers.get(model) or _stemmers.setdefault(model, Stemmer(model))
