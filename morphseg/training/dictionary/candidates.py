"""The lemmas that each word might have, by the dictionary and by the rules."""

from typing import NamedTuple

import numpy as np

from morphseg.lexicon._guess import Guess
from morphseg.lexicon.guesser import FEATURES, Guesser
from morphseg.text.strings import Array, Strings, number, offsets_of
from morphseg.training.dictionary.paradigms import Paradigms

_BATCH = 50_000  # words between two returns to Python, where Ctrl-C is seen


class Candidates(NamedTuple):
    """Rows of a word and a lemma that it might have. A word's rows stand together, and the first is the word itself."""

    words: Strings  # those that the rows name
    known: Array  # for each of them, its number in `Paradigms.words`, or -1 for a lemma that only a rule gives
    form: Array  # for each row, a number in `words`
    lemma: Array
    by_lower_case: Array  # whether the dictionary has the pair with the form in lower case
    by_capital: Array  # or with a capital
    by_chain: Array  # whether it is the lemma of the dictionary's lemma
    by_rule: Array
    guessed: Array  # [row, feature]: what the guesser saw of it, if it is by rule

    @property
    def overrules(self) -> Array:
        """Whether the row gives its word another lemma than the dictionary does, and not the word itself."""
        is_other = ~(self.by_lower_case | self.by_capital) & (self.form != self.lemma)
        return is_other & self.best_of_word(self.by_lower_case)

    def best_of_word(self, values: Array) -> Array:
        """Return for each row the highest value among its word's rows."""
        starts = np.flatnonzero(self.form == self.lemma)
        return np.repeat(np.maximum.reduceat(values, starts), np.diff(starts, append=len(values)))

    def is_participle(self, endings: tuple[str, ...]) -> Array:
        """Return whether each of `words` has one of the endings, and is in the dictionary as another word's form."""
        found = np.zeros(len(self.words), bool)
        forms = self.form[self.by_lower_case & (self.form != self.lemma)]
        found[forms] = [word.endswith(endings) for word in self.words.take(forms)] if endings else False
        return found

    def fact(self, values: Array) -> Array:
        """Return the values that `Paradigms` has for its words, for the words here. The others get 0."""
        return np.where(self.known >= 0, values[self.known], 0)


def _by_rules(guess: Guess, lemma_of: Array, words: Strings, chosen: Array) -> tuple[Array, Array, Strings, Array]:
    """Return each candidate's word, its lemma and its features. The lemmas that are no words are numbered on."""
    forms, entries, features, unknown = [chosen[:0]], [chosen[:0]], [np.zeros((0, len(FEATURES)), np.int8)], []
    for first in range(0, len(chosen), _BATCH):
        batch = chosen[first : first + _BATCH]
        packed = words.take(batch)
        owners, found, evidence, letters, sizes = guess.candidates(packed.codes, packed.offsets)
        forms.append(batch[owners])
        entries.append(found)
        features.append(evidence)
        unknown.append(Strings(letters, offsets_of(sizes)).take(np.flatnonzero(found < 0)))
    new_words, new_ids = Strings.joined(unknown).distinct()
    entry = np.concatenate(entries)
    lemmas = lemma_of[entry].astype(np.int64)
    lemmas[entry < 0] = len(words) + new_ids
    return np.concatenate(forms), lemmas, new_words, np.concatenate(features)


def find_candidates(paradigms: Paradigms, guesser: Guesser, judged: Array) -> Candidates:
    """Return the candidates of the `judged` words, which are numbers in `paradigms.words`."""
    dictionary, size = paradigms.dictionary, len(paradigms.words)
    # Whatever has forms may be a lemma, though the dictionary calls `tuin` a form of `tuinen`.
    lemma_of = np.where(paradigms.sizes > 0, np.arange(size, dtype=np.int32), paradigms.plain_lemmas)
    guess = Guess(guesser, paradigms.words, lemma_of)
    rule_forms, rule_lemmas, new_words, features = _by_rules(guess, lemma_of, paradigms.words, judged)

    pairs = np.flatnonzero(paradigms.total(judged)[dictionary.forms] > 0)
    has_capital = np.isin(pairs, np.fromiter(dictionary.keys, np.int64))
    forms, lemmas = dictionary.forms[pairs], dictionary.lemmas[pairs]
    goes_on = paradigms.plain_lemmas[lemmas] != lemmas
    sources = [
        (judged, judged),
        (forms[~has_capital], lemmas[~has_capital]),
        (forms[has_capital], lemmas[has_capital]),
        (forms[goes_on], paradigms.plain_lemmas[lemmas[goes_on]]),
        (rule_forms, rule_lemmas),
    ]
    form, lemma = (np.concatenate(side) for side in zip(*sources))
    row, firsts = number(form << 32 | lemma)
    rows_by_source = np.split(row, np.cumsum([len(each) for each, _ in sources[:-1]]))
    flags = [np.bincount(rows, minlength=len(firsts)) > 0 for rows in rows_by_source[1:]]
    guessed = np.zeros((len(firsts), len(FEATURES)), np.int8)
    guessed[rows_by_source[-1]] = features

    order = np.argsort(form[firsts], kind="stable")
    named, local = np.unique(np.append(form[firsts][order], lemma[firsts][order]), return_inverse=True)
    words = paradigms.words.take(named[named < size]).join(new_words.take(named[named >= size] - size))
    by_lower_case, by_capital, by_chain, by_rule = (flag[order] for flag in flags)
    own, lemma = np.split(local, 2)
    known = np.where(named < size, named, -1)
    return Candidates(words, known, own, lemma, by_lower_case, by_capital, by_chain, by_rule, guessed[order])
