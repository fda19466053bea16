"""How each form differs from its lemma."""

from typing import NamedTuple, Self

import numpy as np

from morphseg.text.strings import Array, Spans, Strings, number
from morphseg.training.dictionary._align import common_stretches


class Change(NamedTuple):
    """What one end of each form loses and gains. At its end, `cities` loses `ies` and gains `y`."""

    lost: Spans
    gained: Spans

    @property
    def strips(self) -> Array:
        return self.lost.ends - self.lost.starts

    def number(self) -> Array:
        """Return a number for each change, the same for equal ones."""
        return number(self.lost.number()[0] << 32 | self.gained.number()[0])[0]


class Alignment(NamedTuple):
    """Forms beside their lemmas. `gekauft` loses `ge` in front, keeps four letters, and trades `t` for `en`."""

    front: Change
    kept: Array
    back: Change

    @classmethod
    def of(cls, words: Strings, forms: Array, lemmas: Array) -> Self:
        """`forms` and `lemmas` are numbers in `words`."""
        forms, lemmas = forms.astype(np.int64), lemmas.astype(np.int64)
        in_form, in_lemma, kept = common_stretches(words.codes, words.offsets, forms, lemmas)

        def ends_of(chosen: Array, shared_from: Array) -> tuple[Spans, Spans]:
            starts, ends = words.offsets[chosen], words.offsets[chosen + 1]
            middle = starts + shared_from
            return Spans(words.codes, starts, middle), Spans(words.codes, middle + kept, ends)

        (lost_front, lost_back), (gained_front, gained_back) = ends_of(forms, in_form), ends_of(lemmas, in_lemma)
        return cls(Change(lost_front, gained_front), kept, Change(lost_back, gained_back))

    def number(self) -> Array:
        """Return a number for each pair, the same for pairs that change alike at both ends."""
        return number(self.front.number() << 32 | self.back.number())[0]
