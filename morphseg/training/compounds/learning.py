"""Gives a lexicon what it needs to find a compound's members and a derived word's base."""

from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from morphseg.lexicon.compounds import FEATURES, Compounds, Given
from morphseg.lexicon.guesser import layer_shapes
from morphseg.lexicon.table import TableLexicon
from morphseg.text.strings import Array, Strings
from morphseg.training.compounds.bases import Couples, RelatedPairs, choose_bases
from morphseg.training.compounds.networks import CompoundNetworks
from morphseg.training.compounds.sides import Cuts, learn_links, learn_sides
from morphseg.training.families.network import Evidence, as_column

_LAST_RANK = 300_000
_CAUTION_WITH_FEW = 2.5  # in log odds, where compounds are rare: Spanish `máscara` is no `más` and `cara`
_YES = 2  # a feature that holds


class Grammar(NamedTuple):
    """What is known of a language's compounds."""

    has_few_compounds: bool = False
    prefixes: tuple[str, ...] = ()  # they look like words, but are no members
    suffixes: tuple[str, ...] = ()


NO_GRAMMAR = Grammar()


def _commonness(uses: Array) -> Array:
    """Return a logarithm of each stem's rank. Unlike a count, it means the same in a long text and a short one."""
    used = uses[uses > 0]
    ranks = len(used) - np.searchsorted(np.sort(used), uses)  # equal counts share the last of their places
    return as_column(np.maximum(np.log(_LAST_RANK / (ranks + 10)), 0.1) * (uses > 0)).astype(np.uint8)


class CompoundEvidence(NamedTuple):
    """All that a lexicon's own words say of how they are built, before a network weighs it."""

    lexicon: TableLexicon  # with compounds that have no network yet, and no bases
    couples: Couples
    of_couples: Evidence

    @classmethod
    def of(cls, lexicon: TableLexicon, counts: Array, related: RelatedPairs, grammar: Grammar = NO_GRAMMAR) -> Self:
        """`counts` has those of the first entries."""
        uses = np.bincount(lexicon.stem_of[: len(counts)], counts, len(lexicon.entries))
        cuts, commonness = Cuts.of(lexicon, uses), _commonness(uses)
        links = learn_links(cuts)
        has_counts = len(counts) > 0 and counts.max() > 1
        facts = [_YES * bool(lexicon.guesser), _YES * has_counts]
        layers = tuple(np.zeros(shape, np.float32) for shape in layer_shapes(len(FEATURES)))
        no_entries = np.zeros(0, np.int32)
        compounds = Compounds(
            commonness,
            *learn_sides(cuts, links),
            links,
            language=as_column(np.array(facts)).astype(np.uint8),
            layers=layers,
            caution=_CAUTION_WITH_FEW if grammar.has_few_compounds else 0.0,
            given=Given.of({}),
            prefixes=Strings.of(grammar.prefixes),
            suffixes=Strings.of(grammar.suffixes),
            derived=no_entries,
            bases=no_entries,
        )
        couples = Couples.of(lexicon, related, uses)
        return cls(replace(lexicon, compounds=compounds), couples, couples.evidence(lexicon, uses, commonness))

    def weighed(self, weights: CompoundNetworks) -> TableLexicon:
        """Return the lexicon that these networks make of the evidence."""
        assert self.lexicon.compounds
        derived, bases = choose_bases(self.lexicon, self.couples, self.of_couples, weights.deriving)
        compounds = self.lexicon.compounds._replace(layers=weights.splitting.layers, derived=derived, bases=bases)
        return replace(self.lexicon, compounds=compounds)
