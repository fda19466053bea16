"""Roles for the engines that only find boundaries, and the rules that every analysis keeps."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from morphseg.analysis import SUFFIX
from morphseg.engines.shared import _roles
from morphseg.formats.archive import State
from morphseg.text.strings import Array, Strings
from morphseg.text.words import HYPHEN, character_classes

_PREFIX_LIKE, _SUFFIX_LIKE = 1, 2


def tidy(words: Strings, tags: Array) -> Array:
    """Mend tags in place: no cut inside a number or before an accent, a hyphen is a link, a word has a stem."""
    _roles.tidy(words.codes, words.offsets, tags, character_classes())
    return tags


def free_gaps(word: str) -> list[int]:
    """The offsets at which a path's choice can show: `tidy` allows a cut, and no hyphen forces one."""
    allowed = tidy(Strings.of([word]), np.full(len(word), SUFFIX, np.uint8))
    return [at for at in range(1, len(word)) if allowed[at] and HYPHEN not in word[at - 1 : at + 1]]


@dataclass(frozen=True)
class Affixes:
    """The morphs that a segmented vocabulary uses as prefixes or suffixes."""

    morphs: Strings
    kinds: Array  # _PREFIX_LIKE and _SUFFIX_LIKE bits
    uses: Array

    @classmethod
    def none(cls) -> Self:
        return cls(Strings.of([]), np.zeros(0, np.uint8), np.zeros(0, np.int64))

    @classmethod
    def learn(cls, words: Strings, cuts: Array) -> Self:
        """An affix serves many words, and nearly always on one side of a rarer morph, the stem."""
        words = words.cut_around(HYPHEN)
        tokens = words.cut(cuts)
        morphs, ids = tokens.distinct()
        uses = np.bincount(ids)
        word = words.spread(np.arange(len(words)), tokens)
        firsts = np.searchsorted(tokens.starts, words.starts)
        # A word's core is its first morph of the most telling kind: rare, and above all not very short.
        weight = np.minimum(morphs.lengths, 5) - 0.6 * np.log(uses)
        scores = weight[ids]
        best = np.flatnonzero(scores == np.maximum.reduceat(scores, firsts)[word])
        core = best[np.searchsorted(best, firsts)][word]
        place = np.arange(len(ids))
        before = np.bincount(ids, place < core)
        initial = np.bincount(ids, place == firsts[word])
        final = np.bincount(ids, np.append(word[1:] != word[:-1], True))
        # Short morphs need less proof. The floor falls for a tiny vocabulary, where nothing is common.
        common = uses >= min(2 + len(words) / 2500, 20) * np.maximum(1, morphs.lengths - 3)
        short = morphs.lengths <= 2
        suffix = (short & (initial < uses)) | (common & (initial <= 0.15 * uses))
        suffix |= (initial == 0) & (uses >= morphs.lengths - 1)
        suffix |= (morphs.lengths == 3) & (initial <= 0.4 * uses)
        prefix = short & (before > 0)
        prefix |= common & (morphs.lengths <= 5) & (before >= 0.7 * initial) & (initial > 3 * final)
        kinds = (prefix * _PREFIX_LIKE + suffix * _SUFFIX_LIKE).astype(np.uint8)
        kept = np.flatnonzero(kinds)
        return cls(morphs.take(kept), kinds[kept], uses[kept].astype(np.int64))

    def labeller(self) -> _roles.Labeller:
        """What other kernels call for each word."""
        return _roles.AffixLabeller(self.morphs.table, self.kinds, self.uses)

    def label(self, words: Strings, cuts: Array) -> Array:
        """Tags for words with the given cuts."""
        return self.labeller().label(words.codes, words.offsets, cuts.astype(np.uint8))

    def state(self) -> dict[str, Any]:
        return {"morphs": self.morphs, "kinds": self.kinds, "uses": self.uses}

    @classmethod
    def from_state(cls, state: State) -> Self:
        morphs = state.strings("morphs")
        kinds = state.array("kinds", np.uint8, len(morphs), high=3)
        return cls(morphs, kinds, state.array("uses", np.int64, len(morphs), low=1))
