"""Scores a model on annotated words."""

from collections.abc import Iterable

from morphseg.analysis import texts
from morphseg.formats.annotations import Annotations
from morphseg.metrics.boundaries import Score, Segmentations, bpr, bpr_strict, pooled
from morphseg.metrics.word_pairs import word_pairs
from morphseg.model import Model
from morphseg.words import MAX_WORD_LENGTH


def segmentations(annotations: Annotations) -> Segmentations:
    return {word: list(dict.fromkeys(each.morphs for each in found)) for word, found in annotations.items()}


def predict(model: Model, words: Iterable[str]) -> Segmentations:
    return {analysis.word: [texts(analysis)] for analysis in model.segment_many(words)}


def predict_pooled(model: Model, words: Iterable[str]) -> Segmentations:
    """For ParaMor, the separate analyses that its paper submits. For other engines, the one analysis."""
    found = dict(predict(model, words))
    for word in found if model._engine.pools else ():
        if 0 < len(word) <= MAX_WORD_LENGTH and word not in model._annotated:
            found[word] = list(
                dict.fromkeys(tuple(texts(each)) for each, _ in model._engine.path_analyses(word, len(word)))
            )
    return found


def scores(model: Model, annotations: Annotations) -> dict[str, Score]:
    gold, predicted = segmentations(annotations), predict(model, annotations)
    boundaries = {"bpr": bpr, "bpr-s": bpr_strict, "pooled": pooled}
    found = {name: measure(gold, predicted) for name, measure in boundaries.items()}
    return found | {"word-pairs": word_pairs(gold, predict_pooled(model, annotations))}
