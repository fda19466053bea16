"""Decides the lemma of every word that is common or in doubt. The dictionary is one witness among several."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from morphseg.lexicon.spellings import AS_TYPED
from morphseg.lexicon.table import Reason
from morphseg.text.strings import Array, Strings, best_of_each
from morphseg.training.dictionary.candidates import Candidates
from morphseg.training.dictionary.casing import Casing
from morphseg.training.dictionary.choosing import Stakes, choose
from morphseg.training.dictionary.nouns import forms_of_rare_verbs, nouns_in_use, nouns_of_common_verbs
from morphseg.training.dictionary.paradigms import Paradigms
from morphseg.training.trust import Claims

_COUNT_POWER = 0.5  # a common word counts for more than a rare one, but not by all its uses
_UNLISTED_COUNT = 0.1
_RARE_WISH = 0.06  # of a form outside the list, that its lemma be one
# `buildings` is no form of `build`, so it pulls hard for `building`. Spanish `adoptada` is one of `adoptar` too.
_PULL, _PULL_ON_PARTICIPLE = 2.0, 0.25
# How likely the lemma of a capitalised form must be, for the capital to choose it
_LEAST_CHANCE_OF_NOUN, _LEAST_CHANCE_OF_NAME = 0.02, 0.2


def words_to_judge(paradigms: Paradigms) -> Array:
    """Return the list's words, the forms that have several lemmas, and the lemmas that are called forms."""
    is_form = paradigms.plain_lemmas != np.arange(len(paradigms.words))
    return np.flatnonzero((paradigms.counts > 0) | (paradigms.readings > 1) | (is_form & (paradigms.sizes > 0)))


class Vetted(NamedTuple):
    """What stands of a dictionary. Spellings are numbers in `Dictionary.spellings`."""

    claims: list[Claims]  # of the judged words, and of all other lemmas
    rare_pairs: Array  # the dictionary's other pairs, where their lemma stands
    rare_spelled: Array
    homographs: dict[str, str]


def _rows_of_pairs(paradigms: Paradigms, rows: Candidates, pairs: Array) -> Array:
    """Return the row of each of these dictionary pairs, whose forms were judged."""
    keys = rows.known[rows.form] << 32 | rows.known[rows.lemma] & 0xFFFFFFFF
    order, dictionary = np.argsort(keys, kind="stable"), paradigms.dictionary
    return order[np.searchsorted(keys[order], dictionary.forms[pairs] << 32 | dictionary.lemmas[pairs])]


def _is_among(rows: Candidates, words: list[str]) -> Array:
    return Strings.of(sorted(set(words))).find(rows.words) >= 0


def _stakes(
    paradigms: Paradigms, rows: Candidates, is_judged: Array, is_form: Array, participles: tuple[str, ...]
) -> Stakes:
    weights = (rows.fact(paradigms.counts) + _UNLISTED_COUNT) ** _COUNT_POWER * ~is_form
    pull = np.where(rows.is_participle(participles), _PULL_ON_PARTICIPLE, _PULL)
    forms, lemmas = paradigms.inflected
    return Stakes(weights, pull, _RARE_WISH * rows.fact(paradigms.total(lemmas[~is_judged[forms]])))


def _chosen_rows(
    casing: Casing, rows: Candidates, chances: Array, stakes: Stakes, is_noun: Array, is_lemma: Array, is_form: Array
) -> Array:
    """Return each word's row, as `choose` does, and then with each noun's forms kept together."""
    # `letzten` follows `letzte` to the adjective, though `Letzte` is a noun.
    is_exempt = is_noun & (rows.by_lower_case | ~rows.best_of_word(rows.by_lower_case))
    chosen = choose(rows, chances, stakes, is_exempt, is_lemma, is_form)
    chances, is_form = chances.copy(), is_form.copy()
    for rows_to_force in (forms_of_rare_verbs, nouns_of_common_verbs) if casing.capitalises_nouns else ():
        forced = rows_to_force(casing, rows, chosen, is_noun)
        forced = forced[~(is_lemma | is_form)[rows.form[forced]] & ~is_form[rows.lemma[forced]]]
        chances[forced], is_form[rows.form[forced]] = 1, True
        chosen = choose(rows, chances, stakes, is_exempt, is_lemma, is_form)
    return chosen


