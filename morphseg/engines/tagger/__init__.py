"""The tagger: it decides each boundary from the evidence of the corpus and of the other engines."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from morphseg.analysis import SUFFIX, Details, Tagging
from morphseg.annotations import Annotations
from morphseg.engines.base import Engine, TrainingData
from morphseg.engines.settings import bounded
from morphseg.engines.shared import lattice
from morphseg.engines.shared.roles import Affixes, tidy
from morphseg.engines.tagger import supervised, transfer
from morphseg.engines.tagger._decide import decide
from morphseg.engines.tagger.evidence import Evidence
from morphseg.engines.tagger.gaps import beside_hyphen
from morphseg.engines.tagger.student import Student, imitate
from morphseg.engines.tagger.trees import Trees, sigmoid
from morphseg.formats.archive import State, require
from morphseg.log import progress
from morphseg.text.strings import Array, Strings, ranges

_LEAST_CHANCE = 1e-3  # of a cut and of none, so that every path has a finite cost


@dataclass(frozen=True)
class Settings:
    recall_weight: float | None = bounded(None, 0, 1000)
    max_words: int = bounded(1_000_000, 1)


def _percents(words: Strings, chances: Array, probe: int) -> Array:
    """Chances as whole percents, with the rules that hold whatever the evidence."""
    possible = tidy(words, np.full(len(words.codes), probe, np.uint8)) > 0
    percents = np.where(beside_hyphen(words), 100, np.rint(100 * chances)).astype(np.uint8) * possible
    percents[words.starts] = 0
    return percents


def _cuts(words: Strings, percents: Array, settings: Settings) -> Array:
    return decide(words.offsets, percents, settings.recall_weight or 0) | beside_hyphen(words)


@dataclass(frozen=True)
class Tagger(Engine[Settings]):
    uses_annotations = True
    probe: ClassVar[int] = SUFFIX  # a gap can be cut if a morph of this role may start there
    grid: ClassVar[Mapping[str, str]] = {"recall_weight": "0.5 0.7 1 1.5 2.5"}

    settings: Settings
    vocabulary: Strings
    percents: Array  # the chance of a boundary before each of its letters
    student: Student
    affixes: Affixes

    @classmethod
    def train(cls, data: TrainingData, settings: Settings) -> Self:
        evidence = Evidence.gather(data.corpus.top(settings.max_words).including(data.annotations), data.seed)
        return cls.weigh(evidence, transfer.shipped(evidence.names), data.annotations, settings, data.seed)

    @classmethod
    def weigh(cls, evidence: Evidence, trees: Trees, annotations: Annotations, settings: Settings, seed: int) -> Self:
        """Train from evidence that is already gathered, with the given transfer trees."""
        words, scores = evidence.words, transfer.scores(trees, evidence)
        examples = supervised.Examples.of(annotations)
        if len(examples.gaps):
            chances = supervised.settle_rivals(words, sigmoid(supervised.scores(evidence, scores, examples, seed)))
        else:
            progress.info("Tagger: self-training")
            # One round of it: words that are spelled alike pull each other toward one analysis.
            order = np.random.default_rng(seed).permutation(len(words))
            chances = sigmoid((scores + imitate(words, sigmoid(scores), order, seed).scores(words)) / 2)
        if settings.recall_weight is None:
            # Without annotations caution pays, except in a short list, where evidence for a cut is scarce.
            weight = 1.0 if len(examples.gaps) else np.interp(len(words), [10_000, 40_000], [1.0, 0.8])
            settings = replace(settings, recall_weight=round(float(weight), 2))
        percents = _percents(words, chances, cls.probe)
        cuts = _cuts(words, percents, settings)
        return cls(
            settings, words, percents, Student.fit(words, percents / 100, cuts, seed), Affixes.learn(words, cuts)
        )

    def percents_of(self, words: Strings) -> Array:
        """Known words are looked up, and the student does the rest."""
        ids = self.vocabulary.find(words)
        known, unseen = np.flatnonzero(ids >= 0), np.flatnonzero(ids < 0)
        percents = np.zeros(len(words.codes), np.uint8)
        starts = self.vocabulary.starts[ids[known]]
        percents[words.letters_of(known)] = self.percents.take(ranges(starts, words.lengths[known]), mode="clip")
        if len(unseen):
            new = words.take(unseen)
            percents[words.letters_of(unseen)] = _percents(new, self.student.chances(self.vocabulary, new), self.probe)
        return percents

    def tag(self, words: Strings) -> Array:
        return self.tag_with_details(words).tags

    def label(self, words: Strings, cuts: Array) -> Array:
        return self.affixes.label(words, cuts)

    def tag_with_details(self, words: Strings) -> Tagging:
        percents = self.percents_of(words)
        tags = self.label(words, _cuts(words, percents, self.settings))
        return Tagging(tags, lambda: [Details(percents=row) for row in words.slices(percents)])

    def _edges(self, word: str) -> list[lattice.Edge]:
        """Every substring as a morph. The gaps are taken as independent."""
        chances = np.clip(self.percents_of(Strings.of([word])) / 100, _LEAST_CHANCE, 1 - _LEAST_CHANCE)
        cut, uncut = np.append(-np.log(chances), 0).tolist(), np.cumsum(-np.log1p(-chances)).tolist()
        spans = zip(*lattice.substrings(word)[:2])
        return [(start, end, 0, uncut[end - 1] - uncut[start] + cut[end]) for start, end in spans]

    def paths(self, word: str, limit: int) -> tuple[Array, list[float]]:
        rows, costs = lattice.best_paths(len(word), self._edges(word), limit)
        return self.label(Strings.of([word] * len(rows)), rows.ravel()).reshape(rows.shape), costs

    def cost_of(self, word: str, cuts: lattice.Cuts) -> float:
        """`tag` seeks the best expected precision and recall, which is often not the likeliest path."""
        return lattice.least_cost(len(word), self._edges(word), cuts)

    def facts(self) -> dict[str, float]:
        return {"morphs": len(self.student.lexicon.morphs)}

    def explain(self, word: str) -> list[str]:
        words = Strings.of([word])
        source = "in the vocabulary" if self.vocabulary.find(words)[0] >= 0 else "unseen, so judged by the small model"
        percents = enumerate(self.percents_of(words).tolist())
        return [source, *(f"{word[:at]}|{word[at:]}: {percent}%" for at, percent in percents if percent >= 5)]

    def state(self) -> dict[str, Any]:
        parts = {"student": self.student.state(), "affixes": self.affixes.state()}
        return {"vocabulary": self.vocabulary, "percents": self.percents, **parts}

    @classmethod
    def from_state(cls, state: State, settings: Settings) -> Self:
        vocabulary = state.strings("vocabulary")
        require(len(vocabulary), "the tagger has no words")
        percents = state.array("percents", np.uint8, len(vocabulary.codes), high=100)
        return cls(
            settings,
            vocabulary,
            percents,
            Student.from_state(state.part("student")),
            Affixes.from_state(state.part("affixes")),
        )
