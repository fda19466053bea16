"""The tagger beside its peers. A language's figures never use transfer trees that learned from it."""

import tempfile
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from statistics import fmean

import morphseg
from benchmarks import common, crf, peers, transfer
from morphseg.analysis import texts
from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.engines.tagger import Tagger
from morphseg.engines.tagger.evidence import Evidence
from morphseg.engines.tagger.training import Settings, weigh
from morphseg.evaluation.boundaries import Segmentations
from morphseg.formats import annotations
from morphseg.text.spelling import Spelling
from morphseg.training.fitting import assemble
from morphseg.training.suggestion import suggest

BEST_PEER = [0.852, 0.656, 0.721, 0.563, 0.653]  # ParaMA's code twice, SentencePiece twice, Morfessor


@lru_cache(1)
def _evidence(language: str, kind: str, pool: str) -> tuple[WordCounts, Evidence]:
    corpus = transfer.corpus(language, kind).including(common.gold(language, pool) if pool else ())
    return corpus, Evidence.gather(corpus, seed=0)


def held_out_model(language: str, kind: str, gold: Segmentations | None = None, pool: str = "train") -> morphseg.Model:
    corpus, evidence = _evidence(language, kind, pool)
    data = TrainingData(corpus, annotations.read(gold, Spelling.of(language)) if gold else {}, Spelling.of(language))
    judged = weigh(evidence, transfer.trees(without=language), data.annotations, Settings(), 0)
    return assemble("tagger", Tagger.of(judged, 0), data)


def _column(language: str) -> Iterator[tuple[str, float]]:
    every, hundred = common.gold(language, "train"), common.sample(language, 100)
    for kind in transfer.LISTS:
        yield f"No annotations: {kind}", common.dev_f(language, held_out_model(language, kind))
        if kind in ("full", "50k"):
            yield f"train.txt: {kind}", common.dev_f(language, held_out_model(language, kind, every))
        if kind == "50k":
            yield "100 words: 50k", common.dev_f(language, held_out_model(language, kind, hundred))
    baseline = morphseg.train(common.counts(language), engine="baseline", language=language, annotations=hundred)
    yield "100 words: our Baseline, 50k", common.dev_f(language, baseline)
    for engine in ["baseline", "parama", "sentencepiece"]:
        model = morphseg.train(transfer.corpus(language, "8k").to_dict(), engine=engine, language=language)
        yield f"No annotations: 8k, {engine}", common.dev_f(language, model)
    yield "100 words: CRF", common.dev_f(language, crf.crf_segmenter(hundred))
    yield "train.txt: CRF", common.dev_f(language, crf.crf_segmenter(every))


def accuracy() -> None:
    columns = [dict(_column(language)) for language in common.LANGUAGES]
    rows = {name: [column[name] for column in columns] for name in columns[0]} | {
        "No annotations: best peer": BEST_PEER
    }
    common.table(
        ["BPR F", *common.LANGUAGES, "Mean"], ([name, *rows[name], fmean(rows[name])] for name in sorted(rows))
    )


def suggestions() -> None:
    pool = common.gold("cs", "train-full")

    def score(gold: Segmentations) -> float:
        return common.dev_f("cs", held_out_model("cs", "50k", gold, "train-full"))

    chosen = suggest(held_out_model("cs", "50k", pool="train-full"), 200, pool)
    drawn = [common.sample("cs", 200, "train-full", seed) for seed in range(5)]
    scores = list(map(score, drawn))
    rows = [
        ["Suggested", score({word: pool[word] for word in chosen}), len("".join(chosen))],
        [
            "Random, five draws",
            f"{fmean(scores):.3f} ({min(scores):.3f} to {max(scores):.3f})",
            round(fmean(len("".join(each)) for each in drawn)),
        ],
    ]
    common.table(["200 Czech words", "BPR F", "Letters"], rows)


def cost() -> None:
    counts, gold = common.counts("fi"), common.gold("fi", "train")
    peer, peer_seconds = peers.timed_morfessor("fi")
    unseen = [word for word in common.counts("fi", full=True) if word not in counts][:50_000]
    viterbi = peers.morfessor_segmenter(peer)
    slow = common.fastest(lambda: [viterbi(word) for word in unseen]) / len(unseen)

    def row(name: str, gold: Segmentations | None, *flags: object) -> list[object]:
        model, seconds = common.timed(morphseg.train, counts, language="fi", annotations=gold)
        speeds = [
            slow * len(words) / common.fastest(lambda words=words: list(map(texts, model.segment_many(words))))  # type: ignore[misc]
            for words in (unseen, list(counts))
        ]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "model"
            full, megabytes = common.training_cost("fi", "tagger", "-o", path, *flags)
            size = path.stat().st_size / 1e6
        return [
            name,
            f"{seconds:.1f} s ({seconds / peer_seconds:.3f})",
            *(f"{speed:.1f}×" for speed in speeds),
            f"{full:.0f} s, {megabytes:.0f} MB",
            f"{size:.1f} MB",
        ]

    print(f"Morfessor trains in {peer_seconds:.0f} s and decodes {1 / slow:,.0f} words a second.\n")
    rows = [
        row("No annotations", None),
        row("train.txt", gold, "--annotations", common.DATA / "segmentation/fi/train.txt"),
    ]
    common.table(["Finnish", "words-50k", "Unseen words", "Known words", "Full list", "Its file"], rows)


def unseen() -> None:
    def cells(annotated: bool) -> Iterator[float]:
        for language in common.LANGUAGES:
            dev, gold = common.gold(language), common.gold(language, "train")
            corpus = WordCounts.of({word: count for word, count in common.counts(language).items() if word not in dev})
            data = TrainingData(
                corpus.including(gold),
                annotations.read(gold, Spelling.of(language)) if annotated else {},
                Spelling.of(language),
            )
            judged = weigh(
                Evidence.gather(data.corpus, 0), transfer.trees(without=language), data.annotations, Settings(), 0
            )
            yield common.dev_f(language, assemble("tagger", Tagger.of(judged, 0), data))

    common.table(
        ["50k without the dev words", *common.LANGUAGES],
        [["No annotations", *cells(False)], ["train.txt", *cells(True)]],
    )


if __name__ == "__main__":
    common.run(__doc__, accuracy, suggestions, unseen, cost)