def vet(
    casing: Casing, rows: Candidates, chances: Array, given: Mapping[str, str], participles: tuple[str, ...]
) -> Vetted:
    """Return the verdicts, given each row's chance. `given` has the folded lemmas that are known for certain."""
    paradigms, dictionary = casing.paradigms, casing.paradigms.dictionary
    is_judged = paradigms.total(rows.known[rows.form]) > 0
    pairs = np.flatnonzero(is_judged[dictionary.forms])
    row_of_pair = _rows_of_pairs(paradigms, rows, pairs)
    is_exempt = np.bincount(row_of_pair, casing.is_noun[dictionary.spelled[pairs]], len(chances)) > 0
    is_form = _is_among(rows, [form for form, lemma in given.items() if form != lemma])
    is_lemma = (_is_among(rows, list(given.values())) | nouns_in_use(casing, rows)) & ~is_form
    stakes = _stakes(paradigms, rows, is_judged, is_form, participles)
    chosen = _chosen_rows(casing, rows, chances, stakes, is_exempt, is_lemma, is_form)
    chosen = chosen[np.argsort(-rows.fact(paradigms.counts)[rows.form[chosen]], kind="stable")]
    form, lemma = rows.known[rows.form[chosen]], rows.known[rows.lemma[chosen]]

    stays = np.ones(len(paradigms.words), bool)  # whether the word is its own lemma
    stays[form] = (form == lemma) & ~is_form[rows.form[chosen]]
    staying = np.ones(len(paradigms.words))
    staying[rows.known[rows.form[rows.form == rows.lemma]]] = chances[rows.form == rows.lemma]
    lemma_of = np.arange(len(paradigms.words))
    lemma_of[form] = lemma
    stands = _standing_spellings(casing, stays, staying) & ~_is_inflected_adjective(casing, lemma_of, staying)

    # A form keeps the spelling of its own entry, so that `Lebens` has `Leben` and `lebt` has `leben`.
    spelled_by_row = np.where(rows.known[rows.lemma] >= 0, casing.usual[rows.known[rows.lemma]], AS_TYPED)
    offers = np.flatnonzero(stands[dictionary.spelled[pairs]] & (dictionary.forms != dictionary.lemmas)[pairs])
    offered = dictionary.spelled[pairs[offers]]
    is_usual = (offered == casing.usual[casing.folded[offered]]) & stays[casing.folded[offered]]
    best = best_of_each(row_of_pair[offers], 2 * is_usual + (casing.is_noun[offered] & ~stays[casing.folded[offered]]))
    spelled_by_row[row_of_pair[offers[best]]] = offered[best]
    spelled = spelled_by_row[chosen]

    judged = Claims(
        rows.words.take(rows.form[chosen]),
        rows.words.take(rows.lemma[chosen]),
        np.where(paradigms.in_dictionary[form], Reason.DICTIONARY, Reason.GUESSED),
        np.rint(100 * chances[chosen]),
        spelled,
        is_exempt[chosen] & np.append(casing.is_noun, False)[spelled],
    )
    others = np.flatnonzero(~is_judged & (casing.usual >= 0))
    other_words = paradigms.words.take(others)
    rare = np.flatnonzero(~is_judged[dictionary.forms] & (dictionary.forms != dictionary.lemmas))
    rare = rare[stays[dictionary.lemmas[rare]] | casing.is_noun[dictionary.spelled[rare]]]
    rare_spelled = np.where(
        stands[dictionary.spelled[rare]], dictionary.spelled[rare], casing.usual[dictionary.lemmas[rare]]
    )

    homographs = _capitalised_forms(casing, pairs, chances[row_of_pair], stands, lemma_of)
    homographs |= {each: each for each in dictionary.spellings.take(np.flatnonzero(stands & is_judged[casing.folded]))}
    claims = [judged, Claims(other_words, other_words, Reason.DICTIONARY, 100, casing.usual[others])]
    return Vetted(claims, rare, rare_spelled, homographs)


def _standing_spellings(casing: Casing, stays: Array, staying: Array) -> Array:
    """Return whether each spelling is a lemma, given which folded words are, and how likely each was to be."""
    is_usual = casing.usual[casing.folded] == np.arange(len(casing.folded))
    beside_itself = stays[casing.folded] & (is_usual | ~casing.has_capital | ~casing.is_function_word)
    is_name = casing.has_capital & (staying[casing.folded] >= _LEAST_CHANCE_OF_NAME) & ~casing.is_function_word
    is_acronym = np.array([len(each) > 1 and each.isupper() for each in casing.paradigms.dictionary.spellings], bool)
    return casing.is_used & ~casing.is_refused & (beside_itself | casing.is_noun | is_name | is_acronym)


def _is_inflected_adjective(casing: Casing, lemma_of: Array, staying: Array) -> Array:
    """Return whether each spelling is a noun with only the forms of a shorter word: `Guten Tag` has no noun `Guter`."""
    paradigms, folded = casing.paradigms, casing.folded
    forms, lemmas = paradigms.unshared
    has_own_forms = paradigms.total(lemmas, paradigms.counts[forms]) > 0
    is_longer = (lemma_of[folded] >= 0) & (paradigms.words.lengths[lemma_of[folded]] < paradigms.words.lengths[folded])
    return casing.is_noun & is_longer & ~has_own_forms[folded] & (staying[folded] < _LEAST_CHANCE_OF_NAME)


def _capitalised_forms(casing: Casing, pairs: Array, chances: Array, stands: Array, lemma_of: Array) -> dict[str, str]:
    """Return the lemmas that these pairs' capitals choose: `Frage` for `Fragen`, though `fragen` is a verb."""
    dictionary = casing.paradigms.dictionary
    spelled, forms = dictionary.spelled[pairs], dictionary.forms[pairs]
    needed = np.where(casing.is_noun[spelled], _LEAST_CHANCE_OF_NOUN, _LEAST_CHANCE_OF_NAME)
    is_likely = (chances >= needed) | (lemma_of[forms] == dictionary.lemmas[pairs])
    is_likely &= ~np.isin(forms, casing.function_words) | (lemma_of[forms] == dictionary.lemmas[pairs])
    kept = pairs[is_likely & stands[spelled] & casing.has_capital[spelled]]
    lemmas = dictionary.spellings.take(dictionary.spelled[kept])
    return {dictionary.keys[pair]: lemma for pair, lemma in zip(kept.tolist(), lemmas) if pair in dictionary.keys}
