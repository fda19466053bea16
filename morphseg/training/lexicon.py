"""Makes a lexicon from the user's words alone. Each source claims lemmas, and `trust.settle` decides among them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from morphseg.counts import WordCounts
from morphseg.lexicon.table import TableLexicon
from morphseg.log import progress
from morphseg.text.hangul import is_syllable
from morphseg.text.spelling import Spelling
from morphseg.training.compounds import networks
from morphseg.training.compounds.annotated import with_annotations
from morphseg.training.compounds.learning import CompoundEvidence
from morphseg.training.families.annotated import annotation_claims
from morphseg.training.families.digraphs import respelling_claims
from morphseg.training.families.learning import family_claims, has_digit, hosts
from morphseg.training.families.network import Networks, shipped
from morphseg.training.families.remainders import rare_word_claims, remainder_claims
from morphseg.training.families.rules import learn_rules
from morphseg.training.listed import ListedLemmas
from morphseg.training.trust import Settled, settle

# In a longer list, a word's pairs are used up by rare forms and families fall apart. The rules serve the rest better.
MAX_PAIRED = 125_000
_SHORTEST_STEM = 3  # letters that a rule must leave
_SHORTEST_IN_SYLLABLES = 2


class TrainingWords(NamedTuple):
    """What a lexicon learns from. All words are folded, but a lemma may be as the user wrote it."""

    vocabulary: WordCounts
    spelling: Spelling
    annotated: Mapping[str, bytes] = {}  # tags
    lemmas: Mapping[str, str] = {}

    def of_hosts(self) -> "TrainingWords":
        """Return the same without the suffixes that punctuation sets off, which a lexicon never sees."""
        host = self.spelling.host
        annotated = {word: tags for word, tags in self.annotated.items() if host(word) == word}
        lemmas = {form: lemma for form, lemma in self.lemmas.items() if host(form) == form}
        return TrainingWords(hosts(self.vocabulary, self.spelling), self.spelling, annotated, lemmas)


def learn(training_words: TrainingWords, weights: Networks | None = None) -> TableLexicon:
    """Return the table of the words' lemmas, with rules for all other words. It asks no engine."""
    lexicon = learn_lemmas(training_words, weights).weighed(networks.shipped())
    return with_annotations(lexicon, training_words.of_hosts().annotated)


def learn_lemmas(training_words: TrainingWords, weights: Networks | None = None) -> CompoundEvidence:
    """Return the lexicon with its lemmas, and with the evidence for its compounds."""
    vocabulary, spelling, annotated, written = training_words.of_hosts()
    listed = ListedLemmas(written, spelling)
    lemmas = listed.folded
    corpus = vocabulary.top(MAX_PAIRED).including({*lemmas, *lemmas.values(), *annotated})
    learned, related = family_claims(corpus, lemmas, weights or shipped())
    table = settle([learned, listed.claims()])
    if annotated:
        table = table.with_claims(annotation_claims(table, annotated))
    table = table.with_claims(respelling_claims(table, spelling.language))

    progress.info("Stemmer: learning rules")
    words = np.flatnonzero(~has_digit(corpus.words))
    in_syllables = 2 * is_syllable(corpus.words.codes).sum() > len(corpus.words.codes)
    shortest = _SHORTEST_IN_SYLLABLES if in_syllables else _SHORTEST_STEM
    rules = learn_rules(corpus.words.take(words), table.stem_of[words], shortest)
    table = table.with_claims(*remainder_claims(table, words, *rules, shortest))

    def lexicon_of(table: Settled) -> TableLexicon:
        return TableLexicon(table.entries, table.stem_of, table.reasons, table.links, table.percents, *rules, shortest)

    if len(vocabulary) > MAX_PAIRED:
        table = table.with_claims(*rare_word_claims(lexicon_of(table), vocabulary.words))
    progress.info("Stemmer: finding compounds")
    return CompoundEvidence.of(replace(lexicon_of(table), spellings=listed.spellings(table)), corpus.counts, related)
