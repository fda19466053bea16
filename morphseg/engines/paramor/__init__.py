"""ParaMor: cut before a suffix if another suffix of the same paradigm also makes a word of the stem."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from morphseg.analysis import STEM, SUFFIX
from morphseg.engines.base import Engine, TrainingData
from morphseg.engines.paramor.training import Settings, default_min_types, learn, learning_words
from morphseg.engines.shared.stems import Groups, Paradigm, StemIndex, lists_from_state, lists_state
from morphseg.files.archive import State, require
from morphseg.text._strings import Index
from morphseg.text.strings import Array, Strings
from morphseg.text.words import HYPHEN

_MAX_PAIRS = 100_000_000  # far above any trained model; a damaged one must not fill the memory


@dataclass(frozen=True)
class Paramor(Engine[Settings]):
    grid: ClassVar[Mapping[str, str]] = {"min_types": "20 37 100 300", "stem_ratio": "0.25 0.4"}
    pools = True

    settings: Settings
    clusters: list[Paradigm]
    vocabulary: Strings

    @classmethod
    def train(cls, data: TrainingData, settings: Settings) -> Self:
        corpus = data.corpus.cut_around(HYPHEN)
        clusters, min_types = learn(corpus, settings)
        return cls(replace(settings, min_types=float(min_types)), clusters, corpus.words)

    @cached_property
    def _suffixes(self) -> tuple[Strings, Index]:
        """The clusters' suffixes, and the pairs of them that are in one cluster."""
        suffixes = Strings.of(sorted({suffix for found in self.clusters for suffix in found.suffixes}))
        pairs = Index()
        for found in self.clusters:
            ids = suffixes.find(Strings.of(found.suffixes)).astype(np.uint64)
            pairs.add((ids[:, None] << 32 | ids)[ids[:, None] != ids])
        return suffixes, pairs

    def _splits(self, words: Strings, null: bool) -> tuple[StemIndex, Array]:
        """The splits before one of the clusters' suffixes, and those suffixes' numbers."""
        suffixes = self._suffixes[0]
        splits = StemIndex.of(words, 1, int(suffixes.lengths.max(initial=0)), null)
        ids = suffixes.find(splits.suffix_spans)
        return splits.where(ids >= 0), ids[ids >= 0].astype(np.uint64)

    @cached_property
    def _attested(self) -> tuple[Strings, Groups, Array]:
        """For each stem, the suffixes that the vocabulary has it with."""
        splits, suffixes = self._splits(self.vocabulary, null=True)
        return splits.stems, splits.by_stem, suffixes

    def tag(self, words: Strings) -> Array:
        """All the proposed boundaries in one analysis. `paths` has them one at a time, as the paper does."""
        parts = words.cut_around(HYPHEN)
        splits, suffixes = self._splits(parts, null=False)
        stems, groups, attested = self._attested
        asked, other = groups.expand(stems.find(splits.stem_spans))
        supported = self._suffixes[1].find(suffixes[asked] << 32 | attested[other]) >= 0
        tags = np.zeros(len(words.codes), np.uint8)
        tags[splits.places[asked[supported]]] = SUFFIX
        tags[parts.starts] = STEM
        return tags

    def paths(self, word: str, limit: int) -> tuple[Array, list[float]]:
        tags = self.tag(Strings.of([word]))
        cuts = np.flatnonzero(tags == SUFFIX)[::-1]
        rows = np.tile(np.where(tags == SUFFIX, 0, tags).astype(np.uint8), (max(len(cuts), 1), 1))
        rows[np.arange(len(cuts)), cuts] = SUFFIX
        return rows, [0.0] * len(rows)

    def paradigms(self) -> list[Paradigm]:
        return self.clusters

    def facts(self) -> dict[str, float]:
        return {"clusters": len(self.clusters), "suffixes": len(self._suffixes[0])}

    def explain(self, word: str) -> list[str]:
        lines = []
        for cut in np.flatnonzero(self.tag(Strings.of([word])) == SUFFIX):
            stem, rest = word[:cut].rpartition(HYPHEN)[2], word[cut:].partition(HYPHEN)[0]
            partners = {other for found in self.clusters if rest in found.suffixes for other in found.suffixes}
            forms = Strings.of([stem + other for other in sorted(partners - {rest})])
            seen = forms.take(np.flatnonzero(self.vocabulary.find(forms) >= 0)[:5])
            lines.append(f"{stem} + {rest}: the vocabulary has {', '.join(seen)}")
        return lines

    def automatic_settings(self, data: TrainingData) -> dict[str, object]:
        return {"min_types": default_min_types(learning_words(data.corpus.cut_around(HYPHEN), self.settings))}

    def state(self) -> dict[str, Any]:
        return {
            "suffixes": lists_state(found.suffixes for found in self.clusters),
            "stems": lists_state(found.stems for found in self.clusters),
            "supports": np.array([found.support for found in self.clusters], np.int64),
            "vocabulary": self.vocabulary,
        }

    @classmethod
    def from_state(cls, state: State, settings: Settings) -> Self:
        suffixes, stems = lists_from_state(state.part("suffixes")), lists_from_state(state.part("stems"))
        supports = state.array("supports", np.int64, len(suffixes)).tolist()
        require(sum(len(found) ** 2 for found in suffixes) <= _MAX_PAIRS, "the clusters are too large")
        return cls(settings, list(map(Paradigm, suffixes, supports, stems)), state.strings("vocabulary"))
