"""The slot model: a word is prefixes, stems and suffixes, each drawn from a lexicon of its own.

It is a hidden Markov model, learned by expectation maximisation. Each word is analysed with the counts of all other
words, so no word can explain itself, and a list of a thousand words is enough.
Both sides of the stem are modelled alike.
"""

import math
from typing import NamedTuple, Self

import numpy as np

from morphseg.engines.tagger.learning._slots import LONGEST, Chain
from morphseg.engines.tagger.learning.gaps import Features, Gaps
from morphseg.logistic import log_odds
from morphseg.text.strings import Array, number, offsets_of

PREFIX, STEM, SUFFIX = range(3)
_CHUNK = 20_000  # words between two returns to Python, where Ctrl-C is seen
_CODE_BITS = 21
_NEW_STEM, _NEW_AFFIX = 0.5, 0.005  # the chance of a morph that no other word has


class SlotPriors(NamedTuple):
    """The slot model's priors, which decide how finely it cuts."""

    stem_length: float  # the mean length of a new stem
    affix_length: float
    stem_doubt: float  # a morph with this many uses counts half
    affix_doubt: float
    prefixed: float  # the first guess at the share of words with a prefix
    compound: float  # and at the chance that a stem follows a stem
    cut_odds: float
    passes: int


COARSE = SlotPriors(5.0, 2.0, stem_doubt=2, affix_doubt=3, prefixed=0.15, compound=0.02, cut_odds=1, passes=5)
FINE = SlotPriors(3.5, 1.7, stem_doubt=6, affix_doubt=10, prefixed=0.3, compound=0.002, cut_odds=2, passes=6)


class Substrings(NamedTuple):
    """The substrings that stand more than once in a vocabulary, as `Chain` takes them."""

    firsts: Array
    ids: Array
    distinct: int
    letter_chances: Array  # of each letter in a new morph

    @classmethod
    def of(cls, gaps: Gaps) -> Self:
        """Return ids for the repeated substrings. `ids[firsts[at] + n - 1]` is that of the `n` letters from `at` on."""
        codes = gaps.words.codes
        starts, ids = np.arange(len(codes), dtype=np.int32), np.zeros(len(codes), np.int32)
        reach, by_length, distinct = np.zeros(len(codes), np.uint8), [], 0
        # A substring can repeat only if it does without its last letter.
        for length in range(1, LONGEST + 1):
            fits = gaps.after[starts] >= length
            starts = starts[fits]
            found = number(ids[fits].astype(np.uint64) << _CODE_BITS | codes[starts + length - 1])[0]
            repeats = np.bincount(found) > 1
            kept = repeats[found]
            starts, ids = starts[kept], (np.cumsum(repeats, dtype=np.int32) + (distinct - 1))[found[kept]]
            distinct += int(repeats.sum())
            reach[starts] = length
            by_length.append((starts, ids))
        firsts = offsets_of(reach)
        packed = np.zeros(firsts[-1], np.int32)
        for shorter, (starts, ids) in enumerate(by_length):
            packed[firsts[starts] + shorter] = ids
        return cls(firsts, packed, distinct, _letter_chances(gaps))


def _letter_chances(gaps: Gaps) -> Array:
    """Return each letter's chance in a new morph: the mean of its unigram and bigram probabilities."""
    letters, previous, pairs = (number(gaps.letters(*window))[0] for window in [(0, 1), (-1, 0), (-1, 1)])
    alone = np.bincount(letters)[letters] / max(len(letters), 1)
    return ((alone + np.bincount(pairs)[pairs] / np.bincount(previous)[previous]) / 2).astype(np.float32)


def _first_transitions(priors: SlotPriors) -> Array:
    """Return the transition probabilities that training starts from. A zero stays zero.

    Rows and columns are prefix, stem, suffix and the word's edge.
    """
    weights = np.array(
        [
            [0.3, 1, 0, 0],
            [0, priors.compound, 0.7, 0.3],
            [0, priors.compound / 5, 0.4, 1],
            [priors.prefixed, 1 - priors.prefixed, 0, 0],
        ]
    )
    return weights / weights.sum(axis=1, keepdims=True)


def _length_chances(mean: float) -> list[float]:
    """Return the chance of each morph length from 1 on, by a Poisson distribution shifted to have this mean."""
    return [math.exp(1 - mean) * (mean - 1) ** more / math.factorial(more) for more in range(LONGEST)]


def analyse(gaps: Gaps, substrings: Substrings, priors: SlotPriors) -> tuple[Array, Array]:
    """Train the model, and return the chances that a morph starts, and that one ends, at each gap.

    Both are `[slot, letter]`. In `walk|ed`, a stem should end and a suffix start.
    """
    words = gaps.words
    chain = Chain(words.offsets, *substrings, priors.cut_odds)
    lengths = np.array(
        [_length_chances(mean) for mean in (priors.affix_length, priors.stem_length, priors.affix_length)]
    )
    doubts = np.array([priors.affix_doubt, priors.stem_doubt, priors.affix_doubt], float)
    # In the first pass every morph is new.
    transitions, new_morphs, per_use = _first_transitions(priors), lengths, np.zeros(3)
    for _ in range(priors.passes):
        moves = _first_transitions(priors)
        for first in range(0, len(words), _CHUNK):
            moves += chain.sweep(first, min(first + _CHUNK, len(words)), transitions, new_morphs, per_use, doubts)
        uses = moves.sum(axis=1)
        transitions, per_use = moves / uses[:, None], 1 / uses[:3]
        new_morphs = lengths * np.array([[_NEW_AFFIX], [_NEW_STEM], [_NEW_AFFIX]])
    return chain.starts, chain.ends


def features(name: str, gaps: Gaps, substrings: Substrings, priors: SlotPriors) -> Features:
    """Yield what the slot model with these priors believes of each gap."""
    starts, ends = analyse(gaps, substrings, priors)
    chances = starts.sum(axis=0) * gaps.inner
    yield name, log_odds(chances) / 2  # any morph starts here
    yield f"{name} prefix end", log_odds(ends[PREFIX]) / 2  # `un|kindly`
    yield f"{name} stem start", log_odds(starts[STEM]) / 2  # `un|kindly`, `tea|pot`
    yield f"{name} stem end", log_odds(ends[STEM]) / 2  # `unkind|ly`, `tea|pot`
    yield f"{name} suffix start", log_odds(starts[SUFFIX]) / 2  # `unkind|ly`
    yield f"{name} inside stem", 6 * (gaps.earlier(starts[STEM] - ends[STEM]) - ends[STEM])  # `unki|ndly`
    for group in ("head", "tail", "around"):
        yield f"{name}, by {group}", 6 * gaps.others(group, chances, 0.5)  # a morph starts at like gaps
