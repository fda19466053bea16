"""FlatCat and semi-supervised training, beside the reference packages and the thesis."""

import random
from collections.abc import Iterator
from typing import Any

import morphseg
from benchmarks import common, peers

THRESHOLDS = {"en": 10, "fi": 75, "tr": 75}
# Morfessor 2.0.6 and FlatCat 1.0.8 on the same lists, which takes them an hour and a half
REFERENCE = {
    "U baseline": (0.782, 0.643, 0.690),
    "S baseline": (0.841, 0.759, 0.851),
    "U flatcat": (0.784, 0.631, 0.614),
    "S flatcat": (0.836, 0.758, 0.701),
}
# Table 5.3 of the thesis: alpha, beta and the development set's F, in English, Finnish and Turkish
THESIS: dict[str, list[tuple[float, float | None, float]]] = {
    "U baseline": [(1, None, 0.72), (1, None, 0.53), (1, None, 0.48)],
    "U flatcat": [(1, None, 0.72), (1, None, 0.52), (1, None, 0.47)],
    "W baseline": [(0.7, None, 0.73), (0.02, None, 0.61), (0.1, None, 0.51)],
    "W flatcat": [(0.5, None, 0.72), (0.015, None, 0.62), (0.3, None, 0.52)],
    "S baseline": [(1, 3000, 0.82), (0.1, 15000, 0.75), (0.4, 2000, 0.70)],
    "S flatcat": [(0.9, 2000, 0.83), (0.2, 1500, 0.77), (0.4, 800, 0.65)],
}


def train(row: str, language: str, counts: dict[str, int], **options: Any) -> morphseg.Model:
    level, engine = row.split()
    if engine == "flatcat":
        options["perplexity_threshold"] = THRESHOLDS[language]
    if level == "S":
        options.setdefault("annotations", common.gold(language, "train"))
    return morphseg.train(counts, engine=engine, language=language, **options)


def accuracy() -> None:
    def cell(row: str, language: str, reference: float) -> str:
        return f"{common.dev_f(language, train(row, language, common.counts(language))):.3f} / {reference:.3f}"

    rows = ([row, *map(cell, [row] * 3, THRESHOLDS, figures)] for row, figures in REFERENCE.items())
    common.table(["BPR F, ours / theirs", *THRESHOLDS], rows)


def speed() -> None:
    counts = dict(list(common.counts("fi").items())[:8000])
    baseline, first = common.timed(peers.train_morfessor, counts)
    peer, second = common.timed(peers.train_flatcat, baseline, 10)
    model, seconds = common.timed(morphseg.train, counts, engine="flatcat", perplexity_threshold=10)
    rows = [
        [
            "FlatCat 1.0.8",
            f"{second:.0f} s, after Morfessor's {first:.0f} s",
            common.dev_f("fi", peers.flatcat_segmenter(peer)),
        ],
        ["morphseg", f"{seconds:.2f} s with Baseline ({second / seconds:.0f}×)", common.dev_f("fi", model)],
    ]
    common.table(["8,000 Finnish words", "Training", "BPR F"], rows)


def scale() -> None:
    def rows() -> Iterator[list[object]]:
        words = list(common.counts("en", full=True).items())
        tenth = common.timed(morphseg.train, dict(random.Random(0).sample(words, len(words) // 10)), engine="flatcat")[
            1
        ]
        whole = common.timed(morphseg.train, dict(words), engine="flatcat")[1]
        yield [
            f"{tenth:.1f} s",
            f"{whole:.1f} s ({whole / tenth:.1f}×)",
            f"{common.training_cost('en', 'flatcat')[1]:.0f} MB",
        ]

    common.table(["A random tenth of the English list", "All of it", "Peak memory"], rows())


def thesis() -> None:
    def cell(row: str, language: str) -> str:
        at = list(THRESHOLDS).index(language)
        alpha, beta, published = THESIS[row][at]
        options = {"alpha": alpha, "beta": beta}
        if row.endswith("flatcat"):  # it starts from the Baseline of the same level
            options["baseline_alpha"], options["baseline_beta"], _ = THESIS[f"{row[0]} baseline"][at]
        model = train(row, language, common.counts(language, full=True), **options)
        return f"{common.dev_f(language, model):.3f} / {published:.2f}"

    common.table(["BPR F, ours / thesis", *THRESHOLDS], ([row, *map(cell, [row] * 3, THRESHOLDS)] for row in THESIS))


def curve() -> None:
    def cells(row: str, language: str) -> Iterator[float]:
        for size in sizes:
            annotations = common.sample(language, size)
            yield common.dev_f(language, train(row, language, common.counts(language), annotations=annotations))

    sizes = [100, 200, 400, 700, 1000]
    rows = (
        [f"{language} {row[2:]}", *cells(row, language)]
        for language in THRESHOLDS
        for row in ["S baseline", "S flatcat"]
    )
    common.table(["Annotated words", *map(str, sizes)], rows)


if __name__ == "__main__":
    common.run(__doc__, accuracy, speed, scale, thesis, curve)
