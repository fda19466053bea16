"""From a dictionary and a word list to a lexicon, step by step."""

from typing import NamedTuple, Self

import numpy as np

from morphseg.counts import WordCounts
from morphseg.lexicon.guesser import Guesser
from morphseg.lexicon.table import TableLexicon
from morphseg.log import progress
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array
from morphseg.training.compounds import networks as compound_networks
from morphseg.training.compounds.bases import RelatedPairs
from morphseg.training.compounds.learning import CompoundEvidence
from morphseg.training.dictionary import networks
from morphseg.training.dictionary.building import assemble
from morphseg.training.dictionary.candidates import Candidates, find_candidates
from morphseg.training.dictionary.casing import Casing
from morphseg.training.dictionary.choosing import benefit_of_doubt, chances_of
from morphseg.training.dictionary.entries import Dictionary, has_hyphen, is_askable
from morphseg.training.dictionary.evidence import lemma_evidence
from morphseg.training.dictionary.guessing import plain_guesser
from morphseg.training.dictionary.knowledge import Knowledge
from morphseg.training.dictionary.networks import LemmaNetworks
from morphseg.training.dictionary.paradigms import Paradigms
from morphseg.training.dictionary.vetting import words_to_judge
from morphseg.training.families import network
from morphseg.training.families.learning import hosts, learn_families
from morphseg.training.families.network import Evidence, Network, Networks

_PAIRED_WORDS = 60_000  # the commonest, among which families are learned
_SAMPLED_FORMS = 60_000
_FORMS_A_LEMMA = 12


class Relatives(NamedTuple):
    """What the word list alone says of its commonest words."""

    words: WordCounts
    family: Array  # the number of the word that names each one's family
    related: RelatedPairs

    @classmethod
    def of(cls, words: WordCounts, weights: Networks | None = None) -> Self:
        common = words.top(_PAIRED_WORDS)
        untaught = np.full(len(common), -1)
        families, related = learn_families(common, untaught, untaught >= 0, weights or network.shipped())
        return cls(common, families.family, related)


def usable_words(words: WordCounts, spelling: Spelling) -> WordCounts:
    """Return the hosts that a lexicon can be asked about."""
    words = hosts(words, spelling)
    return words.take(np.flatnonzero(is_askable(words.words, spelling) & ~has_hyphen(words.words)))


class LemmaEvidence(NamedTuple):
    """All that is known of each word's candidate lemmas, before a network weighs it."""

    paradigms: Paradigms
    guesser: Guesser
    rows: Candidates
    evidence: Evidence

    @classmethod
    def of(cls, paradigms: Paradigms, relatives: Relatives, knowledge: Knowledge, spelling: Spelling) -> Self:
        progress.info("Lexicon: learning rules from the dictionary")
        guesser = plain_guesser(paradigms, knowledge, spelling)
        progress.info("Lexicon: vetting the dictionary")
        rows = find_candidates(paradigms, guesser, words_to_judge(paradigms))
        paired, family = paradigms.words.find(relatives.words.words), np.full(len(paradigms.words), -1)
        family[paired] = paired[relatives.family]
        return cls(paradigms, guesser, rows, lemma_evidence(paradigms, rows, family))

    def chances(self, vetting: Network, knowledge: Knowledge) -> Array:
        """Return each candidate's probability among those of its word."""
        benefit = benefit_of_doubt(Casing(self.paradigms), self.rows, knowledge.participles)
        return chances_of(self.rows, vetting.scores(self.evidence) + benefit)

    def lexicon(self, weights: LemmaNetworks, knowledge: Knowledge, spelling: Spelling) -> TableLexicon:
        """Return the lexicon that these networks make of the evidence. Its words have no parts yet."""
        chances = self.chances(weights.vetting, knowledge)
        guesser = self.guesser._replace(layers=weights.guessing.layers)
        return assemble(self.paradigms, self.rows, chances, guesser, knowledge, spelling)


def learn_lemmas(
    dictionary: Dictionary, words: WordCounts, knowledge: Knowledge, spelling: Spelling
) -> CompoundEvidence:
    """Return a language's lexicon with its lemmas, and with the evidence for its compounds."""
    words = usable_words(words, spelling)
    relatives, paradigms = Relatives.of(words), Paradigms.of(dictionary, words)
    evidence = LemmaEvidence.of(paradigms, relatives, knowledge, spelling)
    lexicon = evidence.lexicon(networks.shipped(), knowledge, spelling)
    del evidence, paradigms  # some 200 MB

    progress.info("Lexicon: finding compounds")
    entry = lexicon.entries.find(words.words)
    related = relatives.related._replace(first=entry[relatives.related.first], second=entry[relatives.related.second])
    return CompoundEvidence.of(lexicon, np.bincount(entry, words.counts), related, knowledge.compounds)


def learn_with_dictionary(
    dictionary: Dictionary, words: WordCounts, knowledge: Knowledge, spelling: Spelling
) -> TableLexicon:
    """Return the lexicon of a language. The word list may be empty."""
    return learn_lemmas(dictionary, words, knowledge, spelling).weighed(compound_networks.shipped())


def sample_of_forms(dictionary: Dictionary) -> WordCounts:
    """Return a vocabulary for a language that has no word list: some lemmas, each with a few of its forms."""
    random = np.random.default_rng(0)
    size = len(dictionary.words)
    chance = np.minimum(_FORMS_A_LEMMA / np.bincount(dictionary.lemmas, minlength=size)[dictionary.lemmas], 1)
    kept = np.flatnonzero((random.random(len(chance)) < chance) | (dictionary.forms == dictionary.lemmas))
    kept = kept[np.argsort(random.permutation(size)[dictionary.lemmas[kept]], kind="stable")[:_SAMPLED_FORMS]]
    forms = dictionary.words.take(np.unique(dictionary.forms[kept]))
    return WordCounts(forms, np.ones(len(forms), np.int64)).ordered()
