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
        return cls(RoleScores.none())

    @classmethod
    def learn(cls, words: Strings, cuts: Array) -> Self:
        """From how a segmented vocabulary uses each morph."""
        from morphseg.roles.learning.scoring import learn_scores

        return cls(learn_scores(words, cuts))

    def taught(self, annotations: Annotations) -> Self:
        """With what the annotations' categories teach about other words."""
        from morphseg.roles.learning.scoring import corrected

        return type(self)(corrected(self.table, annotations)) if isinstance(self.table, RoleScores) else self

    def labeller(self) -> _roles.Labeller:
        """What other kernels call for each word."""
        return self.table.labeller()

    def label(self, words: Strings, cuts: Array) -> Array:
        """Tags for words with the given cuts."""
        return self.labeller().label(words.codes, words.offsets, cuts.astype(np.uint8))

    def state(self) -> dict[str, Any]:
        return self.table.state()

    @classmethod
    def from_state(cls, state: State) -> Self:
        return cls(state.load(RoleScores))
