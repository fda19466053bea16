"""Morfessor Baseline: a lexicon of independent morphs that describes the corpus briefly."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from morphseg.analysis import texts
from morphseg.annotations import Annotations
from morphseg.counts import WordCounts
from morphseg.engines.base import Engine, TrainingData
from morphseg.engines.baseline import training
from morphseg.engines.baseline._viterbi import viterbi
from morphseg.engines.baseline.sizing import aim_for_size
from morphseg.engines.baseline.training import Settings
from morphseg.engines.shared import lattice
from morphseg.engines.shared.morfessor import dampen, default_beta, inside_foreign_runs
from morphseg.engines.shared.unigrams import Unigrams
from morphseg.files.archive import State
from morphseg.roles.affixes import Affixes
from morphseg.text.strings import Array, Strings

UNKNOWN_LETTER = 1000.0  # dearer than any way of covering the letter with morphs


class Lexicon(Unigrams):
    """Morphs with counts, which can cut words."""

    def cuts(self, words: Strings) -> Array:
        """The Viterbi cuts, except that a run of letters never seen stays together."""
        cuts = viterbi(words.codes, words.offsets, self.prefixes, self.costs, UNKNOWN_LETTER)
        cuts[inside_foreign_runs(words, self.foreign)] = 0
        return cuts


@dataclass(frozen=True)
class Baseline(Engine[Settings]):
    uses_annotations = True
    grid: ClassVar[Mapping[str, str]] = {"alpha": "0.05 0.1 0.2 0.4 0.7 1 1.5 2"}

    settings: Settings
    lexicon: Lexicon
    affixes: Affixes
    corpus: WordCounts  # with dampened counts; kept with its cuts, since Morfessor's files list them
    cuts: Array

    @classmethod
    def train(cls, data: TrainingData, settings: Settings) -> Self:
        corpus = dampen(data, settings.dampening, settings.min_count)
        if settings.lexicon_size:
            return cls.from_cuts(corpus, *aim_for_size(corpus, data, settings, settings.lexicon_size))
        return cls.from_cuts(corpus, *training.train(corpus, data, settings))

    @classmethod
    def from_cuts(cls, corpus: WordCounts, cuts: Array, settings: Settings) -> Self:
        return cls(settings, Lexicon.of(corpus, cuts), Affixes.learn(corpus.words, cuts), corpus, cuts)

    def tag(self, words: Strings) -> Array:
        return self.label(words, self.lexicon.cuts(words.cut_around(self.settings.force_split)))

    def label(self, words: Strings, cuts: Array) -> Array:
        return self.affixes.label(words, cuts)

    def with_roles_from(self, annotations: Annotations) -> Self:
        return replace(self, affixes=self.affixes.taught(annotations))

    def _edges(self, word: str) -> list[lattice.Edge]:
        starts, ends, strings = lattice.substrings(word)
        spans = zip(starts, ends, self.lexicon.morphs.find(strings).tolist())
        return [(start, end, 0, float(self.lexicon.costs[id])) for start, end, id in spans if id >= 0]

    def paths(self, word: str, limit: int) -> tuple[Array, list[float]]:
        rows, costs = lattice.best_paths(len(word), self._edges(word), limit)
        return self.label(Strings.of([word] * len(rows)), rows.ravel()).reshape(rows.shape), costs

    def cost_of(self, word: str, cuts: lattice.Cuts) -> float:
        """`force_split` can turn `tag` off the best path, and leave it letters that no morph covers."""
        unknown = [(at, at + 1, 0, UNKNOWN_LETTER) for at in range(len(word))]
        return lattice.least_cost(len(word), sorted(self._edges(word) + unknown), cuts)

    def automatic_settings(self, data: TrainingData) -> dict[str, object]:
        return {"beta": default_beta(self.settings.alpha, self.corpus, data.annotations)} if data.annotations else {}

    def facts(self) -> dict[str, float]:
        lexicon = self.lexicon
        letter_counts = np.bincount(lexicon.morphs.codes)
        cost = training.cost(lexicon.counts, letter_counts, lexicon.words, self.settings.alpha)
        return {"morphs": len(lexicon.morphs), "cost": cost}

    def explain(self, word: str) -> list[str]:
        morphs = texts(self.analyze([word])[0])
        counts, costs = self.lexicon.counts, self.lexicon.costs
        return [
            f"{morph}: used {counts[id]:,} times, cost {costs[id]:.2f}" if id >= 0 else f"{morph}: unseen"
            for morph, id in zip(morphs, self.lexicon.morphs.find(Strings.of(morphs)))
        ]

    def state(self) -> dict[str, Any]:
        parts = {"lexicon": self.lexicon.state(), "affixes": self.affixes.state()}
        return {**parts, "corpus": self.corpus.state(), "cuts": self.cuts}

    @classmethod
    def from_state(cls, state: State, settings: Settings) -> Self:
        corpus = WordCounts.from_state(state.part("corpus"))
        cuts = state.array("cuts", np.uint8, len(corpus.words.codes), high=1)
        lexicon = Lexicon.from_state(state.part("lexicon"))
        return cls(settings, lexicon, Affixes.from_state(state.part("affixes")), corpus, cuts)
