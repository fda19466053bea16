"""Affix rules for words that the table lacks, learned from how the known words stand to their families."""

import numpy as np

from morphseg.lexicon.affix_rules import Rules
from morphseg.text.strings import Array, Spans, Strings, number, ranges
from morphseg.training.families.splits import LETTER_BITS

LONGEST_ENDING, LONGEST_BEGINNING = 8, 5  # letters that a rule looks at
_AGREEMENT = 0.5  # a rule strips as many letters as this share of its words lose
_CORE_SHARE = 0.75
_GAIN_A_WORD = 4e-5  # a rule must mend this share of the words, which keeps the rules few
_MIN_GAIN = 1.5
_PREFIX_CAUTION = 3  # a wrong prefix rule parts a word from all its relatives, where a wrong suffix rule seldom does
_LONE_WEIGHT, _COUPLE_WEIGHT = 0.1, 0.5  # a family of one or two says little of where its stem ends
_SHORTEST_CORE = 2


def _with_relative(words: Strings, families: Array, chosen: Array, front: int, back: int) -> Array:
    """Those of the chosen words that are still a word of their family without so many first and last letters."""
    rest = words.find(Spans(words.codes, words.starts[chosen] + front, words.ends[chosen] - back))
    return chosen[(rest >= 0) & (families[rest] == families[chosen])]


def learn_endings(
    words: Strings, families: Array, strips: Array, weights: Array, longest: int, min_gain: float
) -> Rules:
    """Give each ending, from the shortest, a rule of its own if it gets enough more words right."""
    word = np.flatnonzero(weights > 0)
    shorter, inherited = np.zeros((2, len(word)), np.int64)
    wishes = np.zeros(len(words), np.int64)
    endings, chosen = Strings.of([]), []
    for size in range(1, longest + 1):
        going = words.lengths[word] > size
        word, shorter, inherited = word[going], shorter[going], inherited[going]
        ending, firsts = number(shorter << LETTER_BITS | words.codes[words.ends[word] - size])
        # A word that loses more asks only for what leaves a relative, or the rule would strip half a suffix.
        longer = word[strips[word] > size]
        wishes[_with_relative(words, families, longer, 0, size)] = size
        cells = ending * (size + 1) + np.where(strips[word] <= size, strips[word], wishes[word])
        votes = np.bincount(cells, weights[word], len(firsts) * (size + 1)).reshape(-1, size + 1)
        at_least = np.cumsum(votes[:, ::-1], axis=1)[:, ::-1]
        best, old = (at_least > _AGREEMENT * at_least[:, :1]).sum(axis=1) - 1, inherited[firsts]
        rows = np.arange(len(firsts))
        pays = votes[rows, best] - votes[rows, old] >= min_gain
        ends = words.ends[word[firsts[pays]]]
        endings = endings.join(words.spans(ends - size, ends))
        chosen.append(best[pays])
        going = at_least[ending, 0] >= min_gain  # no longer ending of the others could pay
        word, shorter, inherited = word[going], ending[going], np.where(pays, best, old)[ending[going]]
    return Rules(endings, np.concatenate(chosen).astype(np.uint8))


def shared_lengths(words: Strings, others: Array) -> Array:
    """How many first letters each word shares with the word whose number `others` has for it."""
    lengths = np.minimum(words.lengths, words.lengths[others])
    own, theirs = ranges(words.starts, lengths), ranges(words.starts[others], lengths)
    differing = np.flatnonzero(words.codes[own] != words.codes[theirs])
    word = np.repeat(np.arange(len(words)), lengths)[differing]
    np.minimum.at(lengths, word, own[differing] - words.starts[word])
    return lengths


def _prefix_lengths(words: Strings, families: Array, shortest: int) -> Array:
    """The most letters that each word can lose at its start and still be a word of its family."""
    lengths = np.zeros(len(words), np.int64)
    for size in range(1, LONGEST_BEGINNING + 1):
        lengths[_with_relative(words, families, np.flatnonzero(words.lengths - size >= shortest), size, 0)] = size
    return lengths


def _suffix_lengths(words: Strings, families: Array) -> tuple[Array, Array]:
    """How far each word reaches past its family's core, and how much that is to be trusted.

    The core is the longest beginning of the family's commonest word that most of its words have.
    """
    family, commonest = number(families)
    shared = shared_lengths(words, commonest[family])
    alone = np.bincount(family)[family] == 1
    regular = np.flatnonzero((shared >= _SHORTEST_CORE) | alone)
    regular = regular[np.lexsort((-shared[regular], family[regular]))]
    sizes = np.bincount(family[regular], minlength=len(commonest))
    core = np.append(shared[regular], 0)[np.cumsum(sizes) - sizes + (_CORE_SHARE * sizes).astype(int)][family]
    weights = np.array([0, 0, _COUPLE_WEIGHT, 1])[np.minimum(sizes, 3)][family] * (shared >= core)
    return np.maximum(words.lengths - core, 0), np.where(alone, _LONE_WEIGHT, weights)


def learn_rules(words: Strings, families: Array, shortest: int) -> tuple[Rules, Rules]:
    """The rules for beginnings and for endings. The words are distinct, and the commonest come first."""
    min_gain = max(_GAIN_A_WORD * len(words), _MIN_GAIN)
    prefixes = _prefix_lengths(words, families, shortest)
    weights = np.where(np.bincount(families)[families] == 1, _LONE_WEIGHT, 1)
    front = learn_endings(words.backwards(), families, prefixes, weights, LONGEST_BEGINNING, _PREFIX_CAUTION * min_gain)
    bare = np.flatnonzero(prefixes == 0)
    words, families = words.take(bare), families[bare]
    back = learn_endings(words, families, *_suffix_lengths(words, families), LONGEST_ENDING, min_gain)
    return Rules(front.affixes.backwards(), front.strips), back
