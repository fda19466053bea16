"""Allomorfessor's lexicon and grammar: their cost, and the analyses that they allow (thesis 3.3.3).

P(transformation | morph) P(morph) is the share of all tokens that are this morph with this transformation. So all
that is counted is a *unit*: a morph with the empty transformation, or a *pair* of another transformation and a morph.
"""

import math
import sys
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any, NamedTuple, Self

import numpy as np

from morphseg.engines.allomorfessor._viterbi import viterbi
from morphseg.engines.allomorfessor.transformations import EMPTY, MAX_EDITS, NOTHING, transform
from morphseg.engines.baseline import UNKNOWN_LETTER
from morphseg.engines.shared.morfessor import form_cost, frequency_cost, xlogx
from morphseg.engines.shared.unigrams import prefix_table
from morphseg.files.archive import State, require
from morphseg.text._strings import Index
from morphseg.text._table import StringTable
from morphseg.text.strings import Array, Strings, offsets_of

MAX_SUFFIX = 5  # letters in a morph that has a transformation
MAX_TRANSFORMATIONS = 100
INSIDE, UNKNOWN = -1, -2  # in place of a unit: a letter that starts no morph, and one that no morph covers
_BATCH = 50_000  # words between two returns to Python, where Ctrl-C is seen


def pair_keys(firsts: Array, seconds: Array) -> Array:
    """Two numbers as one."""
    keys: Array = (firsts.astype(np.int64) << 32 | seconds).astype(np.uint64)
    return keys


def _log_choices(among: Array | int, chosen: Array) -> float:
    """The sum of the logarithms of binomial coefficients."""
    pairs = zip(np.broadcast_to(among, chosen.shape).tolist(), chosen.tolist())
    return sum(math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1) for n, k in pairs if k)


class Readings(NamedTuple):
    """Every form that a morph can take in a word, and the ways to read each."""

    forms: Strings
    prefixes: StringTable
    firsts: Array  # [form + 1]: its range in the next two
    morphs: Array
    transformations: Array


