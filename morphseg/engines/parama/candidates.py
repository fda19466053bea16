"""ParaMA's candidate suffixes and segmentations, and its probabilistic model (Xu et al. 2018, sections 4 and 5)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from morphseg.engines.shared.stems import Groups, StemIndex, best_of
from morphseg.files.archive import State
from morphseg.text._strings import Index
from morphseg.text._table import StringTable
from morphseg.text.strings import Array, Spans, Strings, number

MIN_STEM, MAX_SUFFIX = 3, 6
_ROOT_PRIOR = 10  # added to every root's count: few roots are in a reliable paradigm, and the rest must compete
NONE, DUPLICATION, DELETION, SUBSTITUTION = range(4)


def confidence(suffix: Array, root_lengths: Array, size: int) -> Array:
    """Equation 1, given each attachment's suffix and the length of its root."""
    counts = np.bincount(suffix, minlength=size)
    return np.log1p(counts) * np.bincount(suffix, root_lengths, size) / np.maximum(counts, 1)


def candidate_suffixes(words: Strings) -> tuple[Strings, Array]:
    """The endings that turn three or more words of four letters or more into words (4.1), best first."""
    splits = StemIndex.of(words, 4, MAX_SUFFIX)
    splits = splits.where(words.find(splits.stem_spans) >= 0)
    scores = confidence(splits.suffix, splits.cut, len(splits.suffixes))
    order = np.argsort(-scores, kind="stable")
    order = order[np.bincount(splits.suffix, minlength=len(scores))[order] >= 3]
    return splits.suffixes.take(order), scores[order]


class Candidates(NamedTuple):
    """Triples of a root, a suffix and a transformation, with the word that each spells."""

    word: Array
    cut: Array  # the length of the stem as the word spells it
    root: Array
    suffix: Array
    rule: Array  # the transformation, its letters and its context, in one number

    def where(self, kept: Array) -> "Candidates":
        return Candidates(*(column[kept] for column in self))

    @property
    def context(self) -> Array:
        """f(r, s): the root's last letter and the suffix's first."""
        return self.rule >> 22


@dataclass(frozen=True)
class Roots:
    """The words that may be roots, also indexed without their last letter."""

    words: Strings
    usable: Array

    def find(self, spans: Spans) -> Array:
        ids = self.words.find(spans)
        return np.where(self.usable[ids], ids, -1)

    @cached_property
    def _shortened(self) -> tuple[Array, StringTable, Groups]:
        ids, table = np.flatnonzero(self.usable), StringTable(self.words.codes)
        keys = table.add(self.words.starts[ids], self.words.ends[ids] - 1)
        return ids, table, Groups(keys, len(table))

    def one_letter_longer(self, spans: Spans) -> tuple[Array, Array]:
        """Pairs of an index into `spans` and a root that is that string and one more letter."""
        ids, table, groups = self._shortened
        asked, found = groups.expand(table.find(*spans))
        return asked, ids[found]


def gen_seg(splits: StemIndex, roots: Roots, suffixes: Strings, transformations: bool) -> Candidates:
    """GENSEG (4.2). For each suffix, a kind of transformation is tried only if the earlier kinds gave nothing."""
    suffix = suffixes.find(splits.suffix_spans)
    splits, suffix = splits.where(suffix >= 0), suffix[suffix >= 0]
    words, stems = splits.words, splits.stem_spans
    places, plain = stems.ends, roots.find(stems)
    found = [(np.flatnonzero(plain >= 0), plain[plain >= 0], NONE)]
    if transformations:
        # With a one-letter suffix nearly any word would have a root, and not always a shorter one.
        left = np.flatnonzero((plain < 0) & (suffixes.lengths[suffix] > 1))
        shorter = Spans(words.codes, stems.starts, places - 1)
        doubled = words.codes[places[left] - 1] == words.codes[places[left] - 2]
        single = np.where(doubled, roots.find(shorter.where(left)), -1)
        single[splits.cut[left] <= MIN_STEM] = -1
        found.append((left[single >= 0], single[single >= 0], DUPLICATION))
        left = left[single < 0]
        asked, root = roots.one_letter_longer(stems.where(left))
        found.append((left[asked], root, DELETION))
        # Substitution fits so much that it waits until no suffix of the word has given a candidate.
        explained = np.zeros(len(words), bool)
        explained[splits.word[np.concatenate([part[0] for part in found])]] = True
        left = left[~explained[splits.word[left]]]
        asked, root = roots.one_letter_longer(shorter.where(left))
        found.append((left[asked], root, SUBSTITUTION))
    split, root = (np.concatenate([part[column] for part in found]) for column in (0, 1))
    kind = np.concatenate([np.full(len(part[0]), part[2]) for part in found])
    last, first = roots.words.codes[roots.words.ends[root] - 1], words.codes[places[split]]
    change = np.where(kind == SUBSTITUTION, words.codes[places[split] - 1].astype(np.int64) + SUBSTITUTION, kind)
    rule = (last.astype(np.uint64) << 21 | first) << 22 | change.astype(np.uint64)
    return Candidates(splits.word[split], splits.cut[split], root, suffix[split], rule)


@dataclass(frozen=True)
class Parameters:
    """The three factors of equation 3."""

    roots: Array
    suffixes: Array
    rules: Array
    rule_chances: Array

    @classmethod
    def estimate(cls, found: Candidates, weights: Array, roots: int, suffixes: int) -> Self:
        """ESTIMATE (5.1), from weighted segmentations."""
        rule, firsts = number(found.rule)
        context = number(found.context)[0]
        chances = np.bincount(rule, weights) / np.bincount(context, weights)[context[firsts]]
        counts = np.bincount(found.root, weights, roots), np.bincount(found.suffix, weights, suffixes)
        return cls(counts[0].astype(np.float32), counts[1].astype(float), found.rule[firsts], chances.astype(float))

    @classmethod
    def get_prior(cls, found: Candidates, roots: int, suffixes: int) -> Self:
        """GETPRIOR: a word's candidates are equally likely."""
        return cls.estimate(found, 1 / np.bincount(found.word)[found.word], roots, suffixes)

    @cached_property
    def _rule_index(self) -> Index:
        index = Index()
        index.add(self.rules)
        return index

    def probability(self, found: Candidates) -> Array:
        """Equation 3, up to a constant. A rule that was not counted keeps a small chance."""
        rule = np.append(self.rule_chances, 1e-4)[self._rule_index.find(found.rule)]
        return (self.roots[found.root] + _ROOT_PRIOR) * self.suffixes[found.suffix] * rule

    def best(self, found: Candidates) -> Candidates:
        """Equation 4."""
        return found.where(best_of(found.word, self.probability(found)))

    def state(self) -> dict[str, Any]:
        return {"roots": self.roots, "suffixes": self.suffixes, "rules": self.rules, "rule_chances": self.rule_chances}

    @classmethod
    def from_state(cls, state: State, roots: int, suffixes: int) -> Self:
        rules = state.array("rules", np.uint64, None, high=2.0**64)
        chances = state.array("rule_chances", np.float64, len(rules))
        return cls(
            state.array("roots", np.float32, roots), state.array("suffixes", np.float64, suffixes), rules, chances
        )
