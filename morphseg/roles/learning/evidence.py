"""What a segmented vocabulary says of each morph's role. No feature names a letter or a language."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from morphseg.roles.chain import LONG
from morphseg.text.strings import Array, Spans, Strings, number
from morphseg.text.words import HYPHEN

_LEAST_USES = 2
SHORT = 3  # letters; a morph needs one use for each letter beyond, to be listed
_TELLING_LENGTH = 5  # letters; more make a morph no likelier to be the core
_COMMONNESS_COST = 0.6  # letters for each log of a morph's uses
_PSEUDO_COUNT = 0.5
_COMMON_LETTERS = 64
_COMMONEST_WORDS = 100  # they count as equally common
_FEW_PREFIXES = 0.02  # of the words; mistaken cuts alone give as many
_PER_THOUSAND = 1000


class RoleEvidence(NamedTuple):
    """The features of a vocabulary's morphs."""

    morphs: Strings  # those with uses enough to tell anything
    names: tuple[str, ...]
    features: Array  # a row for each of the morphs, and then one for each length of any other


def rows_of(morphs: Strings, tokens: Strings) -> Array:
    """Return each token's row in a table that is laid out like `RoleEvidence.features`."""
    ids = morphs.find(tokens)
    return np.where(ids >= 0, ids, len(morphs) + np.minimum(tokens.lengths, LONG) - 1)


class _Uses:
    """Every morph of every word, once a word however frequent."""

    def __init__(self, words: Strings, cuts: Array) -> None:
        self.words = words.cut_around(HYPHEN)
        self.tokens = self.words.cut(cuts)
        self.morphs, self.ids = self.tokens.distinct()
        self.counts = np.bincount(self.ids)
        self.word = self.words.spread(np.arange(len(self.words)), self.tokens)
        self.letters_before = self.tokens.starts - self.words.starts[self.word]
        self.letters_after = self.words.ends[self.word] - self.tokens.ends

    def total(self, values: Array) -> Array:
        """Return for each morph the sum of its tokens' values."""
        return np.bincount(self.ids, values, len(self.morphs))

    def share(self, chosen: Array) -> Array:
        """Return for each morph the smoothed share of its tokens that are chosen."""
        return (self.total(chosen) + _PSEUDO_COUNT) / (self.counts + 2 * _PSEUDO_COUNT)

    def places_from_core(self) -> Array:
        """Return each token's place, counted from its word's core: -1, 0 and 1 for `un|kind|ly`.

        The core is a first guess at the stem: the morph that is best by being long and rare.
        """
        telling = np.minimum(self.morphs.lengths, _TELLING_LENGTH) - _COMMONNESS_COST * np.log(self.counts)
        scores, firsts = telling[self.ids], np.flatnonzero(self.letters_before == 0)
        word = np.cumsum(self.letters_before == 0) - 1
        best = np.flatnonzero(scores == np.maximum.reduceat(scores, firsts)[word])
        return np.arange(len(self.ids)) - best[np.searchsorted(best, firsts)][word]

    def variety(self, at: Array, step: int) -> Array:
        """Return how many different morphs stand `step` places from each morph, among its tokens `at`."""
        _, firsts = number(self.ids[at].astype(np.int64) * len(self.morphs) + self.ids[at + step])
        return np.bincount(self.ids[at[firsts]], minlength=len(self.morphs))


def _has_one_kind_of_letter(morphs: Strings) -> Array:
    """Return whether each morph is all consonants or all vowels, like `st`.

    The two kinds are the letters that tend to alternate. Which kind is the vowels is not needed, and not found.
    """
    letters, counts = np.unique(morphs.codes, return_counts=True)
    common = np.argsort(-counts, kind="stable")[:_COMMON_LETTERS]
    size = len(common)
    numbers = np.full(len(letters), size)
    numbers[common] = np.arange(size)
    ids = numbers[np.searchsorted(letters, morphs.codes)]
    pairs = (ids[:-1] * (size + 1) + ids[1:])[np.diff(morphs.owners()) == 0]
    follows = np.bincount(pairs, minlength=(size + 1) ** 2).reshape(size + 1, size + 1)[:size, :size]
    beside = (follows + follows.T + _PSEUDO_COUNT) * (1 - np.eye(size))
    spread = np.sqrt(beside.sum(axis=1) + _PSEUDO_COUNT)
    # The eigenvector with the lowest value parts the letters so that most neighbours are of different signs.
    _, vectors = np.linalg.eigh(beside / np.outer(spread, spread))
    signs = np.append(np.sign(vectors[:, 0]), 0)[ids]
    return np.abs(np.add.reduceat(signs, morphs.starts)) == morphs.lengths


