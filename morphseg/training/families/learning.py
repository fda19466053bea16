"""Groups a vocabulary's words into families, each with one word as its name."""

from collections.abc import Mapping

import numpy as np

from morphseg.counts import WordCounts
from morphseg.lexicon.table import Reason
from morphseg.log import progress
from morphseg.logistic import sigmoid
from morphseg.text.hangul import as_letters
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings, encode
from morphseg.text.words import Kind, character_classes
from morphseg.training.compounds.bases import RelatedPairs
from morphseg.training.families import joining as families
from morphseg.training.families.evidence import pair_evidence
from morphseg.training.families.joining import Families
from morphseg.training.families.naming import best_members, lemma_likeness, name_evidence
from morphseg.training.families.network import Networks
from morphseg.training.families.pairs import SOLID_STEM, Pairs
from morphseg.training.trust import Claims, linked_words

# A short list of lemmas holds true pairs and hardly a false one, so it would teach that every pair is likely.
# It teaches only with this many lemmas, or with this many a word in a small vocabulary.
_ENOUGH_LEMMAS, _ENOUGH_LEMMAS_A_WORD = 1000, 0.05


def hosts(vocabulary: WordCounts, spelling: Spelling) -> WordCounts:
    """Return the words without the suffixes that punctuation sets off."""
    if not np.isin(vocabulary.words.codes, encode(spelling.suffix_marks)).any():
        return vocabulary
    words, counts = Strings.of(list(map(spelling.host, vocabulary.words))).total(vocabulary.counts)
    return WordCounts(words, counts).take(np.argsort(-counts, kind="stable"))


def has_digit(words: Strings) -> Array:
    return np.bincount(words.owners(), character_classes()[words.codes] & Kind.DIGIT, len(words)) > 0


def learn_families(
    corpus: WordCounts, lemma: Array, is_lemma: Array, weights: Networks
) -> tuple[Families, RelatedPairs]:
    """Return the families, each with the number of the word that names it, and the pairs that seem related.

    `lemma` has the number of each word's listed lemma, or -1.
    """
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


def family_claims(corpus: WordCounts, lemmas: Mapping[str, str], weights: Networks) -> tuple[Claims, RelatedPairs]:
    """Return the claim that each word's lemma is its family's name, and the pairs of words that seem related.

    A family with a listed word is named by that word's lemma. The corpus must have all the listed words.
    """
    size = len(corpus)
    listed, named = (corpus.words.find(Strings.of(side)) for side in (lemmas, lemmas.values()))
    lemma = np.full(size, -1)
    lemma[named] = named
    lemma[listed] = named  # a lemma may itself be listed as a form of another
    is_lemma = lemma == np.arange(size)
    free = np.flatnonzero(~has_digit(corpus.words))
    teaches = len(set(lemmas.values())) >= min(_ENOUGH_LEMMAS, _ENOUGH_LEMMAS_A_WORD * size)
    taught = lemma[free] if teaches else np.full(len(free), -1)
    (name, link, chance), related = learn_families(corpus.take(free), taught, is_lemma[free], weights)
    names, links, percents = np.arange(size), np.full(size, -1), np.zeros(size)
    names[free], links[free], percents[free] = free[name], np.append(free, -1)[link], np.rint(100 * chance)

    given = np.flatnonzero(lemma >= 0)
    renamed = np.arange(size)
    listed_families, commonest = np.unique(names[given], return_index=True)
    renamed[listed_families] = lemma[given[commonest]]
    words = corpus.words
    claims = Claims(words, words.take(renamed[names]), Reason.LEARNED, percents, links=linked_words(words, links))
    return claims, RelatedPairs(free[related.first], free[related.second], related.chances)
