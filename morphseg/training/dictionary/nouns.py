"""Keeps a noun's forms under one stem where only a capital tells them from a verb's, as in German.

Case never changes a term, so `Fragen` has the stem of `fragen`.
`is_noun` marks the rows whose lemma is a noun.
"""

import numpy as np

from morphseg.text.strings import Array
from morphseg.training.dictionary.candidates import Candidates
from morphseg.training.dictionary.casing import Casing

_LEAST_FORMS_OF_VERB = 6
_RARE_VERB = 0.35  # the count of a verb's other forms, as a share of the word's
_MOST_PLURALS = 2  # to one singular: `sieben` is too common to be from `Sieb`
_LEAST_OWN_FORMS, _LEAST_LOST, _MOST_KEPT = 0.02, 0.2, 0.01  # the counts of a noun's forms, as shares of its own


def _lemmas(rows: Candidates, chosen: Array) -> Array:
    lemma_of = np.arange(len(rows.words))
    lemma_of[rows.form[chosen]] = rows.lemma[chosen]
    return lemma_of


def nouns_in_use(casing: Casing, rows: Candidates) -> Array:
    """Return whether each word must stay a lemma, since forms that only the noun has are common: `Fahrten`, `fahrt`."""
    paradigms = casing.paradigms
    forms, lemmas = paradigms.unshared
    is_common = paradigms.total(lemmas, paradigms.counts[forms]) > _LEAST_OWN_FORMS * paradigms.counts
    is_common[casing.function_words] = False
    return rows.fact(is_common & (paradigms.total(casing.folded[casing.is_noun]) > 0)) > 0


def forms_of_rare_verbs(casing: Casing, rows: Candidates, chosen: Array, is_noun: Array) -> Array:
    """Return the rows that give a word back to its noun: `schult` is rare, so `schulen` is mostly from `Schule`."""
    paradigms, lemma_of, counts = casing.paradigms, _lemmas(rows, chosen), rows.fact(casing.paradigms.counts)
    is_entry = rows.by_lower_case & (rows.form != rows.lemma) & (lemma_of[rows.form] == rows.lemma)
    is_singular = np.bincount(rows.lemma, is_noun & (rows.form != rows.lemma), len(counts)) > 0
    verb_uses = np.bincount(rows.lemma, counts[rows.form] * (is_entry & ~is_singular[rows.form]), len(counts))
    is_rare_verb = (lemma_of == np.arange(len(counts))) & (verb_uses < _RARE_VERB * counts)
    is_rare_verb &= (rows.fact(paradigms.sizes) >= _LEAST_FORMS_OF_VERB) & ~np.isin(rows.known, casing.function_words)
    is_likely = counts[rows.form] < _MOST_PLURALS * counts[rows.lemma]
    is_likely &= (lemma_of[rows.lemma] == rows.lemma) | (lemma_of[rows.lemma] == rows.form)  # not so `Schnelle`
    return np.flatnonzero(is_noun & (rows.form != rows.lemma) & is_rare_verb[rows.form] & is_likely)


def nouns_of_common_verbs(casing: Casing, rows: Candidates, chosen: Array, is_noun: Array) -> Array:
    """Return the rows that send a noun after its forms, if a verb has them all: `frage` follows `fragen`."""
    size, lemma_of, counts = len(rows.words), _lemmas(rows, chosen), rows.fact(casing.paradigms.counts)
    is_other = rows.form != rows.lemma
    offers = np.flatnonzero(rows.by_lower_case & is_other & (lemma_of[rows.form] == rows.form))
    verb_of = np.full(size, -1)
    verb_of[rows.form[offers]] = rows.lemma[offers]
    forms, nouns = rows.form[is_noun & is_other], rows.lemma[is_noun & is_other]
    lost = np.bincount(nouns, counts[forms] * (lemma_of[forms] == verb_of[nouns]), size)
    kept = rows.fact(casing.paradigms.uses) - lost
    follows = (lost > _LEAST_LOST * counts) & (kept < _MOST_KEPT * counts)
    return offers[follows[rows.form[offers]]]
