"""ParaMor's analyses pooled with FlatCat's, as in the winning entry of Monson et al. 2007 (section 3)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, ClassVar, Self, TypeVar

import numpy as np

from morphseg.analysis import PREFIX, SUFFIX
from morphseg.engines.base import Engine, TrainingData
from morphseg.engines.flatcat import FlatCat
from morphseg.engines.flatcat.settings import Settings as FlatCatSettings
from morphseg.engines.paramor import Paramor
from morphseg.engines.paramor.training import Settings as ParamorSettings
from morphseg.engines.shared.stems import Paradigm
from morphseg.files.archive import State
from morphseg.text.strings import Array, Strings

S = TypeVar("S", ParamorSettings, FlatCatSettings)


@dataclass(frozen=True)
class Settings(ParamorSettings, FlatCatSettings):
    def part(self, kind: type[S]) -> S:
        return kind(**{field.name: getattr(self, field.name) for field in fields(kind)})


@dataclass(frozen=True)
class ParamorMorfessor(Engine[Settings]):
    grid: ClassVar[Mapping[str, str]] = {"min_types": "37 300", "alpha": "0.5 1 2"}
    uses_annotations = True
    pools = True

    settings: Settings
    paramor: Paramor
    flatcat: FlatCat

    @classmethod
    def train(cls, data: TrainingData, settings: Settings) -> Self:
        paramor = Paramor.train(data, settings.part(ParamorSettings))
        flatcat = FlatCat.train(data, settings.part(FlatCatSettings))
        return cls(Settings(**vars(paramor.settings), **vars(flatcat.settings)), paramor, flatcat)

    def tag(self, words: Strings) -> Array:
        """The boundaries of both. Where FlatCat has a morph start, its role holds."""
        first, second = self.flatcat.tag(words), self.paramor.tag(words)
        # A cut inside one of FlatCat's prefixes leaves two prefixes.
        inside = first[np.maximum.accumulate(np.where(first, np.arange(len(first)), 0))]
        return np.where(first, first, np.where((second == SUFFIX) & (inside == PREFIX), inside, second))

    def label(self, words: Strings, cuts: Array) -> Array:
        return self.flatcat.label(words, cuts)

    def trained_morphs(self, words: Sequence[str]) -> list[list[str]]:
        return self.flatcat.trained_morphs(words)

    def paths(self, word: str, limit: int) -> tuple[Array, list[float]]:
        rows = np.vstack([self.flatcat.tag(Strings.of([word])), self.paramor.paths(word, limit)[0]])
        return rows, [0.0] * len(rows)

    def paradigms(self) -> list[Paradigm]:
        return self.paramor.clusters

    def facts(self) -> dict[str, float]:
        return self.paramor.facts() | self.flatcat.facts()

    def explain(self, word: str) -> list[str]:
        return self.paramor.explain(word) + self.flatcat.explain(word)

    def automatic_settings(self, data: TrainingData) -> dict[str, object]:
        return self.paramor.automatic_settings(data) | self.flatcat.automatic_settings(data)

    def state(self) -> dict[str, Any]:
        return {"paramor": self.paramor.state(), "flatcat": self.flatcat.state()}

    @classmethod
    def from_state(cls, state: State, settings: Settings) -> Self:
        paramor = Paramor.from_state(state.part("paramor"), settings.part(ParamorSettings))
        return cls(settings, paramor, FlatCat.from_state(state.part("flatcat"), settings.part(FlatCatSettings)))
