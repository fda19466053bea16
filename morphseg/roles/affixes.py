"""Roles for the engines that only find boundaries."""

from dataclasses import dataclass
from typing import Any, Protocol, Self

import numpy as np

from morphseg.annotations import Annotations
from morphseg.files.archive import State
from morphseg.roles import _roles
from morphseg.roles.scores import RoleScores
from morphseg.text.strings import Array, Strings


class RoleTable(Protocol):
    """What a model has learned of each morph's roles."""

    def labeller(self) -> _roles.Labeller: ...

    def state(self) -> dict[str, Any]: ...


@dataclass(frozen=True)
class Affixes:
    """What a model knows of its prefixes, stems and suffixes."""

    table: RoleTable

    @classmethod
    def none(cls) -> Self:
        """Return a table that knows no morph."""
        return cls(RoleScores.none())

    @classmethod
    def learn(cls, words: Strings, cuts: Array) -> Self:
        """Return the roles that a segmented vocabulary shows: `ed` follows many longer morphs, so it is a suffix."""
        from morphseg.roles.learning.scoring import learn_scores

        return cls(learn_scores(words, cuts))

    def taught(self, annotations: Annotations) -> Self:
        """Return these roles, corrected by the annotations' categories, for other words too."""
        from morphseg.roles.learning.scoring import corrected

        return type(self)(corrected(self.table, annotations)) if isinstance(self.table, RoleScores) else self

    def labeller(self) -> _roles.Labeller:
        """Return the kernel that gives one word's morphs their roles, for other kernels to call."""
        return self.table.labeller()

    def label(self, words: Strings, cuts: Array) -> Array:
        """Return tags for words with the given cuts: `un|kind|ly` gets a prefix, a stem and a suffix."""
        return self.labeller().label(words.codes, words.offsets, cuts.astype(np.uint8))

    def state(self) -> dict[str, Any]:
        return self.table.state()

    @classmethod
    def from_state(cls, state: State) -> Self:
        return cls(state.load(RoleScores))
