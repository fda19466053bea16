"""Chooses among a dictionary's ways to write one folded lemma, such as `essen` and `Essen`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from morphseg.text.strings import Array, Strings, best_of_each
from morphseg.training.dictionary.paradigms import Paradigms

_NOUN_SHARE = 0.3  # of the commoner lemmas have a capital where nouns do
_AMBIGUOUS_WEIGHT = 0.05  # of a form that may belong to another lemma too
_SHARE_OF_NOUN = 0.02
_SHARE_OF_FORM = 0.01
_FUNCTION_WORDS = 250  # the commonest words, which start many sentences: `Ich` is seldom the noun
# A capitalised lemma counts beside a lower-case word if its own forms make up this share of the word's count.
_SHARE_OF_FUNCTION_WORD, _SHARE_OF_OTHER = 0.015, 0.0005


@dataclass(frozen=True)
class Casing:
    """Each array has one item for each of the dictionary's spellings, unless it says otherwise."""

    paradigms: Paradigms
    corrected_forms: frozenset[str] = frozenset()  # as they are written, where a correction gives another lemma

    @cached_property
    def folded(self) -> Array:
        """Its number in `Paradigms.words`."""
        dictionary = self.paradigms.dictionary
        found = np.zeros(len(dictionary.spellings), np.int64)
        found[dictionary.spelled] = dictionary.lemmas
        return found

    @cached_property
    def is_used(self) -> Array:
        return np.bincount(self.paradigms.dictionary.spelled, minlength=len(self.folded)) > 0

    @cached_property
    def has_capital(self) -> Array:
        return np.array([each != each.lower() for each in self.paradigms.dictionary.spellings], bool)

    @cached_property
    def uses(self) -> Array:
        """The count of its other forms, with a trace for those that the list lacks."""
        paradigms, dictionary = self.paradigms, self.paradigms.dictionary
        weights = np.where(paradigms.readings[dictionary.forms] > 1, _AMBIGUOUS_WEIGHT, 1)
        counts = (paradigms.counts[dictionary.forms] + 0.01) * weights * (dictionary.forms != dictionary.lemmas)
        return np.bincount(dictionary.spelled, counts, len(self.folded))

    @cached_property
    def capitalises_nouns(self) -> bool:
        is_inflected = self.uses > (1 if len(self.paradigms.listed) else 0)
        return bool(self.has_capital[is_inflected].sum() > _NOUN_SHARE * is_inflected.sum())

    @property
    def function_words(self) -> Array:
        """Numbers in `Paradigms.words`."""
        return self.paradigms.listed[:_FUNCTION_WORDS]

    @cached_property
    def is_function_word(self) -> Array:
        return np.isin(self.folded, self.function_words)

    @cached_property
    def is_attested(self) -> Array:
        """Whether its forms show that it is in use: `Süchte` does so for `Sucht`, and nothing does for `Hat`."""
        needed = np.where(self.is_function_word, _SHARE_OF_FUNCTION_WORD, _SHARE_OF_OTHER)
        return self.uses > needed * self.paradigms.counts[self.folded]

    @cached_property
    def is_refused(self) -> Array:
        """Whether it is no lemma after all."""
        is_corrected = Strings.of(sorted(self.corrected_forms)).find(self.paradigms.dictionary.spellings) >= 0
        return is_corrected | self._is_plural() if self.capitalises_nouns else is_corrected

    def _is_plural(self) -> Array:
        """Return whether it is another noun's form: `Fragen` is from `Frage`, though `Fragens` is listed under it."""
        dictionary = self.paradigms.dictionary
        pairs = np.fromiter(dictionary.keys, np.int64)
        is_form = dictionary.forms[pairs] != dictionary.lemmas[pairs]
        pairs = pairs[is_form & self.has_capital[dictionary.spelled[pairs]]]
        forms = Strings.of(dict.fromkeys(dictionary.keys[pair] for pair in pairs.tolist()))
        is_rare = self.uses < _SHARE_OF_FORM * self.paradigms.counts[self.folded]
        return is_rare & (forms.find(dictionary.spellings) >= 0)

    @cached_property
    def is_noun(self) -> Array:
        """Whether its capital alone tells it from a lower-case word."""
        return self.has_capital & self.is_attested & self.capitalises_nouns & ~self.is_refused

    @cached_property
    def usual(self) -> Array:
        """For each of `Paradigms.words`, the spelling that it gets as a lemma, or -1.

        Lower case wins. Only a noun beats it, if the lower-case lemma has no more than a trace of its forms.
        """
        of_nouns = self.paradigms.total(self.folded, self.uses * self.is_noun)[self.folded]
        has_forms = self.uses > _SHARE_OF_NOUN * of_nouns
        rank = np.where(self.has_capital, 2 * (self.is_noun & ~self.is_function_word), 1 + 2 * has_forms)
        rank[self.is_refused] = -1
        used = np.flatnonzero(self.is_used)
        best = used[best_of_each(self.folded[used], (rank + self.uses / (self.uses + 1))[used])]
        found = np.full(len(self.paradigms.words), -1)
        found[self.folded[best]] = best
        return found
