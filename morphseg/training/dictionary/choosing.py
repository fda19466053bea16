"""Chooses one lemma for each word, so that every lemma is its own lemma."""

from typing import NamedTuple

import numpy as np

from morphseg.lexicon.guesser import FEATURES
from morphseg.text.strings import Array, best_of_each
from morphseg.training.dictionary.candidates import Candidates
from morphseg.training.dictionary.casing import Casing

_ROUNDS = 8  # each settles a link of every chain
_CLITIC = FEATURES.index("a clitic came off")
_BENEFIT, _PARTICIPLE_BENEFIT, _CLITIC_BENEFIT = 1.0, 1.0, 2.0  # in log odds
_LOSS_OF_RIVAL, _LOG_OF_FEW_FORMS = 2.0, 2.0


def benefit_of_doubt(casing: Casing, rows: Candidates, participles: tuple[str, ...]) -> Array:
    """Return what is added to each row's score, since the network doubts too much in a language new to it.

    The dictionary's lemma gains, and so do a participle's verb and a known word that is left when a clitic comes off.
    If many forms of the dictionary's lemma are in use, its rivals lose: Turkish `başladı` is not from `baş`.
    """
    paradigms = casing.paradigms
    is_entry = rows.by_lower_case & (rows.form != rows.lemma)
    forms_in_use = rows.best_of_word(np.log1p(rows.fact(paradigms.attested)[rows.lemma]) * is_entry)
    is_verb = is_entry & rows.is_participle(participles)[rows.form]
    in_dictionary = rows.fact(paradigms.in_dictionary) > 0
    sheds_clitic = (rows.guessed[:, _CLITIC] > 0) & in_dictionary[rows.lemma] & ~in_dictionary[rows.form]
    is_listed = rows.by_lower_case | (rows.by_capital & casing.capitalises_nouns)
    benefit = _BENEFIT * is_listed + _PARTICIPLE_BENEFIT * is_verb + _CLITIC_BENEFIT * sheds_clitic
    return benefit - _LOSS_OF_RIVAL * np.maximum(forms_in_use - _LOG_OF_FEW_FORMS, 0) * rows.overrules


def chances_of(rows: Candidates, scores: Array) -> Array:
    """Return each row's probability among its word's rows."""
    top = np.full(len(rows.words), -np.inf, np.float32)
    np.maximum.at(top, rows.form, scores)
    odds = np.exp(scores - top[rows.form])
    return odds / np.bincount(rows.form, odds)[rows.form]


def _best_rows(rows: Candidates, chances: Array) -> Array:
    """Return for each of `rows.words` its likeliest row, or -1 if it has no rows."""
    best = np.full(len(rows.words), -1)
    found = best_of_each(rows.form, chances)
    best[rows.form[found]] = found
    return best


class Stakes(NamedTuple):
    """What is at stake when a word might be a lemma or a form. Each array has an item for each of `rows.words`."""

    weights: Array  # how much the word counts
    pull: Array  # how much its forms' wish that it be a lemma counts
    rare_wish: Array  # the wish of those of its forms that have no rows


def choose(
    rows: Candidates, chances: Array, stakes: Stakes, is_exempt: Array, is_lemma: Array, is_form: Array
) -> Array:
    """Return the chosen row of each word that has rows.

    `buildings` wants `building`, which wants `build`. Either `building` becomes a lemma, or `buildings` takes its
    next candidate, whichever loses less probability. Following the chain would take `gone` through `gan` to `gin`.

    Args:
        is_exempt: The rows that may keep a lemma which has lost, since a capital tells them apart: `Süchte` has
            `Sucht`, though `sucht` has `suchen`.
        is_lemma, is_form: The words that are known to be a lemma, and known not to be one.
    """
    size, is_itself = len(rows.words), rows.form == rows.lemma
    weights, pull, rare_wish = stakes
    staying = np.bincount(rows.form, chances * is_itself, size)
    for rounds_left in reversed(range(_ROUNDS)):
        allowed = is_itself | ~(is_lemma[rows.form] | (is_form[rows.lemma] & ~is_exempt))
        open_chances = np.where(allowed, chances, -1)
        best = _best_rows(rows, open_chances)
        chosen = best[best >= 0]
        lemma_of = np.where(best >= 0, rows.lemma[best], np.arange(size))
        wanting = chosen[(lemma_of[rows.lemma[chosen]] != rows.lemma[chosen]) & ~is_form[rows.lemma[chosen]]]
        in_doubt = np.bincount(rows.lemma[wanting], minlength=size) > 0
        in_doubt |= (rare_wish > 0) & (lemma_of != np.arange(size)) & ~is_form
        if not in_doubt.any():
            break
        open_chances[chosen] = -1
        next_chance = np.maximum(open_chances[_best_rows(rows, open_chances)[rows.form[wanting]]], 0)
        wish = np.bincount(rows.lemma[wanting], weights[rows.form[wanting]] * (chances[wanting] - next_chance), size)
        gain = pull * (wish + rare_wish) - weights * (chances[best] - staying)
        # The far end of a chain goes first. Of `zit` and `zitten`, which want each other, the stronger does.
        is_stronger = (gain > gain[lemma_of]) | ((gain == gain[lemma_of]) & (np.arange(size) < lemma_of))
        in_cycle = lemma_of[lemma_of] == np.arange(size)
        ready = in_doubt & (~in_doubt[lemma_of] | (in_cycle & is_stronger) | (rounds_left <= 2))
        wins = (gain > 0) | in_cycle
        is_lemma, is_form = is_lemma | (ready & wins), is_form | (ready & ~wins)
    return chosen
