"""Scores a model on annotated words."""

from collections.abc import Iterable

from morphseg.analysis import texts
from morphseg.annotations import Annotations
from morphseg.evaluation.boundaries import Score, Segmentations, bpr, bpr_strict, pooled
from morphseg.evaluation.word_pairs import word_pairs
from morphseg.model import Model, core_of


def segmentations(annotations: Annotations) -> Segmentations:
    return {word: list(dict.fromkeys(each.morphs for each in found)) for word, found in annotations.items()}


def predict(model: Model, words: Iterable[str]) -> Segmentations:
    return {analysis.word: [texts(analysis)] for analysis in model.segment_many(words)}


def predict_pooled(model: Model, words: Iterable[str]) -> Segmentations:
    """For ParaMor, the separate analyses that its paper submits. For other engines, the one analysis."""
    found = dict(predict(model, words))
    core = core_of(model)
    if core.engine.pools:
        for word in filter(core.asks_engine, found):
            analyses = core.engine.path_analyses(core.engine_form(word), len(word))
            found[word] = list(dict.fromkeys(tuple(texts(core.of_word(word, analysis))) for analysis, _ in analyses))
    return found


def scores(model: Model, annotations: Annotations) -> dict[str, Score]:
    gold, predicted = segmentations(annotations), predict(model, annotations)
    boundaries = {"bpr": bpr, "bpr-s": bpr_strict, "pooled": pooled}
    found = {name: measure(gold, predicted) for name, measure in boundaries.items()}
    return found | {"word-pairs": word_pairs(gold, predict_pooled(model, annotations))}
