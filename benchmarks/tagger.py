"""The tagger beside its peers, on the same word lists. No language is scored with weights that its family taught."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from statistics import fmean
from typing import NamedTuple

import numpy as np

import morphseg
from benchmarks import common, crf, transfer
from benchmarks.peers import Segment
from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.engines.tagger.training import Settings
from morphseg.evaluation.boundaries import Segmentations, bpr, cuts_of, exact_match, pooled
from morphseg.evaluation.segmentation import predict
from morphseg.formats import annotations
from morphseg.text.spelling import Spelling
from morphseg.training.rounds import Rounds

EVERY_LANGUAGE = common.LANGUAGES + common.MORE_LANGUAGES
GROUPS = {
    "the first five": common.LANGUAGES,
    "the other 22": common.MORE_LANGUAGES,
    "the 14 short lists": common.SHORT_LISTS,
}
CURVE = {"20": 20, "100": 100, "All": None}  # annotated words
_CHANCE_BINS = [0, 0.1, 0.3, 0.5, 0.7, 0.9]


class Scores(NamedTuple):
    bpr: float
    pooled: float
    exact: float


def dev_scores(language: str, segmenter: morphseg.Model | Segment) -> Scores:
    gold = common.gold(language)
    if isinstance(segmenter, morphseg.Model):
        found = predict(segmenter, gold)
    else:
        found = {word: [segmenter(word)] for word in gold}
    return Scores(bpr(gold, found).f, pooled(gold, found).f, exact_match(gold, found))


def rounds_of(language: str, corpus: WordCounts, pool: Segmentations) -> Rounds:
    """`pool` has the words that may later be annotated."""
    spelling = Spelling.of(language)
    data = TrainingData(corpus.including(pool), annotations.read(pool, spelling), spelling)
    return Rounds(data, Settings(), transfer.without(language))


def model_of(language: str, rounds: Rounds, gold: Segmentations | None) -> morphseg.Model:
    return rounds.model(annotations.read(gold, Spelling.of(language)) if gold else {})


@lru_cache(1)
def _rounds(language: str, kind: str) -> Rounds:
    return rounds_of(language, transfer.corpus(language, kind), common.gold(language, "train"))


def held_out_model(language: str, kind: str, gold: Segmentations | None = None) -> morphseg.Model:
    return model_of(language, _rounds(language, kind), gold)


def _means(cells: Callable[[str], Sequence[float]], languages: Sequence[str]) -> list[float]:
    return [fmean(column) for column in zip(*map(cells, languages))]


def _by_language(columns: Sequence[str], cells: Callable[[str], Sequence[float]]) -> None:
    def rows() -> Iterator[list[object]]:
        for language in EVERY_LANGUAGE:
            yield [language, f"{len(common.counts(language)):,}", *cells(language)]
        for name, languages in GROUPS.items():
            yield [f"Mean of {name}", "", *_means(cells, languages)]

    common.table(["Language", "Words", *columns], rows())


@cache
def _unannotated_model(language: str) -> morphseg.Model:
    return held_out_model(language, "50k")


@cache
def _unannotated(language: str, engine: str = "tagger") -> Scores:
    if engine == "tagger":
        return dev_scores(language, _unannotated_model(language))
    return dev_scores(language, morphseg.train(common.counts(language), engine=engine, language=language))


def accuracy() -> None:
    def cells(language: str) -> list[float]:
        return [*_unannotated(language), *(_unannotated(language, name).bpr for name in ("baseline", "sentencepiece"))]

    _by_language(["BPR F", "Pooled F", "Exact", "Baseline's BPR F", "SentencePiece's BPR F"], cells)
    engines = ["tagger", "baseline", "sentencepiece"]
    rows = ([name, *_means(lambda each: _unannotated(each, name), EVERY_LANGUAGE)] for name in engines)  # noqa: B023
    common.table(["Mean of all 27", "BPR F", "Pooled F", "Exact"], rows)


@cache
def _annotated_model(language: str) -> morphseg.Model:
    return held_out_model(language, "50k", common.gold(language, "train"))


@cache
def _curve(language: str) -> dict[str, tuple[Scores, Scores]]:
    """The tagger's and the CRF's scores for each number of annotated words."""
    found = {}
    for name, size in CURVE.items():
        gold = common.sample(language, size) if size else common.gold(language, "train")
        peer = crf.crf_segmenter(gold, common.counts(language), language)
        ours = held_out_model(language, "50k", gold) if size else _annotated_model(language)
        found[name] = dev_scores(language, ours), dev_scores(language, peer)
    return found


def annotated() -> None:
    def cells(language: str) -> list[float]:
        ours, peer = _curve(language)["All"]
        return [*ours, *peer]

    _by_language(["BPR F", "Pooled F", "Exact", "CRF's BPR F", "CRF's pooled F", "CRF's exact"], cells)

    def rows() -> Iterator[list[object]]:
        for group, languages in GROUPS.items():
            ours, peers = (
                [fmean(_curve(each)[size][side].bpr for each in languages) for size in CURVE] for side in (0, 1)
            )
            yield [f"Tagger, {group}", _means(_unannotated, languages)[0], *ours]
            yield [f"CRF, {group}", "-", *peers]

    common.table(["BPR F, by annotated words", "0", *CURVE], rows())


def _outcomes(language: str, model: morphseg.Model) -> Iterator[tuple[float, float]]:
    """Each gap's probability, and the share of the word's gold analyses that cut there."""
    gold = common.gold(language)
    for analysis in model.segment_many(gold):
        cuts = list(map(cuts_of, gold[analysis.word]))
        for at, chance in enumerate(analysis.probabilities or (), 1):
            if "-" not in analysis.word[at - 1 : at + 1]:
                yield chance, fmean(at in each for each in cuts)


def calibration() -> None:
    def rows(name: str, model: Callable[[str], morphseg.Model]) -> Iterator[list[object]]:
        sums, errors = np.zeros((3, len(_CHANCE_BINS))), []
        for language in EVERY_LANGUAGE:
            chances, truths = np.array(list(_outcomes(language, model(language)))).T
            bins = np.digitize(chances, _CHANCE_BINS) - 1
            own = np.array([np.bincount(bins, each, len(_CHANCE_BINS)) for each in (None, chances, truths)]) / len(bins)
            sums += own
            errors.append((np.abs(own[1] - own[2]).sum(), language))
        worst, language = max(errors)
        yield [f"{name}: mean probability", *(sums[1] / sums[0]), "", ""]
        yield [
            f"{name}: share that are boundaries",
            *(sums[2] / sums[0]),
            fmean(error for error, _ in errors),
            f"{worst:.3f} ({language})",
        ]

    table = [
        *rows("No annotations", _unannotated_model),
        *rows("`train.txt`", _annotated_model),
    ]
    common.table(["Gaps with a probability from", *map(str, _CHANCE_BINS), "Mean error", "Worst"], table)


def lists() -> None:
    """Other word lists for the first five languages."""

    def column(language: str) -> Iterator[tuple[str, float]]:
        gold, dev = common.gold(language, "train"), common.gold(language)
        counts = common.counts(language)
        corpora = {
            "Full list": transfer.corpus(language, "full"),
            "Without counts": transfer.corpus(language, "no counts"),
            "Without the scored words": WordCounts.of({word: counts[word] for word in counts.keys() - dev.keys()}),
            f"{transfer.SHORT_LIST:,} words": transfer.corpus(language, "short"),
        }
        for name, corpus in corpora.items():
            rounds = rounds_of(language, corpus, gold)
            yield name, common.dev_f(language, model_of(language, rounds, None))
            yield f"{name}, with `train.txt`", common.dev_f(language, model_of(language, rounds, gold))

    columns = [dict(column(language)) for language in common.LANGUAGES]
    rows = {name: [each[name] for each in columns] for name in columns[0]}
    common.table(["BPR F", *common.LANGUAGES, "Mean"], ([name, *row, fmean(row)] for name, row in rows.items()))


if __name__ == "__main__":
    common.run(__doc__, accuracy, annotated, calibration, lists)