def _features(uses: _Uses, from_core: Array) -> Iterator[tuple[str, Array]]:
    """Yield each feature's name, and its value for each morph.

    A suffix like `ed` has many uses, a great variety of morphs before it, often a word before it, and nothing after
    it.
    """
    vocabulary, _ = uses.words.distinct()
    codes, starts, ends = uses.tokens.codes, uses.tokens.starts, uses.tokens.ends
    ranks = vocabulary.find(uses.morphs)
    is_word = ranks >= 0
    yield "uses", np.log(uses.counts)
    yield "uses a thousand words", np.log1p(uses.counts * _PER_THOUSAND / len(uses.words))
    yield "is a word", is_word
    yield "is a long word", is_word & (uses.morphs.lengths > SHORT)
    # A long list has even its suffixes as rare words. It is in order of frequency, and `Haus` stands early.
    commonness = np.log(len(vocabulary) / np.maximum(ranks, _COMMONEST_WORDS)).clip(0)
    yield "commonness as a long word", commonness * is_word * (uses.morphs.lengths > SHORT)
    yield "one kind of letter", _has_one_kind_of_letter(uses.morphs) & (uses.morphs.lengths > 1)
    shares = {"is the core": uses.share(from_core == 0)}
    sides = [
        ("before", -1, uses.letters_before, Spans(codes, starts - uses.letters_before, starts)),
        ("after", 1, uses.letters_after, Spans(codes, ends, ends + uses.letters_after)),
    ]
    for side, step, letters, rest in sides:
        yield f"letters {side}", np.log1p(uses.total(letters) / uses.counts)
        yield f"variety {side}", np.log1p(uses.variety(np.flatnonzero(letters), step))
        beside_core = uses.total(from_core * step < 0)
        yield f"the core {side}, a thousand words", np.log1p(beside_core * _PER_THOUSAND / len(uses.words))
        neighbour_lengths = np.roll(uses.tokens.lengths, -step) * (letters > 0)
        shares[f"nothing {side}"] = uses.share(letters == 0)
        shares[f"a long morph {side}"] = uses.share(neighbour_lengths > SHORT)
        shares[f"a word {side}"] = uses.share((letters >= SHORT) & (vocabulary.find(rest) >= 0))
        shares[f"the core {side}"] = uses.share(from_core * step < 0)
    for name, share in shares.items():
        yield name, share
        yield f"{name}, log", np.log(share)


def gather(words: Strings, cuts: Array) -> RoleEvidence:
    """Return the features of the morphs into which the cuts part the words."""
    uses = _Uses(words, cuts)
    from_core = uses.places_from_core()
    listed = np.flatnonzero(uses.counts >= np.maximum(_LEAST_USES, uses.morphs.lengths - SHORT))
    morphs = uses.morphs.take(listed)
    features = {name: np.append(values[listed], np.zeros(LONG)) for name, values in _features(uses, from_core)}
    lengths = np.append(np.minimum(morphs.lengths, LONG), np.arange(1, LONG + 1))
    features |= {f"{length} letters": lengths == length for length in range(1, LONG + 1)}
    features["rare"] = np.arange(len(lengths)) >= len(morphs)
    features["rare and long"] = features["rare"] * np.maximum(lengths - SHORT, 0)
    prefixed = (from_core == -1) & (uses.tokens.lengths <= SHORT)
    prefixing = np.log(prefixed.sum() / len(uses.words) + _FEW_PREFIXES)
    features["the language's words with a prefix, log"] = np.full(len(lengths), prefixing)
    return RoleEvidence(morphs, tuple(features), np.column_stack(list(features.values())))
