"""Learns a stemmer from a vocabulary. It asks no engine."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from morphseg.counts import WordCounts
from morphseg.lexicon.parts import PartTable
from morphseg.lexicon.table import Reason, TableLexicon
from morphseg.log import progress
from morphseg.logistic import sigmoid
from morphseg.text.hangul import as_letters, is_syllable
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings, encode
from morphseg.text.words import Kind, character_classes
from morphseg.training.compounds.decomposing import RelatedPairs, decompose
from morphseg.training.families import annotated as annotations
from morphseg.training.families import joining as families
from morphseg.training.families.digraphs import add_respellings
from morphseg.training.families.evidence import pair_evidence
from morphseg.training.families.joining import Families
from morphseg.training.families.naming import best_members, lemma_likeness, name_evidence
from morphseg.training.families.network import Networks, shipped
from morphseg.training.families.pairs import SOLID_STEM, Pairs
from morphseg.training.families.remainders import add_stripped, name_rare_words
from morphseg.training.families.rules import learn_rules
from morphseg.training.families.table import Table

# In a longer list, a word's pairs are used up by rare forms and families fall apart. The rules serve the rest better.
MAX_PAIRED = 125_000
_SHORTEST_STEM = 3  # letters that a rule must leave
_SHORTEST_IN_SYLLABLES = 2
# A short list of lemmas holds true pairs and hardly a false one, so it would teach that every pair is likely.
# It teaches only with this many lemmas, or with this many a word in a small vocabulary.
_ENOUGH_LEMMAS, _ENOUGH_LEMMAS_A_WORD = 1000, 0.05


class TrainingWords(NamedTuple):
    """What a stemmer learns from. All words are folded."""

    vocabulary: WordCounts
    spelling: Spelling
    annotated: Mapping[str, bytes] = {}  # tags
    lemmas: Mapping[str, str] = {}


def hosts(vocabulary: WordCounts, spelling: Spelling) -> WordCounts:
    """The words without the suffixes that punctuation sets off."""
    if not np.isin(vocabulary.words.codes, encode(spelling.suffix_marks)).any():
        return vocabulary
    words, counts = Strings.of(list(map(spelling.host, vocabulary.words))).total(vocabulary.counts)
    return WordCounts(words, counts).take(np.argsort(-counts, kind="stable"))


def _has_digit(words: Strings) -> Array:
    return np.bincount(words.owners(), character_classes()[words.codes] & Kind.DIGIT, len(words)) > 0


def _learn_families(
    corpus: WordCounts, lemma: Array, is_lemma: Array, weights: Networks
) -> tuple[Families, RelatedPairs]:
    """Each family has the number of the word that names it."""
    progress.info("Stemmer: pairing words")
    size = len(corpus)
    pairs = Pairs.of(as_letters(corpus.words)) if size else None
    if not pairs:
        return Families(np.arange(size), np.full(size, -1), np.zeros(size)), RelatedPairs(*np.zeros((3, 0), np.int32))
    progress.info("Stemmer: scoring %s pairs", f"{len(pairs):,}")
    scores = weights.pairs.scores(pair_evidence(pairs, corpus.counts))
    if (lemma >= 0).any():
        scores = families.reweigh(pairs, scores, lemma)
    chances = sigmoid(scores)
    progress.info("Stemmer: joining families")
    found = families.find(pairs, chances, lemma)
    fitness = weights.names.scores(name_evidence(pairs, corpus.counts, found.family, chances))
    if (lemma >= 0).any():
        fitness = fitness + lemma_likeness(corpus.words, lemma >= 0, is_lemma)
    solid = pairs.stem_length >= SOLID_STEM
    related = RelatedPairs(pairs.short_word[solid], pairs.long_word[solid], chances[solid])
    return found._replace(family=best_members(found.family, fitness)), related


def _learn_table(corpus: WordCounts, lemmas: Mapping[str, str], weights: Networks) -> tuple[Table, RelatedPairs]:
    size = len(corpus)
    table = Table(
        corpus.words,
        np.arange(size, dtype=np.int32),
        np.full(size, Reason.LEARNED, np.uint8),
        np.full(size, -1, np.int32),
        np.zeros(size, np.uint8),
    )
    listed, named = table.find(list(lemmas)), table.find(list(lemmas.values()))
    lemma = np.full(size, -1)
    lemma[named] = named
    lemma[listed] = named  # a lemma may itself be listed as a form of another
    is_lemma = lemma == np.arange(size)
    free = np.flatnonzero(~_has_digit(corpus.words))
    teaches = len(set(lemmas.values())) >= min(_ENOUGH_LEMMAS, _ENOUGH_LEMMAS_A_WORD * size)
    taught = lemma[free] if teaches else np.full(len(free), -1)
    (stem, link, chance), related = _learn_families(corpus.take(free), taught, is_lemma[free], weights)
    table.stem_of[free], table.links[free] = free[stem], np.append(free, -1)[link]
    table.percents[free] = np.rint(100 * chance)
    given = np.flatnonzero(lemma >= 0)
    renamed = np.arange(size, dtype=np.int32)
    listed_families, commonest = np.unique(table.stem_of[given], return_index=True)
    renamed[listed_families] = lemma[given[commonest]]
    table.stem_of = renamed[table.stem_of]
    table.stem_of[given] = lemma[given]
    table.note(given, Reason.LISTED)
    return table, RelatedPairs(free[related.first], free[related.second], related.chances)


def learn(training_words: TrainingWords, weights: Networks | None = None) -> TableLexicon:
    host = training_words.spelling.host
    lemmas = {host(form): host(lemma) for form, lemma in training_words.lemmas.items() if host(form) == form}
    annotated = {word: tags for word, tags in training_words.annotated.items() if host(word) == word}
    vocabulary = hosts(training_words.vocabulary, training_words.spelling)
    corpus = vocabulary.top(MAX_PAIRED).including({*lemmas, *lemmas.values(), *annotated})
    table, related = _learn_table(corpus, lemmas, weights or shipped())
    if annotated:
        annotations.obey(table, annotated)
    add_respellings(table, training_words.spelling.language)
    progress.info("Stemmer: learning rules")
    words = np.flatnonzero(~_has_digit(corpus.words))
    in_syllables = 2 * is_syllable(corpus.words.codes).sum() > len(corpus.words.codes)
    shortest = _SHORTEST_IN_SYLLABLES if in_syllables else _SHORTEST_STEM
    prefixes, suffixes = learn_rules(corpus.words.take(words), table.stem_of[words], shortest)
    add_stripped(table, words, prefixes, suffixes, shortest)

    def stemmer() -> TableLexicon:
        parts = PartTable.empty(len(table.entries))
        return TableLexicon(**vars(table), prefixes=prefixes, suffixes=suffixes, shortest=shortest, part_table=parts)

    if len(vocabulary) > MAX_PAIRED:
        name_rare_words(table, stemmer(), vocabulary.words)
    progress.info("Stemmer: finding compounds")
    return replace(stemmer(), part_table=decompose(stemmer(), corpus, related))
