"""The substructure of Categories-MAP's morphs (equation 3.15)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from morphseg.annotations import CATEGORIES
from morphseg.engines.flatcat.hmm import PRE, SUF, ZZZ
from morphseg.files.archive import State, require
from morphseg.text._strings import pieces
from morphseg.text.strings import Array, Strings


@dataclass(frozen=True)
class Hierarchy:
    """The morphs that consist of two others, each tagged as a word of those two."""

    morphs: Strings
    tags: Array

    @classmethod
    def none(cls) -> Self:
        return cls(Strings.of([]), np.zeros(0, np.uint8))

    @classmethod
    def of(cls, letters: Strings, forms: Array) -> Self:
        """From `HierarchicalSearch.forms`, and the letters that the search was given."""
        starts, sizes, cuts, first_tags, second_tags = forms.T
        morphs = letters.spans(starts, starts + sizes)
        tags = np.zeros(len(morphs.codes), np.uint8)
        tags[morphs.starts], tags[morphs.starts + cuts] = first_tags, second_tags
        return cls(morphs, tags)

    @cached_property
    def categories(self) -> Array:
        """Shape (morphs, 2): those of the submorphs."""
        return self.tags[self.tags > 0].reshape(-1, 2) - 1

    def expand(self, words: Strings, tags: Array) -> Array:
        """Replace morphs by their submorphs, in place, down to the finest level without non-morphemes."""
        while True:
            tokens = words.cut(tags)
            ids = self.morphs.find(tokens)
            known = np.flatnonzero(ids >= 0)
            ids, whole = ids[known], tags[tokens.starts[known]] - 1
            first, second = self.categories[ids].T
            # A morph has one form in all its uses. The stem `sing` is not the two suffixes that `clo+sing` ends in.
            fits = ((first != SUF) | (whole == SUF)) & ((second != PRE) | (whole == PRE))
            chosen = (first != ZZZ) & (second != ZZZ) & fits
            if not chosen.any():
                return tags
            tags[tokens.letters_of(known[chosen])] = self.tags[self.morphs.letters_of(ids[chosen])]

    def bracketed(self, morph: str) -> str:
        """The morph's whole substructure, as in `(walk/STM ing/SUF)`, or the morph if it has none."""
        (id,) = self.morphs.find(Strings.of([morph]))
        if id < 0:
            return morph
        submorphs = pieces(morph, self.tags[self.morphs.starts[id] : self.morphs.ends[id]].tobytes())
        parts = (f"{self.bracketed(part)}/{CATEGORIES[tag]}" for part, tag in zip(submorphs, self.categories[id]))
        return f"({' '.join(parts)})"

    def state(self) -> dict[str, Any]:
        return {"morphs": self.morphs, "tags": self.tags}

    @classmethod
    def from_state(cls, state: State) -> Self:
        morphs = state.strings("morphs")
        tags = state.array("tags", np.uint8, len(morphs.codes), high=ZZZ + 1)
        submorphs = np.bincount(morphs.owners(), tags > 0)
        require(tags[morphs.starts].all() and (submorphs == 2).all(), "a morph does not have two submorphs")
        require(len(morphs.table) == len(morphs), "a morph has two forms")
        return cls(morphs, tags)
