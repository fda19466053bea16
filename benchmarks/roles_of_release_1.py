"""How release 1.0 learned roles, kept as a peer that can run on today's cuts."""

import numpy as np

from morphseg.compat.format1.affixes import AffixKinds
from morphseg.text.strings import Array, Strings
from morphseg.text.words import HYPHEN

_PREFIX_LIKE, _SUFFIX_LIKE = 1, 2


def learn_kinds(words: Strings, cuts: Array) -> AffixKinds:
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
    return AffixKinds(morphs.take(kept), kinds[kept], uses[kept].astype(np.int64))
