"""Trains Morfessor Baseline (Grönroos 2014, sections 3.2 and 3.3.1)."""

import math
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.engines.baseline._search import Search
from morphseg.engines.settings import bounded
from morphseg.engines.shared.morfessor import Dampening, default_beta, dense_letters, form_cost, frequency_cost, xlogx
from morphseg.engines.shared.supervision import Choices
from morphseg.log import progress
from morphseg.text.strings import Array

LEAST_ALPHA, MOST_ALPHA = 1e-6, 1e6
_CHUNK = 20_000  # parts between two returns to Python, where Ctrl-C is seen


@dataclass(frozen=True)
class Settings:
    alpha: float = bounded(1.0, LEAST_ALPHA, MOST_ALPHA)
    beta: float | None = bounded(None, 0, 1e21)
    dampening: Dampening = "types"
    min_count: int = bounded(1, 1)
    force_split: str = "-"
    convergence: float = bounded(0.005, 0)
    max_epochs: int = bounded(50, 1)
    lexicon_size: int | None = bounded(None, 1)


def likelihood_cost(morph_counts: Array, words: int) -> float:
    """The cost of the corpus given the lexicon (equations 3.9 and 3.14)."""
    return xlogx(int(morph_counts.sum()) + words) - xlogx(words) - xlogx(morph_counts)


def cost(morph_counts: Array, letter_counts: Array, words: int, alpha: float) -> float:
    """The prior and the weighted likelihood (equation 3.11, without the annotations)."""
    types = len(morph_counts)
    prior = form_cost(letter_counts, types) + frequency_cost(int(morph_counts.sum()), types)
    return prior + alpha * likelihood_cost(morph_counts, words)


class Trainer:
    """The search over one corpus. An annotated word enters it as the morphs of its best analysis."""

    def __init__(self, corpus: WordCounts, data: TrainingData, settings: Settings) -> None:
        self.corpus, self.settings = corpus, settings
        self.words = int(corpus.counts.sum())
        self.choices = Choices(data.annotations, corpus)
        counts = corpus.counts.copy()
        counts[self.choices.word_ids] = 0
        self.pieces = corpus.words.cut_around(settings.force_split)
        self.parts, ids = self.pieces.join(self.choices.morphs).distinct()
        self.piece_ids, self.morph_ids = ids[: len(self.pieces)], ids[len(self.pieces) :]
        letters = dense_letters(self.parts.codes)
        self.search = Search(letters, self.parts.offsets, self.words, settings.alpha)
        self.search.add(self.piece_ids, corpus.words.spread(counts, self.pieces))
        self.in_use = np.zeros(len(self.morph_ids), bool)

    def choose_annotations(self) -> None:
        """Switch each annotated word to the analysis that the lexicon likes best."""
        choices, beta = self.choices, self.settings.beta or 0.0
        # Every alternative lends its morphs a share, or the first choice would exclude the others for good.
        lent = np.bincount(self.morph_ids, choices.shares)[self.morph_ids]
        counts = self.search.morph_counts(self.morph_ids) + lent
        in_use = choices.choose(np.log(2 * self.words / counts))
        self.search.add(self.morph_ids, choices.counts * in_use)
        self.search.add(self.morph_ids, -choices.counts * self.in_use)
        self.in_use = in_use
        weights = beta * np.bincount(self.morph_ids, in_use)[self.morph_ids]
        self.search.annotate(self.morph_ids, weights, beta * (in_use.sum() + len(choices)))

    def cost(self) -> float:
        morph_counts, letter_counts = self.search.lexicon()
        total = cost(morph_counts, letter_counts, self.words, self.settings.alpha)
        if len(self.choices):
            used = np.append(self.search.morph_counts(self.morph_ids[self.in_use]), [self.words] * len(self.choices))
            logs = np.log(np.maximum(used, 1) / (morph_counts.sum() + self.words))
            total -= (self.settings.beta or 0.0) * logs.sum()
        return total

    def run(self, seed: int) -> None:
        random = np.random.default_rng(seed)
        previous = math.inf
        for epoch in count(1):
            if len(self.choices):
                self.choose_annotations()
            # Taking the longest words first, while their parts are still whole, makes runs vary less.
            order = random.permutation(len(self.parts)) if epoch > 1 else np.argsort(-self.parts.lengths, kind="stable")
            for first in range(0, len(order), _CHUNK):
                self.search.resplit(order[first : first + _CHUNK])
                progress.info("Baseline: epoch %d, %d%%", epoch, 100 * first // len(order))
            current = self.cost()
            if previous - current <= self.settings.convergence * self.words or epoch == self.settings.max_epochs:
                return
            previous = current

    def cuts(self) -> Array:
        """The cuts of the corpus's words."""
        cuts = self.search.cuts()[self.parts.letters_of(self.piece_ids)]
        self.choices.impose(cuts, self.in_use)
        return cuts


def trained(corpus: WordCounts, data: TrainingData, settings: Settings) -> Trainer:
    if data.annotations and settings.beta is None:
        settings = replace(settings, beta=default_beta(settings.alpha, corpus, data.annotations))
    trainer = Trainer(corpus, data, settings)
    trainer.run(data.seed)
    return trainer


def train(corpus: WordCounts, data: TrainingData, settings: Settings) -> tuple[Array, Settings]:
    """The cuts of the words in `corpus`, whose counts are dampened, and the settings that gave them."""
    trainer = trained(corpus, data, settings)
    return trainer.cuts(), trainer.settings
