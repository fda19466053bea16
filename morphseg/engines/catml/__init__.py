"""Morfessor Categories-ML: FlatCat's hidden Markov model by maximum likelihood, with no prior (thesis 3.3.2)."""

from dataclasses import dataclass
from typing import Any, Self

from morphseg.engines.base import TrainingData
from morphseg.engines.catml import training
from morphseg.engines.catml.estimates import CountedHmm
from morphseg.engines.flatcat.earlier import CategorySettings, Forerunner, tagged_baseline
from morphseg.files.archive import State


@dataclass(frozen=True)
class CatMl(Forerunner):
    settings: CategorySettings
    hmm: CountedHmm

    @classmethod
    def train(cls, data: TrainingData, settings: CategorySettings) -> Self:
        corpus, tags, settings = tagged_baseline(data, settings)
        return cls(settings, training.train(corpus, tags, settings.as_flatcat()))

    def state(self) -> dict[str, Any]:
        return {"hmm": self.hmm.state()}

    @classmethod
    def from_state(cls, state: State, settings: CategorySettings) -> Self:
        return cls(settings, CountedHmm.from_state(state.part("hmm"), settings.as_flatcat()))
