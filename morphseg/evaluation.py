"""Scores a model on annotated words."""

from collections.abc import Iterable

from morphseg.analysis import texts
from morphseg.formats.annotations import Annotations
from morphseg.metrics.boundaries import Score, Segmentations, bpr, bpr_strict, pooled
from morphseg.model import Model


def segmentations(annotations: Annotations) -> Segmentations:
    return {word: list(dict.fromkeys(each.morphs for each in found)) for word, found in annotations.items()}


def predict(model: Model, words: Iterable[str]) -> Segmentations:
    return {analysis.word: [texts(analysis)] for analysis in model.segment_many(words)}


def scores(model: Model, annotations: Annotations) -> dict[str, Score]:
    gold, predicted = segmentations(annotations), predict(model, annotations)
    return {
        "bpr": bpr(gold, predicted),
        "bpr-s": bpr_strict(gold, predicted),
        "pooled": pooled(gold, predicted),
    }
