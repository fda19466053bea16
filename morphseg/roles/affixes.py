"""Roles for the engines that only find boundaries, and the rules that every analysis keeps."""

from dataclasses import dataclass
from typing import Any, Protocol, Self

import numpy as np

from morphseg.analysis import SUFFIX
from morphseg.annotations import Annotations
from morphseg.files.archive import State
from morphseg.roles import _roles
from morphseg.roles import evidence as role_evidence
from morphseg.roles.scores import RoleScores, shipped_weights
from morphseg.text.strings import Array, Strings
from morphseg.text.words import HYPHEN, character_classes


def tidy(words: Strings, tags: Array) -> Array:
    """Mend tags in place: no cut inside a number or before an accent, a hyphen is a link, a word has a stem."""
    _roles.tidy(words.codes, words.offsets, tags, character_classes())
    return tags


def free_gaps(word: str) -> list[int]:
    """The offsets at which a path's choice can show: `tidy` allows a cut, and no hyphen forces one."""
    allowed = tidy(Strings.of([word]), np.full(len(word), SUFFIX, np.uint8))
    return [at for at in range(1, len(word)) if allowed[at] and HYPHEN not in word[at - 1 : at + 1]]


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
        evidence = role_evidence.gather(words, cuts)
        return cls(RoleScores.of(evidence, shipped_weights(evidence.names)))

    def taught(self, annotations: Annotations) -> Self:
        """With what the annotations' categories teach about other words."""
        return type(self)(self.table.taught(annotations)) if isinstance(self.table, RoleScores) else self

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
