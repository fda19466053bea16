"""Finds the stem that a derived one comes from, as `happy` for `happiness`."""

import unicodedata
from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np

from morphseg.lexicon.guesser import Standing
from morphseg.lexicon.table import TableLexicon
from morphseg.text.strings import Array, best_of_each, number
from morphseg.training.dictionary.alignment import Alignment
from morphseg.training.families.network import Evidence, Network, as_column
from morphseg.training.families.pairs import SOLID_STEM

_SHORT_WORD = 3  # letters
_LEAST_RELATEDNESS = 0.003
_CAUTION = 0.75  # in log odds. A base that is barely likelier than none is often wrong: `heroin` from `hero`
_CAUTION_WITH_PREFIX = 2.0  # and so it is far more often at the start of a word: `request` from `quest`
_YES = 2  # a feature that holds


class RelatedPairs(NamedTuple):
    """Pairs of entries with a solid stem in common, and the chance that they are forms of one word."""

    first: Array
    second: Array
    chances: Array


def _bare_letters(word: str) -> str:
    """Return the word without accents, and with Hangul's syllables as their letters: `häuser` gives `hauser`."""
    return "".join(letter for letter in unicodedata.normalize("NFD", word) if not unicodedata.combining(letter))


def _spells_its_base(derived: str, base: str) -> bool:
    """Return whether a derived word shows its base, as `happiness` does `happy`.

    It must have the base's first letters, a solid stretch of it, or all its letters in order, as with an infix.
    """
    derived, base = _bare_letters(derived), _bare_letters(base)
    stretches = [base[:_SHORT_WORD], *(base[at : at + SOLID_STEM] for at in range(len(base) - SOLID_STEM + 1))]
    remaining = iter(derived)
    return any(stretch in derived for stretch in stretches) or all(letter in remaining for letter in base)


class Couples(NamedTuple):
    """Rows of a stem and one that it might derive from. A stem's rows stand together, and the first offers none."""

    derived: Array
    base: Array  # the stem itself in its first row
    relatedness: Array

    @classmethod
    def of(cls, lexicon: TableLexicon, related: RelatedPairs, uses: Array) -> Self:
        """Return the couples of families with related words. The shorter stem, or else the commoner, is the base."""
        first, second = lexicon.stem_of[related.first].astype(np.int64), lexicon.stem_of[related.second]
        across = np.flatnonzero(first != second)
        first, second, lengths = first[across], second[across], lexicon.entries.lengths
        is_base = (lengths[first] < lengths[second]) | (
            (lengths[first] == lengths[second]) & (uses[first] > uses[second])
        )
        base = np.where(is_base, first, second)
        derived = first + second - base
        couple, examples = number(base << 32 | derived)
        relatedness = np.bincount(couple, related.chances[across], len(examples)) / np.sqrt(np.bincount(couple))
        kept = relatedness > _LEAST_RELATEDNESS
        derived, base, stems = derived[examples[kept]], base[examples[kept]], np.unique(derived[examples[kept]])
        order = np.argsort(np.append(stems, derived), kind="stable")
        rows = [(stems, derived), (stems, base), (np.zeros(len(stems)), relatedness[kept])]
        return cls(*(np.append(own, others)[order] for own, others in rows))

    def evidence(self, lexicon: TableLexicon, uses: Array, commonness: Array) -> Evidence:
        """Return the features of every row. None names a language or a letter."""
        lengths, is_couple = lexicon.entries.lengths, self.derived != self.base
        alignment = Alignment.of(lexicon.entries, self.derived, self.base)
        change, affix = (
            alignment.number(),
            number(alignment.front.lost.number()[0] << 32 | alignment.back.lost.number()[0])[0],
        )
        strength = np.minimum(self.relatedness, 1)
        is_known = lexicon.standing == Standing.DICTIONARY_WORD

        def of_couple() -> Iterator[tuple[str, Array]]:
            yield "how related their families are", np.log(self.relatedness / _LEAST_RELATEDNESS + 1)
            yield "couples that differ alike", np.log(np.bincount(change)[change])
            yield "how related those are", 5 * (np.bincount(change, strength) / (np.bincount(change) + 3))[change]
            yield "couples with the same affix", np.log(np.bincount(affix)[affix])
            yield "letters that they share", np.minimum(alignment.kept, 10) / 2
            for name, side in [("beginning", alignment.front), ("ending", alignment.back)]:
                yield f"letters of the derived word's {name}", np.minimum(side.strips, 6) / 2
                yield f"letters of the base's {name}", np.minimum(side.gained.ends - side.gained.starts, 4) / 2
            yield "the base's commonness", commonness[self.base] / 24
            yield (
                "its uses against the word's",
                np.clip(np.log1p(uses[self.base]) - np.log1p(uses[self.derived]), -6, 6) / 2,
            )
            yield "it is in the dictionary", _YES * is_known[self.base]
            yield "words that might derive from it", np.log1p(np.bincount(self.base, strength)[self.base])

        features = [
            ("the word is not derived", _YES * ~is_couple),
            ("the word's letters", np.minimum(lengths[self.derived], 14) / 3),
            ("the word's commonness", commonness[self.derived] / 24),
            ("the word is in the dictionary", _YES * is_known[self.derived]),
            *((name, values * is_couple) for name, values in of_couple()),
        ]
        return Evidence.of(((name, as_column(values)) for name, values in features), len(self.base))


def choose_bases(lexicon: TableLexicon, couples: Couples, evidence: Evidence, network: Network) -> tuple[Array, Array]:
    """Return the derived stems, and the base of each."""
    has_prefix = evidence.columns[evidence.names.index("letters of the derived word's beginning")] > 0
    caution = np.where(has_prefix, _CAUTION_WITH_PREFIX, _CAUTION) * (couples.derived != couples.base)
    best = best_of_each(couples.derived, network.scores(evidence) - caution)
    best = best[couples.derived[best] != couples.base[best]]
    # Two families can seem related by their endings alone, as `gelen` and `eden` are in Turkish.
    names = (lexicon.entries.take(stems[best]) for stems in (couples.derived, couples.base))
    best = best[np.fromiter(map(_spells_its_base, *names), bool, len(best))]
    return couples.derived[best].astype(np.int32), couples.base[best].astype(np.int32)
