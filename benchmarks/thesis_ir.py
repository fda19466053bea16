"""The design of the thesis's tables 5.5 and 5.6 on our English and Finnish collections, with the okapi ranker."""

from collections.abc import Iterator
from statistics import fmean
from typing import Any

from benchmarks import common, names, thesis
from benchmarks.retrieval import ENGLISH, FINNISH, measure, prepare
from ir_eval import System
from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.evaluation import tuning
from morphseg.readers.annotations import reading as annotations

STOP_ABOVE = {"en": 150_000 / 170_000, "fi": 75_000 / 55_000}  # the thesis's limits, over its numbers of documents
_SHORT_AFFIX = 3  # letters
_REMOVED = ", short affixes removed"
_PUBLISHED = {  # the thesis's MAP in English and in Finnish, on its own collections
    "`baseline`, unsupervised": (0.3695, 0.4378),
    "`catmap`, unsupervised": (0.3682, 0.4865),
    "`catmap`, unsupervised" + _REMOVED: (0.3653, 0.4884),
    "`flatcat`, unsupervised": (0.3486, 0.4334),
    "`flatcat`, unsupervised" + _REMOVED: (0.3451, 0.4349),
    "`baseline`, weighted": (0.3761, 0.4582),
    "`flatcat`, weighted": (0.3651, 0.5057),
    "`flatcat`, weighted" + _REMOVED: (0.3606, 0.5029),
    "`baseline`, semi-supervised": (0.3855, 0.4722),
    "`flatcat`, semi-supervised": (0.3788, 0.4868),
    "`flatcat`, semi-supervised" + _REMOVED: (0.3826, 0.4973),
    "`paramor-morfessor`": (0.4092, None),
    "`snowball`": (0.4092, 0.4275),
    "`words`": (0.3303, 0.3483),
}


def _best_alpha(language: str, corpus: WordCounts) -> dict[str, Any]:
    """The thesis's weights suit its millions of words, and shatter a small collection's into letters."""
    gold = annotations.read(common.folder(language) / "train.txt")
    trials = tuning.search(TrainingData(corpus), "baseline", {}, {"alpha": [0.2, 0.4, 0.7, 1.5]}, gold, 1)
    return dict(max(trials, key=lambda trial: trial.score.f).settings)


def _systems(language: str, corpus: WordCounts) -> Iterator[tuple[str, dict[str, Any]]]:
    methods = thesis.methods()
    alpha = _best_alpha(language, corpus) if any(each.training == thesis.WEIGHTED for each in methods) else {}
    for method in methods:
        options = {
            "terms": "morphs",
            "engine": method.engine,
            "settings": method.settings(language) | (alpha if method.training == thesis.WEIGHTED else {}),
            "annotations": common.folder(language) / "train.txt" if method.training == thesis.SEMI_SUPERVISED else None,
        }
        yield str(method), options | {"drop_affixes": 0}
        yield str(method) + _REMOVED, options | {"drop_affixes": _SHORT_AFFIX}
    for engine in filter(common.wanted, ["paramor-morfessor", "parama"]):
        yield f"`{engine}`", {"terms": "morphs", "engine": engine, "drop_affixes": 0}
    for name in ["snowball", "words", "4grams"]:
        yield f"`{name}`", {"terms": name}


def _column(name: str) -> dict[str, float]:
    collection, builder = prepare(name)
    above = STOP_ABOVE[name[-2:]] * len(collection.documents)
    return {
        label: measure(collection, builder.term_maker(System("system", stop_above=above, **options)), "okapi")["map"]
        for label, options in _systems(name[-2:], builder.corpus)
    }


def _table(collections: list[str], published: dict[str, float | None]) -> None:
    def row(label: str) -> list[object]:
        scores = [column[label] for column in columns]
        theirs = published.get(label)
        return [label, *scores, fmean(scores), f"{theirs:.4f}" if theirs else "-"]

    columns = list(map(_column, collections))
    headings = ["MAP", *map(names.collection, collections), "Mean", "The thesis, on its collection"]
    common.table(headings, map(row, columns[0]))


def english() -> None:
    _table(ENGLISH, {label: score for label, (score, _) in _PUBLISHED.items()})


def finnish() -> None:
    _table(FINNISH, {label: score for label, (_, score) in _PUBLISHED.items()})


if __name__ == "__main__":
    common.run(__doc__, english, finnish)
