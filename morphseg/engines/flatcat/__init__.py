"""Morfessor FlatCat: Baseline's flat lexicon, with a hidden Markov model of prefixes, stems and suffixes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from morphseg.analysis import STEM, SUFFIX
from morphseg.annotations import Annotations
from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.engines.baseline import training as baseline
from morphseg.engines.flatcat.decoding import CategoryEngine
from morphseg.engines.flatcat.hmm import ZZZ, Hmm, Tokens
from morphseg.engines.flatcat.settings import Settings
from morphseg.engines.flatcat.training import Trainer, init_model
from morphseg.engines.shared.morfessor import dampen, default_beta
from morphseg.files.archive import State, require
from morphseg.text._strings import pieces
from morphseg.text.strings import Array, Strings


@dataclass(frozen=True)
class FlatCat(CategoryEngine[Settings]):
    uses_annotations = True
    grid: ClassVar[Mapping[str, str]] = {"perplexity_threshold": "10 30 75", "alpha": "0.1 0.3 0.6 1 1.5"}

    settings: Settings
    hmm: Hmm
    corpus: WordCounts  # with dampened counts; kept with its tags, since FlatCat's files list them
    tags: Array

    @classmethod
    def train(cls, data: TrainingData, settings: Settings) -> Self:
        corpus = dampen(data, settings.dampening, settings.min_count)
        first = baseline.Settings(
            alpha=settings.baseline_alpha or settings.alpha,
            beta=settings.beta if settings.baseline_beta is None else settings.baseline_beta,
            force_split=settings.force_split,
            convergence=settings.convergence,
        )
        cuts, first = baseline.train(corpus, data, first)
        settings = replace(settings, baseline_alpha=first.alpha, baseline_beta=first.beta)
        return cls.refine(corpus, cuts, data.annotations, settings)

    @classmethod
    def refine(cls, corpus: WordCounts, cuts: Array, annotations: Annotations, settings: Settings) -> Self:
        """Train from a segmentation, which is normally Baseline's."""
        settings = settings.for_size(len(corpus))
        if annotations and settings.beta is None:
            settings = replace(settings, beta=default_beta(settings.alpha, corpus, annotations))
        tags = init_model(corpus, cuts, settings)
        Trainer(corpus, tags, annotations, settings).run()
        return cls.from_tags(corpus, tags, settings)

    @classmethod
    def from_tags(cls, corpus: WordCounts, tags: Array, settings: Settings) -> Self:
        settings = settings.for_size(len(corpus))
        return cls(settings, Hmm.estimate(Tokens(corpus, tags), tags, settings), corpus, tags)

    def roles(self, words: Strings, tags: Array) -> Array:
        if not self.settings.remove_nonmorphemes:
            return self._roles_in_place(words, tags)
        return super().roles(words, tags)

    def _roles_in_place(self, words: Strings, tags: Array) -> Array:
        """Keep the cuts. A short non-morpheme after a stem or a suffix is a suffix, and any other a stem."""
        morphs = words.cut(tags)
        found = tags[morphs.starts]
        attached = np.isin(np.roll(found, 1), [STEM, SUFFIX, ZZZ + 1]) & ~np.isin(morphs.starts, words.starts)
        guesses = np.where(attached & (morphs.lengths <= 4), SUFFIX, STEM)
        tags[morphs.starts] = np.where(found == ZZZ + 1, guesses, found)
        return tags

    def label(self, words: Strings, cuts: Array) -> Array:
        return self._roles_in_place(words, self.hmm.retag(words, cuts, self.hmm.emissions_of(words.cut(cuts)))[0])

    def trained_morphs(self, words: Sequence[str]) -> list[list[str]]:
        known = self.corpus.words
        ids = known.find(Strings.of(words))
        tags = known.take(ids).slices(self.tags[known.letters_of(ids)])
        return [pieces(word, row) if id >= 0 else [] for word, id, row in zip(words, ids, tags)]

    def automatic_settings(self, data: TrainingData) -> dict[str, object]:
        sigmoids = ["perplexity_threshold", "perplexity_slope", "prefix_threshold", "prefix_slope"]
        filled = Settings().for_size(len(self.corpus))
        found = {name: getattr(filled, name) for name in sigmoids}
        if data.annotations:
            weights = {"beta": self.settings.alpha, "baseline_beta": self.settings.baseline_alpha or 0.0}
            found |= {name: default_beta(alpha, self.corpus, data.annotations) for name, alpha in weights.items()}
        return found

    def state(self) -> dict[str, Any]:
        return {"hmm": self.hmm.state(), "corpus": self.corpus.state(), "tags": self.tags}

    @classmethod
    def from_state(cls, state: State, settings: Settings) -> Self:
        corpus, hmm = WordCounts.from_state(state.part("corpus")), Hmm.from_state(state.part("hmm"), settings)
        tags = state.array("tags", np.uint8, len(corpus.words.codes), high=ZZZ + 1)
        require(tags[corpus.words.starts].all(), "a word has no first morph")
        return cls(settings, hmm, corpus, tags)
