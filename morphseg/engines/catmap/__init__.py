"""Morfessor Categories-MAP: FlatCat's hidden Markov model over a hierarchical lexicon (thesis 3.3.2)."""

from dataclasses import dataclass
from typing import Any, Self

from morphseg.engines.base import TrainingData
from morphseg.engines.catmap.hierarchy import Hierarchy
from morphseg.engines.catmap.training import Trainer
from morphseg.engines.flatcat.earlier import CategorySettings, Forerunner, tagged_baseline
from morphseg.engines.flatcat.hmm import Hmm
from morphseg.files.archive import State
from morphseg.text.strings import Array, Strings


@dataclass(frozen=True)
class CatMap(Forerunner):
    settings: CategorySettings
    hmm: Hmm
    hierarchy: Hierarchy

    @classmethod
    def train(cls, data: TrainingData, settings: CategorySettings) -> Self:
        corpus, tags, settings = tagged_baseline(data, settings)
        trainer = Trainer(corpus, tags, settings.as_flatcat())
        trainer.run()
        return cls(settings, trainer.hmm, trainer.hierarchy)

    def roles(self, words: Strings, tags: Array) -> Array:
        return super().roles(words, self.hierarchy.expand(words, tags))

    def facts(self) -> dict[str, float]:
        return super().facts() | {"morphs with submorphs": len(self.hierarchy.morphs)}

    def explain(self, word: str) -> list[str]:
        words = Strings.of([word])
        forms = {morph: self.hierarchy.bracketed(morph) for morph in words.cut(self.categories(words))}
        return super().explain(word) + [f"{morph} = {form}" for morph, form in forms.items() if form != morph]

    def state(self) -> dict[str, Any]:
        return {"hmm": self.hmm.state(), "hierarchy": self.hierarchy.state()}

    @classmethod
    def from_state(cls, state: State, settings: CategorySettings) -> Self:
        hmm = Hmm.from_state(state.part("hmm"), settings.as_flatcat())
        return cls(settings, hmm, Hierarchy.from_state(state.part("hierarchy")))
