"""The tagger: it decides each boundary from the evidence of the corpus and of the other engines."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from morphseg.analysis import SUFFIX, Analysis, Details, Tagging, details_with
from morphseg.annotations import Annotations
from morphseg.engines.base import Engine, Seams, TrainingData
from morphseg.engines.shared import lattice
from morphseg.engines.tagger import _decide
from morphseg.engines.tagger._decoder import Decoder, Limits
from morphseg.engines.tagger.percents import floors
from morphseg.engines.tagger.settings import Settings
from morphseg.engines.tagger.student import Student
from morphseg.files.archive import State, require
from morphseg.roles._roles import Labeller
from morphseg.roles.affixes import Affixes
from morphseg.roles.tidying import tidy
from morphseg.text.strings import Array, Strings
from morphseg.text.words import character_classes

_LEAST_CHANCE = 1e-3  # of a cut and of none, so that every path has a finite cost
_CERTAIN = 100  # percent


@dataclass(frozen=True)
class Tagger(Engine[Settings]):
    """Looks up the chances of a known word's cuts, and asks a small model, the student, for those of any other word."""

    uses_annotations = True
    probe: ClassVar[int] = SUFFIX  # a gap can be cut if a morph of this role may start there
    grid: ClassVar[Mapping[str, str]] = {"recall_weight": "0.5 0.7 1 1.5 2.5"}

    settings: Settings
    vocabulary: Strings
    percents: Array  # the chance of a boundary before each of its letters
    student: Student
    affixes: Affixes
    seams: Seams | None = field(default=None, kw_only=True)  # the model's lexicon has them, so they are not saved

    @classmethod
    def train(cls, data: TrainingData, settings: Settings) -> Self:
        from morphseg.engines.tagger.learning import training

        return training.distil(cls, training.cut_chances(data, settings), data.seed)

    @staticmethod
    def rule(settings: Settings) -> _decide.Rule:
        """Return the rule that turns a word's percents into its cuts."""
        return _decide.Threshold(settings.recall_weight or 0)

    @cached_property
    def _limits(self) -> Limits:
        return Limits(self.probe, character_classes())

    @cached_property
    def _labeller(self) -> Labeller:
        return self.affixes.labeller()

    @cached_property
    def _decoder(self) -> Decoder:
        return Decoder(
            vocabulary=self.vocabulary.table,
            percents=self.percents,
            student=self.student.scorer(self.vocabulary),
            floors=floors(),
            limits=self._limits,
            rule=self.rule(self.settings),
            labeller=self._labeller,
        )

    def cutting_at(self, seams: Seams | None) -> Self:
        return self if seams is self.seams else replace(self, seams=seams)

    def _seams_of(self, words: Strings) -> Array:
        """Return for each letter whether a further member starts there, and a cut may fall before it."""
        if self.seams is None:
            return np.zeros(len(words.codes), bool)
        seams = self.seams.seams(words)
        allowed = seams.copy()
        self._limits.apply(words.codes, words.offsets, allowed)
        return (seams > 0) & (allowed > 0)

    def _decode(self, words: Strings) -> tuple[Array, Array]:
        """Return the tags and the percents, with a certain cut at each seam and a stem in each member."""
        tags, percents = self._decoder.decode(words.codes, words.offsets)
        seams = self._seams_of(words)
        if not seams.any():
            return tags, percents
        percents[seams] = _CERTAIN
        return self._label(words.cut(seams), tags > 0), percents

    def _label(self, members: Strings, cuts: Array) -> Array:
        return self._labeller.label(members.codes, members.offsets, cuts.astype(np.uint8))

    def percents_of(self, words: Strings) -> Array:
        """Return the chance of a boundary before each letter, in percent: high for the `e` of `walked`."""
        return self._decode(words)[1]

    def tag(self, words: Strings) -> Array:
        return self.tag_with_details(words).tags

    def label(self, words: Strings, cuts: Array) -> Array:
        return self._label(words.cut(self._seams_of(words) & (cuts > 0)), cuts)

    def with_roles_from(self, annotations: Annotations) -> Self:
        return replace(self, affixes=self.affixes.taught(annotations))

    def tag_with_details(self, words: Strings) -> Tagging:
        tags, percents = self._decode(words)
        return Tagging(tags, lambda: details_with(words, percents))

    def analyze_one(self, word: str) -> Analysis:
        if self.seams and self.seams.is_compound(word):
            words = Strings.of([word])
            all_tags, chances = self._decode(words)
            return Analysis(word, tidy(words, all_tags).tobytes(), Details(percents=chances.tobytes()))
        tags, percents = self._decoder.decode_one(word)
        return Analysis(word, tags, Details(percents=percents))

    def _edges(self, word: str) -> list[lattice.Edge]:
        """Return a lattice with every substring that crosses no seam as a morph. The gaps are taken as independent."""
        words = Strings.of([word])
        member = np.cumsum(self._seams_of(words)).tolist()
        chances = np.clip(self.percents_of(words) / 100, _LEAST_CHANCE, 1 - _LEAST_CHANCE)
        cut, uncut = np.append(-np.log(chances), 0).tolist(), np.cumsum(-np.log1p(-chances)).tolist()
        spans = [span for span in zip(*lattice.substrings(word)[:2]) if member[span[0]] == member[span[1] - 1]]
        return [(start, end, 0, uncut[end - 1] - uncut[start] + cut[end]) for start, end in spans]

    def paths(self, word: str, limit: int) -> tuple[Array, list[float]]:
        rows, costs = lattice.best_paths(len(word), self._edges(word), limit)
        return self.label(Strings.of([word] * len(rows)), rows.ravel()).reshape(rows.shape), costs

    def cost_of(self, word: str, cuts: lattice.Cuts) -> float:
        """Return the cost of the cheapest path with these cuts.

        `tag` may take another path than the likeliest, as when `recall_weight` is not 1.
        """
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
