"""The tagger beside its peers, on the same word lists. No language is scored with weights that its family taught."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

import numpy as np

import morphseg
from benchmarks import common, crf, names
from benchmarks.peers import Segment
from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.engines.tagger.settings import Settings
from morphseg.evaluation.boundaries import Segmentations, bpr, cuts_of, exact_match, pooled
from morphseg.evaluation.segmentation import predict
from morphseg.readers.annotations import reading as annotations
from morphseg.text.spelling import Spelling
from morphseg.training.rounds import Rounds
from weights import transfer

EVERY_LANGUAGE = common.LANGUAGES + common.MORE_LANGUAGES
GROUPS = {
    "Mean of the five main languages": common.LANGUAGES,
    "Mean of the 22 further languages": common.MORE_LANGUAGES,
    "Mean of the 14 with short lists": common.SHORT_LISTS,
    "Mean of all 27": EVERY_LANGUAGE,
}
FEW = [20, 100]  # annotated words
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


def _by_language(
    columns: Sequence[str], cells: Callable[[str], Sequence[float]], listed: Sequence[str] = EVERY_LANGUAGE
) -> None:
    """A row for each listed language, and the means of the groups that have one."""

    def rows() -> Iterator[list[object]]:
        for language in listed:
            yield [names.LANGUAGE[language], *cells(language)]
        for name, languages in GROUPS.items():
            if set(languages) & set(listed):
                yield [name, *_means(cells, languages)]

    common.table(["Language", *columns], rows())


@cache
def _unannotated_model(language: str) -> morphseg.Model:
    return held_out_model(language, "50k")


@cache
def _unannotated(language: str, engine: str = "tagger") -> Scores:
    if engine == "tagger":
        return dev_scores(language, _unannotated_model(language))
    return dev_scores(language, morphseg.train(common.counts(language), engine=engine, language=language))


def accuracy() -> None:
    """benchmarks/engines.py has the main languages' BPR F."""

    def cells(language: str) -> list[float]:
        return [_unannotated(language, engine).bpr for engine in engines]

    def strict(engine: str) -> list[object]:
        return [f"`{engine}`", *_means(lambda language: _unannotated(language, engine)[1:], EVERY_LANGUAGE)]

    engines = ["tagger", "baseline", "sentencepiece"]
    _by_language([f"`{engine}`" for engine in engines], cells, common.MORE_LANGUAGES)
    _by_language(["Pooled F", "Exact"], lambda language: _unannotated(language)[1:])
    common.table(["Mean of all 27", "Pooled F", "Exact"], map(strict, engines[1:]))


@cache
def _annotated_model(language: str) -> morphseg.Model:
    return held_out_model(language, "50k", common.gold(language, "train"))


@cache
def _beside_crf(language: str) -> dict[int | None, tuple[Scores, Scores]]:
    """The tagger's and the CRF's scores for each number of annotated words, and under `None` for all of them."""
    found = {}
    for size in [*FEW, None]:
        gold = common.sample(language, size) if size else common.gold(language, "train")
        peer = crf.crf_segmenter(gold, common.counts(language), language)
        ours = held_out_model(language, "50k", gold) if size else _annotated_model(language)
        found[size] = dev_scores(language, ours), dev_scores(language, peer)
    return found


def annotated() -> None:
    def with_all(language: str) -> list[float]:
        return [score for pair in zip(*_beside_crf(language)[None]) for score in pair]

    def with_few(language: str) -> list[float]:
        return [scores.bpr for size in FEW for scores in _beside_crf(language)[size]]

    _by_language(["BPR F", "CRF's BPR F", "Pooled F", "CRF's pooled F", "Exact", "CRF's exact"], with_all)
    columns = [f"{method}, {size} words" for size in FEW for method in ("Tagger", "CRF")]
    groups = {name: languages for name, languages in GROUPS.items() if languages is not EVERY_LANGUAGE}
    common.table(["BPR F", *columns], ([name, *_means(with_few, languages)] for name, languages in groups.items()))


def _outcomes(language: str, model: morphseg.Model) -> Iterator[tuple[float, float]]:
    """Each gap's probability, and the share of the word's gold analyses that cut there."""
    gold = common.gold(language)
    for analysis in model.segment_many(gold):
        cuts = list(map(cuts_of, gold[analysis.word]))
        for at, chance in enumerate(analysis.probabilities or (), 1):
            if "-" not in analysis.word[at - 1 : at + 1]:
                yield chance, fmean(at in each for each in cuts)


def calibration() -> None:
    def report(name: str, model: Callable[[str], morphseg.Model]) -> None:
        sums, errors = np.zeros((3, len(_CHANCE_BINS))), []
        for language in EVERY_LANGUAGE:
            chances, truths = np.array(list(_outcomes(language, model(language)))).T
            bins = np.digitize(chances, _CHANCE_BINS) - 1
            own = np.array([np.bincount(bins, each, len(_CHANCE_BINS)) for each in (None, chances, truths)]) / len(bins)
            sums += own
            errors.append((np.abs(own[1] - own[2]).sum(), language))
        rows = [["Mean probability", *(sums[1] / sums[0])], ["Share that are boundaries", *(sums[2] / sums[0])]]
        common.table([name, *(f"{low} to {high}" for low, high in pairwise([*_CHANCE_BINS, 1]))], rows)
        mean, (worst, language) = fmean(error for error, _ in errors), max(errors)
        print(f"The mean error is {mean:.3f}, and the worst {worst:.3f}, in {names.LANGUAGE[language]}.\n")

    report("Without annotations", _unannotated_model)
    report("With annotations", _annotated_model)


def lists() -> None:
    """Other word lists for the five main languages."""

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
            yield f"{name}, with annotations", common.dev_f(language, model_of(language, rounds, gold))

    columns = [dict(column(language)) for language in common.LANGUAGES]
    rows = {name: [each[name] for each in columns] for name in columns[0]}
    headings = ["BPR F", *names.languages(common.LANGUAGES), "Mean"]
    common.table(headings, ([name, *row, fmean(row)] for name, row in rows.items()))


if __name__ == "__main__":
    common.run(__doc__, accuracy, annotated, calibration, lists)
