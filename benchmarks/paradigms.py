"""ParaMA, ParaMor and Linguistica, beside their papers and peers."""

from typing import Any

import morphseg
from benchmarks import common, names, peers
from morphseg.evaluation.boundaries import Score, pooled
from morphseg.evaluation.segmentation import predict, predict_pooled
from morphseg.evaluation.word_pairs import word_pairs
from morphseg.model import core_of
from morphseg.readers.annotations.labels import read_labels
from morphseg.text.spelling import Spelling

# Pooled F of ParaMA's own code on these lists, from separate runs: no package installs it.
AUTHORS = {"en": 0.799, "fi": 0.598, "tr": 0.640}
ABLATION = {  # each step adds one setting; with the F of the paper's table 3
    "The base model": ("", 0.567),
    "With transformations": ("transformations", 0.641),
    "And compounds": ("compounds", 0.641),
    "And pruning and the root filter": ("pruning root_filter", 0.798),
    "And confidence": ("confidence", 0.798),
}


def _parama(language: str, **settings: Any) -> tuple[morphseg.Model, Score]:
    model = morphseg.train(common.counts(language, full=True), engine="parama", language=language, **settings)
    return model, pooled(common.gold(language), predict(model, common.gold(language)))


def parama() -> None:
    rows: list[list[object]] = [[names.LANGUAGE[code], _parama(code)[1].f, theirs] for code, theirs in AUTHORS.items()]
    common.table(["Language", "Our pooled F", "The authors' code, from a separate run"], rows)
    settings = {name: False for added, _ in ABLATION.values() for name in added.split()}
    rows = []
    for step, (added, published) in ABLATION.items():
        settings |= dict.fromkeys(added.split(), True)
        model, score = _parama("en", **settings)
        rows.append([step, *score, published])
    common.table(["English", "Precision", "Recall", "Pooled F", "The paper's F"], rows)
    best = (core_of(model).engine.paradigms() or [])[0]
    print(f"The best-supported paradigm is {', '.join(best.suffixes)}, with {best.support} roots.")


def paramor() -> None:
    labels = read_labels(common.DATA / "native/morpho-challenge/goldstd_develset.labels.eng", None, Spelling.of("en"))
    rows = []
    for engine in ["paramor", "flatcat", "paramor-morfessor"]:
        model = morphseg.train(common.counts("en", full=True), engine=engine, language="en")
        rows.append([f"`{engine}`", *word_pairs(labels, predict_pooled(model, labels))])
    common.table(["English word pairs", "Precision", "Recall", "F"], rows)
    verbs = next(
        found for found in core_of(model).engine.paradigms() or [] if {"", "ed", "ing", "s"} <= set(found.suffixes)
    )
    print(f"NULL, -ed, -ing and -s are in a cluster of {len(verbs.suffixes)} suffixes and {verbs.support} stems.")


def linguistica() -> None:
    def row(language: str) -> list[object]:
        counts = common.counts(language)
        ours = common.dev_f(language, morphseg.train(counts, engine="linguistica", language=language))
        theirs = common.dev_f(language, peers.linguistica_segmenter(counts))
        return [names.LANGUAGE[language], theirs, f"{ours - theirs:+z.3f}"]

    common.table(["Language", "The package's BPR F", "Ours minus the package's"], map(row, common.MORPHO_CHALLENGE))


if __name__ == "__main__":
    common.run(__doc__, parama, paramor, linguistica)
