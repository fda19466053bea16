"""Learns rules that strip affixes from unseen words, from how the known words differ from their families."""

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
    """Return the chosen words that are still a word of their family without `front` first and `back` last letters.

    With `back` 2, `walked` is among them if `walk` is in its family.
    """
    rest = words.find(Spans(words.codes, words.starts[chosen] + front, words.ends[chosen] - back))
    return chosen[(rest >= 0) & (families[rest] == families[chosen])]


def _elect(votes: Array) -> tuple[Array, Array]:
    """Return for each ending the most letters that over half of its words lose, and the total weight of its words.

    `votes[ending, n]` is the weight of the words with that ending which should lose `n` letters.
    """
    at_least = np.cumsum(votes[:, ::-1], axis=1)[:, ::-1]
    return (at_least > _AGREEMENT * at_least[:, :1]).sum(axis=1) - 1, at_least[:, 0]


def learn_endings(
    words: Strings, families: Array, strips: Array, weights: Array, longest: int, min_gain: float
) -> Rules:
    """Return rules that say how many letters to strip from a word with each ending. The longest ending decides.

    `strips` has the letters that each word should lose, and `weights` its vote. Say `cats` and `dogs` lose one and
    `glass` none. Then `s` gets the rule "strip 1", and `ss` the exception "strip 0". An ending gets a rule only if
    that puts right `min_gain` more weight than the rule which it inherits from its shorter endings.
    """
    word = np.flatnonzero(weights > 0)  # the words still in play
    shorter_ending, inherited = np.zeros((2, len(word)), np.int64)
    partial_strips = np.zeros(len(words), np.int64)
    rule_endings, rule_strips = Strings.of([]), []
    for size in range(1, longest + 1):
        # Group the words by their last `size` letters.
        fits = words.lengths[word] > size
        word, shorter_ending, inherited = word[fits], shorter_ending[fits], inherited[fits]
        ending, examples = number(shorter_ending << LETTER_BITS | words.codes[words.ends[word] - size])

        # Each word votes. One that should lose more than `size` letters asks only for a strip that leaves a
        # relative, or the rule would strip half a suffix.
        partial_strips[_with_relative(words, families, word[strips[word] > size], 0, size)] = size
        wanted = np.where(strips[word] <= size, strips[word], partial_strips[word])
        choices = size + 1
        votes = np.bincount(ending * choices + wanted, weights[word], len(examples) * choices).reshape(-1, choices)
        elected, total_weight = _elect(votes)

        # Keep the rules that beat the inherited ones.
        rows, old = np.arange(len(examples)), inherited[examples]
        gains = votes[rows, elected] - votes[rows, old] >= min_gain
        ends = words.ends[word[examples[gains]]]
        rule_endings = rule_endings.join(words.spans(ends - size, ends))
        rule_strips.append(elected[gains])

        # Go on only with the endings that have words enough for a longer one to gain.
        in_force, goes_on = np.where(gains, elected, old), total_weight[ending] >= min_gain
        word, shorter_ending, inherited = word[goes_on], ending[goes_on], in_force[ending[goes_on]]
    return Rules(rule_endings, np.concatenate(rule_strips).astype(np.uint8))


def shared_lengths(words: Strings, others: Array) -> Array:
    """Return how many first letters each word `i` shares with word `others[i]`: 4 for `walks` and `walked`."""
    lengths = np.minimum(words.lengths, words.lengths[others])
    own, theirs = ranges(words.starts, lengths), ranges(words.starts[others], lengths)
    differing = np.flatnonzero(words.codes[own] != words.codes[theirs])
    word = np.repeat(np.arange(len(words)), lengths)[differing]
    np.minimum.at(lengths, word, own[differing] - words.starts[word])
    return lengths


def _prefix_lengths(words: Strings, families: Array, shortest: int) -> Array:
    """Return the most letters that each word can lose at its start and still be a word of its family: 2 for
    `gesehen`, beside `sehen`.
    """
    lengths = np.zeros(len(words), np.int64)
    for size in range(1, LONGEST_BEGINNING + 1):
        lengths[_with_relative(words, families, np.flatnonzero(words.lengths - size >= shortest), size, 0)] = size
    return lengths


def _suffix_lengths(words: Strings, families: Array) -> tuple[Array, Array]:
    """Return how many letters each word has after its family's core, and the weight of its vote.

    The core is the longest beginning of the family's commonest word that most of its words have. That of `walks`,
    `walked` and `walking` is `walk`, so they have 1, 2 and 3.
    """
    family, commonest = number(families)
    shared = shared_lengths(words, commonest[family])
    alone = np.bincount(family)[family] == 1
    regular = np.flatnonzero((shared >= _SHORTEST_CORE) | alone)
    regular = regular[np.lexsort((-shared[regular], family[regular]))]
    sizes = np.bincount(family[regular], minlength=len(commonest))
    # Each family's words now stand by falling shared length, so the core's length is a quantile of them.
    quantile = np.cumsum(sizes) - sizes + (_CORE_SHARE * sizes).astype(int)
    core = np.append(shared[regular], 0)[quantile][family]
    family_weight = np.array([0, 0, _COUPLE_WEIGHT, 1])[np.minimum(sizes, 3)]
    weights = family_weight[family] * (shared >= core)
    return np.maximum(words.lengths - core, 0), np.where(alone, _LONE_WEIGHT, weights)


def learn_rules(words: Strings, families: Array, shortest: int) -> tuple[Rules, Rules]:
    """Return the rules for beginnings and those for endings. The words must be distinct, the commonest first.

    `families` has an id for each word's family, and `shortest` is the fewest letters that a prefix must leave.
    """
    min_gain = max(_GAIN_A_WORD * len(words), _MIN_GAIN)
    prefixes = _prefix_lengths(words, families, shortest)
    weights = np.where(np.bincount(families)[families] == 1, _LONE_WEIGHT, 1)
    front = learn_endings(words.backwards(), families, prefixes, weights, LONGEST_BEGINNING, _PREFIX_CAUTION * min_gain)
    bare = np.flatnonzero(prefixes == 0)
    words, families = words.take(bare), families[bare]
    back = learn_endings(words, families, *_suffix_lengths(words, families), LONGEST_ENDING, min_gain)
    return Rules(front.affixes.backwards(), front.strips), back
