"""How a dictionary writes its lemmas. The table has them folded: `strasse` for `Straße`."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from morphseg.files.archive import State, require
from morphseg.text.strings import Array, Strings

# In place of a number in `Spellings.lemmas`. Most lemmas need no string of their own.
AS_TYPED = -1  # no dictionary has it, so it follows the word
AS_FOLDED = -2
CAPITALISED = -3


def capitalised(word: str) -> str:
    return word[:1].upper() + word[1:]


@dataclass(frozen=True, eq=False)
class Spellings:
    lemmas: Strings
    of_entry: Array  # the spelling of each entry's lemma
    homographs: Strings  # written words whose lemma is not that of their folded form: `Sucht` beside `sucht`
    of_homograph: Strings
    capitalises_nouns: bool

    @cached_property
    def _index(self) -> tuple[memoryview, Array]:
        """The homographs' hashes in rising order, and whose each is. A dict would take ten times the memory."""
        hashes = np.fromiter(map(hash, self.homographs), np.int64, len(self.homographs))
        order = np.argsort(hashes)
        return hashes[order].data, order

    def homograph(self, word: str) -> str | None:
        """Return the lemma that just this way of writing the word has, if there is one."""
        (hashes, numbers), key = self._index, hash(word)
        at = bisect_left(hashes, key)
        while at < len(hashes) and hashes[at] == key:
            if self.homographs[numbers[at]] == word:
                return self.of_homograph[numbers[at]]
            at += 1
        return None

    def spell(self, entry: int, stem: str) -> str | None:
        """Return the entry's lemma, given its stem. None if the dictionary lacks it."""
        number = int(self.of_entry[entry])
        if number >= 0:
            return self.lemmas[number]
        return None if number == AS_TYPED else capitalised(stem) if number == CAPITALISED else stem

    def state(self) -> dict[str, Any]:
        homographs = {"homographs": self.homographs, "of_homograph": self.of_homograph}
        return {"lemmas": self.lemmas, "of_entry": self.of_entry, **homographs, "nouns": self.capitalises_nouns}

    @classmethod
    def from_state(cls, state: State, size: int) -> Self:
        """`size` is the number of the table's entries."""
        lemmas, homographs, of_homograph = map(state.compact_strings, ("lemmas", "homographs", "of_homograph"))
        require(len(homographs) == len(of_homograph), "the homographs do not match their lemmas")
        of_entry = state.array("of_entry", np.int32, size, low=CAPITALISED, high=len(lemmas) - 1)
        return cls(lemmas, of_entry, homographs, of_homograph, state.value("nouns", bool))
