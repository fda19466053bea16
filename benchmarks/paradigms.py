"""ParaMA, ParaMor, Linguistica and SentencePiece, beside their peers."""

from collections.abc import Iterator
from typing import Any

import morphseg
from benchmarks import common, peers
from morphseg.evaluation.boundaries import Score, pooled
from morphseg.evaluation.segmentation import predict, predict_pooled
from morphseg.evaluation.word_pairs import word_pairs
from morphseg.formats.labels import read_labels
from morphseg.model import core_of
from morphseg.text.spelling import Spelling

AUTHORS = {"en": 0.799, "fi": 0.598, "tr": 0.640}  # pooled F of ParaMA's own code on these lists
ABLATION = {  # each step adds one setting; with the F of the paper's table 3
    "Base": ("", 0.567),
    "+Trans": ("transformations", 0.641),
    "+Comp": ("compounds", 0.641),
    "+Prune": ("pruning root_filter", 0.798),
    "+Conf": ("confidence", 0.798),
}


def _parama(language: str, **settings: Any) -> tuple[morphseg.Model, Score]:
    model = morphseg.train(common.counts(language, full=True), engine="parama", language=language, **settings)
    return model, pooled(common.gold(language), predict(model, common.gold(language)))


def parama() -> None:
    common.table(["", "Pooled F", "Authors' code"], ([code, _parama(code)[1].f, f] for code, f in AUTHORS.items()))
    settings = {name: False for names, _ in ABLATION.values() for name in names.split()}
    rows = []
    for step, (names, published) in ABLATION.items():
        settings |= dict.fromkeys(names.split(), True)
        model, score = _parama("en", **settings)
        rows.append([step, *score, published])
    common.table(["English", "Precision", "Recall", "F", "Paper's F"], rows)
    best = (core_of(model).engine.paradigms() or [])[:5]
    common.table(["Paradigm", "Support"], ([", ".join(found.suffixes), found.support] for found in best))


def paramor() -> None:
    labels = read_labels(common.DATA / "native/morpho-challenge/goldstd_develset.labels.eng", None, Spelling.of("en"))
    rows = []
    for engine in ["paramor", "flatcat", "paramor-morfessor"]:
        model = morphseg.train(common.counts("en", full=True), engine=engine, language="en")
        rows.append([engine, *word_pairs(labels, predict_pooled(model, labels))])
    common.table(["English word pairs", "Precision", "Recall", "F"], rows)
    verbs = next(
        found for found in core_of(model).engine.paradigms() or [] if {"", "ed", "ing", "s"} <= set(found.suffixes)
    )
    print(f"NULL, -ed, -ing and -s are in a cluster of {len(verbs.suffixes)} suffixes and {verbs.support} stems.")


def accuracy() -> None:
    def rows() -> Iterator[list[object]]:
        for engine in ["linguistica", "paramor", "paramor-morfessor", "sentencepiece"]:
            models = {code: morphseg.train(common.counts(code), engine=engine, language=code) for code in AUTHORS}
            yield [engine, *(common.dev_f(code, model) for code, model in models.items())]
        yield [
            "linguistica package",
            *(common.dev_f(code, peers.linguistica_segmenter(common.counts(code))) for code in AUTHORS),
        ]

    common.table(["BPR F", *AUTHORS], rows())


def speed() -> None:
    def trained(engine: str, code: str) -> str:
        seconds = common.timed(morphseg.train, common.counts(code), engine=engine, language=code)[1]
        return f"{seconds:.1f} s ({peers.timed_morfessor(code)[1] / seconds:.0f}×)"

    engines = ["parama", "paramor", "paramor-morfessor", "linguistica", "sentencepiece"]
    rows = [[engine, *(trained(engine, code) for code in AUTHORS)] for engine in engines]
    common.table(["Training on words-50k, against Morfessor 2.0", *AUTHORS], rows)


def parama_speed() -> None:
    """Its authors' code took 0.3 of the time that Morfessor takes on the English words-50k."""
    authors, counts = 0.3 * peers.timed_morfessor("en")[1], common.counts("en", full=True)
    training = common.timed(morphseg.train, counts, engine="parama", language="en")[1]
    command, megabytes = common.training_cost("en", "parama")
    times = [f"{seconds:.1f} s ({authors / seconds:.1f}×)" for seconds in (training, command)]
    common.table(
        ["ParaMA on the full English list: `train`", "With reading and saving", "Peak memory"],
        [[*times, f"{megabytes:.0f} MB"]],
    )


if __name__ == "__main__":
    common.run(__doc__, parama, paramor, accuracy, speed, parama_speed)
