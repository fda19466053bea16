"""Grid search for an engine's settings (thesis 5.2)."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import IO, NamedTuple

from morphseg.annotations import Annotations
from morphseg.engines.base import TrainingData
from morphseg.errors import InputError
from morphseg.evaluation.boundaries import Score, word_scores
from morphseg.evaluation.segmentation import predict, segmentations
from morphseg.log import notice, progress
from morphseg.model import draft
from morphseg.training.fitting import check_request, fit
from morphseg.wording import counted

FOLDS = 3


class Trial(NamedTuple):
    settings: dict[str, object]
    score: Score

    @property
    def label(self) -> str:
        return ", ".join(f"{key}={value}" for key, value in self.settings.items())


def _splits(data: TrainingData, gold: Annotations | None) -> list[tuple[Annotations, Annotations]]:
    """Pairs of words to learn from and words to score on. No word is on both sides."""
    learned = data.annotations
    if gold is not None:
        held_out = {word: found for word, found in gold.items() if word not in learned}
        if not held_out:
            raise InputError("Every gold word is also annotated for training. Drop --gold to cross-validate.")
        if len(held_out) < len(gold):
            notice.warning("Not scoring %s annotated for training", counted(len(gold) - len(held_out), "gold word"))
        return [(learned, held_out)]
    if len(learned) < FOLDS:
        raise InputError(
            f"Tuning needs words to score on: --gold FILE, or {FOLDS} or more --annotations if the engine takes them."
        )
    words = random.Random(data.seed).sample(sorted(learned), len(learned))
    folds = [{word: learned[word] for word in words[fold::FOLDS]} for fold in range(FOLDS)]
    return [({word: learned[word] for word in learned if word not in fold}, fold) for fold in folds]


def _score(
    data: TrainingData, engine: str, settings: Mapping[str, object], gold: Annotations
) -> list[tuple[float, float]]:
    return word_scores(segmentations(gold), predict(draft(fit(data, engine, settings)), gold))


def search(
    data: TrainingData,
    engine: str,
    fixed: Mapping[str, object],
    grid: Mapping[str, Sequence[object]],
    gold: Annotations | None = None,
    jobs: int = -1,
) -> list[Trial]:
    """BPR of every combination: on `gold`, or else by cross-validation on the annotations."""
    from joblib import Parallel, delayed

    points = [dict(zip(grid, values)) for values in product(*grid.values())]
    for point in points:
        check_request(engine, {**fixed, **point}, bool(data.annotations))
    splits = _splits(data, gold)
    data = replace(data, lexicon=data.lexicon and replace(data.lexicon))  # a copy has no kernels, which don't pickle
    results = Parallel(jobs, return_as="generator", max_nbytes=None)(
        delayed(_score)(replace(data, annotations=learned), engine, {**fixed, **point}, scored)
        for point in points
        for learned, scored in splits
    )
    pairs: list[list[tuple[float, float]]] = [[] for _ in points]
    for done, result in enumerate(results):
        pairs[done // len(splits)] += result
        progress.info("Tuning: %d of %d models", done + 1, len(points) * len(splits))
    return [Trial(point, Score.mean(found)) for point, found in zip(points, pairs)]


def plot(trials: Sequence[Trial], file: IO[bytes], format: str) -> None:
    """Precision against recall (thesis figure 5.1). A line joins trials that differ in the last setting alone."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 5.5), layout="constrained")
    axes = figure.add_subplot(xlabel="Recall", ylabel="Precision")
    best = max(trials, key=lambda trial: trial.score.f)
    lines: dict[str, list[Trial]] = {}
    for trial in trials:
        *others, (key, value) = trial.settings.items()
        lines.setdefault(Trial(dict(others), trial.score).label, []).append(trial)
        place, weight = (trial.score.recall, trial.score.precision), "bold" if trial is best else "normal"
        axes.annotate(str(value), place, (5, 5), textcoords="offset points", weight=weight, parse_math=False)
    for label, line in lines.items():
        axes.plot([trial.score.recall for trial in line], [trial.score.precision for trial in line], "o-", label=label)
    if len(lines) > 1:
        axes.legend()
    axes.set_title(f"Labels show {key}. Best F {best.score.f:.3f}: {best.label}", parse_math=False, size=10)
    axes.margins(0.1)
    axes.grid(alpha=0.3)
    figure.savefig(file, format=format)
