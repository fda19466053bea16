"""Format 1's `stem`: truncation. It asks the engine alone, so annotations do not move its terms.

Analyses of single words disagree: `kaupungi + ssa`, `kaupung + in`. So a word is cut at the first place where
enough of all the vocabulary's words that begin alike have a suffix start, or end.
"""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from morphseg.analysis import SUFFIX
from morphseg.engines.base import Engine
from morphseg.lexicon.base import Lexicon
from morphseg.log import notice
from morphseg.terms.grams import is_wide
from morphseg.text._table import StringTable
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings
from morphseg.text.words import MAX_WORD_LENGTH

# The share needed after so many letters. A short stem merges more words, so it needs more proof; by the
# eighth letter a word is told apart well enough, and any cut does more good than harm.
_NEEDED = (2, 2, 0.7, 0.5, 0.4, 0.3, 0.2, 0.2)
_LONGEST = len(_NEEDED)
_DIGIT = re.compile(r"\d")


def _stops(beginning: str, share: float) -> bool:
    size = min(2 * len(beginning), _LONGEST - 1) if is_wide(beginning) else len(beginning)
    return share >= _NEEDED[size]


class Truncator(Lexicon):
    def __init__(self, engine: Engine[Any], spelling: Spelling, vocabulary: Strings) -> None:
        self._engine, self._spelling, self._vocabulary = engine, spelling, vocabulary

    @cached_property
    def _stops(self) -> dict[str, bool]:
        """Whether a stem ends after each of the vocabulary's beginnings. Finding that segments all its words."""
        notice.warning(
            "This model is of format 1, so its stems are cut-off words. For the learned stemmer, run"
            " `morphseg train OLD.morphseg -o NEW.morphseg`, and then index your documents again."
        )
        vocabulary, done = self._vocabulary, 0  # the letters of the earlier batches
        table, beginnings, ids, ends = StringTable(vocabulary.codes), list[str](), [], []
        for words in vocabulary.batches(20_000):
            word, size = np.nonzero(np.arange(_LONGEST - 1) < words.lengths[:, None])
            starts, stops = words.starts[word], words.starts[word] + size + 1
            ends.append((np.append(self._tags(words), 0)[stops] == SUFFIX) | (stops == words.ends[word]))
            ids.append(table.add(done + starts, done + stops))
            done += len(words.codes)
            new = np.diff(np.maximum.accumulate(np.append(len(beginnings) - 1, ids[-1]))) > 0
            beginnings += words.spans(starts[new], stops[new])
        numbers = np.concatenate(ids)
        shares = np.bincount(numbers, np.concatenate(ends)) / np.bincount(numbers)
        return dict(zip(beginnings, map(_stops, beginnings, shares.tolist())))

    def _tags(self, words: Strings) -> Array:
        return self._engine.tagging(self._spelling.to_engine_many(words)).tags

    def _stem(self, word: str, tags: bytes | None = None) -> str | None:
        """None if the word leaves the vocabulary's beginnings, so that its own tags are needed."""
        if len(word) > MAX_WORD_LENGTH or _DIGIT.search(word):  # numbers, codes and blobs stay whole
            return word
        for size in range(1, min(len(word), _LONGEST)):
            stops = self._stops.get(word[:size])
            if stops is None:
                if tags is None:
                    return None
                stops = _stops(word[:size], tags[size] == SUFFIX)
            if stops:
                return word[:size]
        return word if is_wide(word) else word[:_LONGEST]

    def stems(self, hosts: Sequence[str]) -> list[str]:
        found = dict(zip(hosts, map(self._stem, hosts)))
        if unseen := [word for word, stem in found.items() if stem is None]:
            packed = Strings.of(unseen)
            found.update(zip(unseen, map(self._stem, unseen, packed.slices(self._tags(packed)))))
        return [found[word] or word for word in hosts]

    def parts(self, hosts: Sequence[str]) -> list[list[str]]:
        return [[stem] for stem in self.stems(hosts)]

    def knows(self, host: str) -> bool:
        return False

    def explain(self, host: str) -> tuple[list[str], list[str]]:
        return [], ["a model of format 1 cuts words short"]

    def sizes(self) -> None:
        return None

    def listed_lemmas(self) -> dict[str, str]:
        return {}

    def state(self) -> dict[str, Any]:
        return {}
