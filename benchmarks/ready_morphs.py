"""The ready models' cuts, alone and under a user's annotations. No labelled word of a ready model is scored."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

import morphseg
from benchmarks import common, names
from morphseg.counts import WordCounts
from morphseg.engines.tagger.settings import Settings
from morphseg.evaluation.boundaries import bpr, exact_match
from morphseg.evaluation.segmentation import predict
from morphseg.model import core_of
from morphseg.readers.annotations import reading as annotations
from morphseg.training.pretrained import PretrainedData
from morphseg.training.rounds import Rounds

LANGUAGES = ["en", "fi", "tr", "cs", "de"]
SIZES = [20, 100, 1000]  # annotated words, or all that there are


def scores(language: str, model: morphseg.Model) -> tuple[float, float]:
    """Return BPR F and exact match."""
    labelled = core_of(morphseg.load(language)).labelled
    gold = {word: analyses for word, analyses in common.gold(language).items() if word not in labelled}
    found = predict(model, gold)
    return bpr(gold, found).f, exact_match(gold, found)


def _table(title: str, row_names: list[str], columns: list[list[float]]) -> None:
    rows = ([name, *row, fmean(row)] for name, row in zip(row_names, zip(*columns)))
    common.table([title, *names.languages(LANGUAGES), "Mean"], rows)


def accuracy() -> None:
    columns = [list(scores(language, morphseg.load(language))) for language in LANGUAGES]
    _table("Ready model", ["BPR F", "Exact"], columns)


def annotated() -> None:
    """`pretrained` with annotations from train.txt, with the labelled words and without them."""

    def column(language: str) -> Iterator[float]:
        ready = core_of(morphseg.load(language))
        pool = annotations.read(common.gold(language, "train"), ready.spelling)
        for base in (ready, replace(ready, labelled={})):
            data = PretrainedData(WordCounts.of({}).including(pool), pool, ready.spelling, base=base)
            rounds = Rounds(data, Settings())
            for size in SIZES:
                gold = annotations.read(common.sample(language, min(size, len(pool))), ready.spelling)
                yield scores(language, rounds.model(gold))[0]

    row_names = [f"{size:,} annotated words{more}" for more in ("", ", no labelled ones") for size in SIZES]
    _table("BPR F", row_names, [list(column(language)) for language in LANGUAGES])


if __name__ == "__main__":
    common.run(__doc__, accuracy, annotated)
