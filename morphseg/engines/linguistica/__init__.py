"""Linguistica: the stems, suffixes and signatures that describe a vocabulary most briefly."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, Self

import numpy as np

from morphseg.analysis import STEM, SUFFIX
from morphseg.engines.base import Engine, TrainingData
from morphseg.engines.linguistica import cleanup
from morphseg.engines.linguistica.bootstrap import HEURISTICS
from morphseg.engines.linguistica.morphology import Morphology
from morphseg.engines.settings import bounded
from morphseg.engines.shared.stems import Paradigm, StemIndex, best_of, paradigms_of
from morphseg.files.archive import State, require
from morphseg.log import progress
from morphseg.text.strings import Array, Spans, Strings
from morphseg.text.words import HYPHEN


@dataclass(frozen=True)
class Settings:
    bootstrap: Literal["splits", "ngrams"] = "splits"
    max_words: int = bounded(200_000, 1)
    min_stem: int = bounded(3, 1, 200)
    max_suffix: int = bounded(5, 1, 200)


def learn(words: Strings, settings: Settings) -> Morphology:
    splits = StemIndex.of(words, settings.min_stem, settings.max_suffix)
    if not len(splits.word):
        return Morphology(list(words), {})
    progress.info("Linguistica: bootstrapping")
    chosen = HEURISTICS[settings.bootstrap](splits)
    chosen = chosen.where(chosen.stems.find(words)[chosen.word] < 0)  # a stem of other words takes the empty suffix
    morphology = Morphology(list(words), dict(zip(words.take(chosen.word), chosen.cut.tolist())))
    progress.info("Linguistica: cleaning up")
    cleanup.keep_regular(morphology)
    cleanup.shift_stem_letters(morphology)
    cleanup.extend(morphology, settings.min_stem, settings.max_suffix)
    cleanup.attach_productive(morphology, settings.min_stem)
    cleanup.split_compound_suffixes(morphology)
    cleanup.shift_stem_letters(morphology)
    cleanup.triage(morphology)
    return morphology


@dataclass(frozen=True)
class Linguistica(Engine[Settings]):
    grid: ClassVar[Mapping[str, str]] = {"bootstrap": "splits ngrams", "min_stem": "2 3 4"}

    settings: Settings
    words: Strings
    cuts: Array  # the length of each word's stem
    stems: Strings
    stem_cuts: Array  # the same for each stem: its own length unless it is recursive
    suffixes: Strings
    length: float

    @classmethod
    def train(cls, data: TrainingData, settings: Settings) -> Self:
        words = data.corpus.cut_around(HYPHEN).top(settings.max_words).words
        morphology = learn(words, settings)
        inner = cleanup.recursive_stems(morphology, settings.min_stem, settings.max_suffix)
        stems = sorted(morphology.stems)
        stem_cuts = np.array([inner.get(stem, len(stem)) for stem in stems], np.uint8)
        suffixes = Strings.of(sorted(suffix for suffix, uses in morphology.uses.items() if suffix and uses))
        cuts = np.array(list(morphology.cuts.values()), np.uint8)
        return cls(settings, words, cuts, Strings.of(stems), stem_cuts, suffixes, round(morphology.length, 1))

    def tag(self, words: Strings) -> Array:
        parts = words.cut_around(HYPHEN)
        # An unseen word is cut after the longest known stem that leaves a known suffix.
        splits = StemIndex.of(parts, self.settings.min_stem, self.settings.max_suffix, null=True)
        known_suffix = (self.suffixes.find(splits.suffix_spans) >= 0) | (splits.cut == parts.lengths[splits.word])
        splits = splits.where(known_suffix & (self.stems.find(splits.stem_spans) >= 0))
        splits = splits.where(best_of(splits.word, splits.cut))
        cuts, ids = parts.lengths, self.words.find(parts)
        cuts[splits.word] = splits.cut
        start, end, cut = parts.starts, parts.ends, parts.starts + np.where(ids >= 0, self.cuts[ids], cuts)
        tags = np.zeros(len(words.codes), np.uint8)
        tags[start] = STEM
        while len(start):
            tags[cut[cut < end]] = SUFFIX
            ids = self.stems.find(Spans(parts.codes, start, np.minimum(cut, end)))
            going = np.flatnonzero((ids >= 0) & (start + self.stem_cuts[ids] < cut))
            start, end, cut = start[going], cut[going], start[going] + self.stem_cuts[ids[going]]
        return tags

    def _suffixes_by_stem(self) -> dict[str, list[str]]:
        taken: dict[str, list[str]] = {}
        for word, cut in zip(self.words, self.cuts.tolist()):
            taken.setdefault(word[:cut], []).append(word[cut:])
        return taken

    def paradigms(self) -> list[Paradigm]:
        return paradigms_of(self._suffixes_by_stem())

    def facts(self) -> dict[str, float]:
        return {"stems": len(self.stems), "suffixes": len(self.suffixes), "description bits": self.length}

    def explain(self, word: str) -> list[str]:
        taken = self._suffixes_by_stem()
        ends = [*np.flatnonzero(self.tag(Strings.of([word])) == SUFFIX), len(word)]
        stems = [word[:end] for end in ends if word[:end] in taken]
        return [f"{stem}: signature {'.'.join(suffix or 'NULL' for suffix in sorted(taken[stem]))}" for stem in stems]

    def state(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "settings"}

    @classmethod
    def from_state(cls, state: State, settings: Settings) -> Self:
        words, stems = state.strings("words"), state.strings("stems")
        cuts, stem_cuts = (
            state.array("cuts", np.uint8, len(words), low=1),
            state.array("stem_cuts", np.uint8, len(stems), low=1),
        )
        require(len(words) and len(stems) and (cuts <= words.lengths).all(), "a stem is longer than its word")
        return cls(settings, words, cuts, stems, stem_cuts, state.strings("suffixes"), state.value("length", float))
