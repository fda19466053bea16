"""From a word list to the chance of each of its boundaries."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from morphseg.annotations import Annotations
from morphseg.engines.base import TrainingData
from morphseg.engines.settings import bounded
from morphseg.engines.tagger import supervised, transfer
from morphseg.engines.tagger.evidence import Evidence
from morphseg.engines.tagger.student import imitate
from morphseg.engines.tagger.trees import Trees, sigmoid
from morphseg.log import progress
from morphseg.text.strings import Array, Strings


@dataclass(frozen=True)
class Settings:
    recall_weight: float | None = bounded(None, 0, 1000)
    max_words: int = bounded(1_000_000, 1)


class Judged(NamedTuple):
    """A vocabulary, as the full model sees it."""

    words: Strings
    chances: Array  # of a boundary before each letter
    settings: Settings  # with every automatic value filled in


def train(data: TrainingData, settings: Settings) -> Judged:
    evidence = Evidence.gather(data.corpus.top(settings.max_words).including(data.annotations), data.seed)
    return weigh(evidence, transfer.shipped(evidence.names), data.annotations, settings, data.seed)


def weigh(evidence: Evidence, trees: Trees, annotations: Annotations, settings: Settings, seed: int) -> Judged:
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
    return Judged(words, chances, settings)