@dataclass(frozen=True)
class Parameters:
    """While training, it also holds candidates, whose counts are 0."""

    morphs: Strings
    is_base: Array  # whether a morph may be transformed
    transformations: Array  # the first is the empty one
    pairs: Array  # rows of (transformation, the morph that follows the transformed one)
    counts: Array  # [unit]: the morphs, and then the pairs

    @property
    def pair_counts(self) -> Array:
        return self.counts[len(self.morphs) :]

    @cached_property
    def unit_morphs(self) -> Array:
        return np.append(np.arange(len(self.morphs)), self.pairs[:, 1])

    @cached_property
    def morph_counts(self) -> Array:
        """With any transformation."""
        return np.bincount(self.unit_morphs, self.counts)

    @cached_property
    def letter_counts(self) -> Array:
        """In the lexicon."""
        return np.bincount(self.morphs.codes, np.repeat(self.morph_counts > 0, self.morphs.lengths))

    @cached_property
    def costs(self) -> Array:
        """-log P(transformation | morph) P(morph) for each unit (equation 3.16)."""
        with np.errstate(divide="ignore"):
            return math.log(self.counts.sum(dtype=float)) - np.log(self.counts)

    def likelihood_cost(self) -> float:
        """The cost of the corpus (equations 3.9 and 3.16). There is no word boundary symbol."""
        return xlogx(int(self.morph_counts.sum())) - xlogx(self.counts)

    def lexicon_cost(self) -> float:
        """The prior of the morphs, which is Baseline's (equation 3.8)."""
        types = int(np.count_nonzero(self.morph_counts))
        return form_cost(self.letter_counts, types) + frequency_cost(int(self.morph_counts.sum()), types)

    def edit_costs(self) -> Array:
        """The cost of spelling each transformation: a letter and its replacement for each edit, and an end."""
        symbols = 2 * np.count_nonzero(self.transformations[:, :, 0] != NOTHING, axis=1) + 1
        costs: Array = symbols * math.log(np.count_nonzero(self.letter_counts) + 1)
        return costs

    def grammar_cost(self) -> float:
        """The prior of the transformations (equation 3.17), less the negligible one of their number.

        A transformation's properties are its edits, the morphs that have it, and its share of their tokens.
        """
        types = int(np.count_nonzero(self.morph_counts))
        transformations, morphs = self.pairs[self.pair_counts > 0].T
        used, sizes = np.unique(transformations, return_counts=True)
        which_morphs = len(used) * math.log(types) + _log_choices(types, sizes)
        suffixes, shares = np.unique(morphs, return_counts=True)
        how_often = _log_choices(self.morph_counts[suffixes], shares)
        return float(self.edit_costs()[used].sum()) + which_morphs + how_often - math.lgamma(len(used) + 1)

    def cost(self, alpha: float) -> float:
        """The priors and the weighted likelihood (equation 3.11, without the annotations)."""
        return self.lexicon_cost() + self.grammar_cost() + alpha * self.likelihood_cost()

    def entry_costs(self) -> Array:
        """About what it adds to the priors (equations 3.8 and 3.17) to have each unit, while all else stays."""
        types, tokens = np.count_nonzero(self.morph_counts), self.morph_counts.sum()
        symbols = self.letter_counts.sum() + types
        letters = np.log(symbols / np.maximum(self.letter_counts[self.morphs.codes], 1))
        spelling = np.add.reduceat(letters, self.morphs.starts) + math.log(symbols / types)
        of_morphs = spelling - math.log(types) + math.log(tokens / types)
        transformations, morphs = self.pairs.T
        sizes, shares = (np.maximum(np.bincount(ids, self.pair_counts > 0)[ids], 1) for ids in self.pairs.T)
        of_transformation = (self.edit_costs()[transformations] + math.log(types)) / sizes
        of_pairs = of_transformation + np.log(types / sizes) + np.log(np.maximum(self.morph_counts[morphs] / shares, 1))
        return np.append(np.maximum(of_morphs, 0), of_pairs)

    @cached_property
    def readings(self) -> Readings:
        plain = np.flatnonzero(self.morph_counts)
        base_ids = np.flatnonzero(self.is_base & (self.counts[: len(self.morphs)] > 0))
        bases = self.morphs.take(base_ids)
        spelled, morphs, transformations = [self.morphs.take(plain)], [plain], [np.zeros_like(plain)]
        for transformation in np.unique(self.pairs[self.pair_counts > 0, 0]).tolist():
            chosen, allomorphs = transform(bases, self.transformations[transformation])
            spelled.append(allomorphs)
            morphs.append(base_ids[chosen])
            transformations.append(np.full_like(chosen, transformation))
        forms, ids = reduce(Strings.join, spelled).distinct()
        order = np.argsort(ids, kind="stable")
        by_form = (np.concatenate(column)[order] for column in (morphs, transformations))
        return Readings(forms, prefix_table(forms), offsets_of(np.bincount(ids)), *by_form)

    @cached_property
    def pair_index(self) -> Index:
        index = Index()
        index.add(pair_keys(*self.pairs.T))
        return index

    def tokenize(self, words: Strings, costs: Array, unknown: float = UNKNOWN_LETTER) -> Array:
        """The cheapest analyses at these costs (thesis 3.2.5): for each letter, the unit that starts there."""
        found = self.readings
        tables = found.prefixes, found.firsts, found.morphs, found.transformations, self.pair_index

        def of_batch(batch: Strings) -> Array:
            return viterbi(batch.codes, batch.offsets, *tables, costs, unknown)

        return words.in_batches(of_batch, _BATCH)

    def in_use(self) -> Self:
        """Without the candidates."""
        morphs, pairs = np.flatnonzero(self.morph_counts), self.pairs[self.pair_counts > 0]
        used = np.union1d([0], pairs[:, 0])
        pairs = np.column_stack([np.searchsorted(used, pairs[:, 0]), np.searchsorted(morphs, pairs[:, 1])])
        counts = np.append(self.counts[morphs], self.pair_counts[self.pair_counts > 0])
        return type(self)(self.morphs.take(morphs), self.is_base[morphs], self.transformations[used], pairs, counts)

    def state(self) -> dict[str, Any]:
        lexicon = {"morphs": self.morphs, "is_base": self.is_base.astype(np.uint8), "counts": self.counts}
        return {**lexicon, "transformations": self.transformations, "pairs": self.pairs.astype(np.int32, order="C")}

    @classmethod
    def from_state(cls, state: State) -> Self:
        morphs = state.strings("morphs")
        require(0 < len(morphs) == len(morphs.table), "the lexicon is empty, or has a morph twice")
        is_base = state.array("is_base", np.uint8, len(morphs), high=1).astype(bool)
        edits = state.array("transformations", np.int32, None, MAX_EDITS, 2, low=NOTHING, high=sys.maxunicode)
        require(len(edits) <= MAX_TRANSFORMATIONS + 1, "there are too many transformations")
        require(np.array_equal(edits[:1], EMPTY), "the first transformation is not the empty one")
        pairs = state.array("pairs", np.int32, None, 2)
        require((pairs < [len(edits), len(morphs)]).all() and pairs[:, 0].all(), "a pair is out of range")
        counts = state.array("counts", np.int64, len(morphs) + len(pairs))
        found = cls(morphs, is_base, edits, pairs, counts)
        require(found.morph_counts.all() and found.pair_counts.all(), "a morph or a pair is never used")
        require(len(found.pair_index) == len(pairs), "a pair stands twice")
        return found
