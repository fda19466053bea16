"""The design of the thesis's tables 5.5 and 5.6 on our English and Finnish collections, with the okapi ranker."""

from collections.abc import Iterator
from typing import Any

from benchmarks import common
from benchmarks.flatcat import THESIS, THRESHOLDS
from benchmarks.retrieval import ENGLISH, FINNISH, measure, prepare
from ir_eval import System
from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.formats import annotations
from morphseg.training import tuning

STOP_ABOVE = {"en": 150_000 / 170_000, "fi": 75_000 / 55_000}  # the thesis's limits, over its numbers of documents


def _systems(language: str, corpus: WordCounts) -> Iterator[tuple[str, dict[str, Any]]]:
    path = common.DATA / "segmentation" / language / "train.txt"
    # The thesis's weights suit its millions of words, and shatter a small collection's into letters.
    trials = tuning.search(
        TrainingData(corpus), "baseline", {}, {"alpha": [0.2, 0.4, 0.7, 1.5]}, annotations.read(path), 1
    )
    for row in THESIS:
        level, engine = row.split()
        settings = dict(max(trials, key=lambda trial: trial.score.f).settings) if level == "W" else {}
        settings |= {"perplexity_threshold": THRESHOLDS[language]} if engine == "flatcat" else {}
        gold = path if level == "S" else None
        for drop in (0, 3):
            options = {"engine": engine, "settings": settings, "annotations": gold, "drop_affixes": drop}
            yield row + ", short affixes removed" * bool(drop), {"terms": "morphs", **options}
    for engine in ["paramor-morfessor", "parama"]:
        yield engine, {"terms": "morphs", "engine": engine, "drop_affixes": 0}
    for name in ["snowball", "words", "4grams"]:
        yield name, {"terms": name}


def _column(name: str) -> dict[str, float]:
    collection, builder = prepare(name)
    above = STOP_ABOVE[name[-2:]] * len(collection.documents)
    return {
        label: measure(collection, builder.term_maker(System("system", stop_above=above, **options)), "okapi")["map"]
        for label, options in _systems(name[-2:], builder.corpus)
    }


def tables() -> None:
    columns = {name: _column(name) for name in [*ENGLISH, *FINNISH]}
    common.table(
        ["MAP", *columns], ([label, *(column[label] for column in columns.values())] for label in columns["med-en"])
    )


if __name__ == "__main__":
    common.run(__doc__, tables)
