"""From a word list to the chance of each of its boundaries."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from morphseg.annotations import Annotations
from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.engines.settings import bounded
from morphseg.engines.tagger import hangul, supervised, transfer
from morphseg.engines.tagger.agreement import without_rivals
from morphseg.engines.tagger.evidence import Evidence
from morphseg.engines.tagger.trees import sigmoid
from morphseg.log import progress
from morphseg.text.strings import Array, Strings


@dataclass(frozen=True)
class Settings:
    recall_weight: float | None = bounded(None, 0, 1000)
    max_words: int = bounded(200_000, 1)


class CutChances(NamedTuple):
    """A vocabulary, as the full model sees it."""

    words: Strings
    chances: Array  # of a boundary before each letter
    settings: Settings  # with every automatic value filled in
    annotated: bool


@dataclass(frozen=True)
class CorpusEvidence:
    """All that is learned from the words alone. It can be judged again and again, with other annotations."""

    words: Strings
    evidence: Evidence  # for the words with Hangul spelled out
    places: Array | slice  # of the letters of `words` among those of the evidence
    weights: transfer.TransferModel
    scores: Array  # by the transfer trees
    seed: int

    @classmethod
    def of(cls, corpus: WordCounts, seed: int, weights: transfer.TransferModel | None = None) -> Self:
        letters, places = hangul.spelled_out(corpus.words) or (corpus.words, slice(None))
        evidence, weights = Evidence.gather(WordCounts(letters, corpus.counts), seed), weights or transfer.shipped()
        return cls(corpus.words, evidence, places, weights, weights.scores(evidence), seed)

    def judge(self, annotations: Annotations, settings: Settings) -> CutChances:
        """The annotated words must be among `words`."""
        examples = supervised.Examples.of(hangul.annotations_spelled_out(annotations))
        if len(examples.gaps):
            chances = sigmoid(supervised.scores(self.evidence, self.scores, examples, self.seed))
        else:
            progress.info("Tagger: self-training")
            scores = transfer.self_trained(self.evidence, self.scores, self.seed)
            scores += self.weights.shift(transfer.traits(self.evidence, scores))
            chances = sigmoid(without_rivals(self.evidence.words, scores))
        if settings.recall_weight is None:
            settings = replace(settings, recall_weight=1.0)
        return CutChances(self.words, chances[self.places], settings, bool(len(examples.gaps)))


def studied_words(data: TrainingData, settings: Settings) -> WordCounts:
    return data.corpus.top(settings.max_words).including(data.annotations)


def train(data: TrainingData, settings: Settings) -> CutChances:
    return CorpusEvidence.of(studied_words(data, settings), data.seed).judge(data.annotations, settings)
