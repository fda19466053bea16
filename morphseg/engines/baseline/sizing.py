"""Finds the corpus weight at which Baseline's lexicon has a given size."""

import math
from dataclasses import replace

import numpy as np

from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.engines.baseline.training import LEAST_ALPHA, MOST_ALPHA, Settings, Trainer, trained
from morphseg.engines.shared.unigrams import count_morphs
from morphseg.log import notice
from morphseg.text.strings import Array

_SIZE_TOLERANCE = 0.01
_MAX_RUNS, _LEAP = 20, 4.0  # the factor by which the weight changes until the target is bracketed
_NUDGE, _MAX_NUDGES = 1.03, 100  # the factor by which the weight changes in an epoch, and how often
_NUDGED_AT_ONCE = 4  # parts. So few cannot carry the size past the tolerance


def _excess(trainer: Trainer, target: int) -> int:
    return len(count_morphs(trainer.corpus, trainer.cuts())[0]) - target


def _moved(alpha: float, factor: float, excess: int) -> float:
    """A weight that gives fewer morphs if there is an excess, and else more. At its limit it stays."""
    return max(alpha / factor, LEAST_ALPHA) if excess > 0 else min(alpha * factor, MOST_ALPHA)


def _nearest_run(corpus: WordCounts, data: TrainingData, settings: Settings, target: int) -> Trainer:
    """Bisect for the corpus weight that gives a lexicon of the target size: more weight, more morphs."""
    alpha, low, high = settings.alpha, 0.0, math.inf
    least_miss = math.inf
    for _ in range(_MAX_RUNS):
        trainer = trained(corpus, data, replace(settings, alpha=alpha))
        excess = _excess(trainer, target)
        if abs(excess) < least_miss:
            least_miss, nearest = abs(excess), trainer
        if least_miss <= _SIZE_TOLERANCE * target or _moved(alpha, _LEAP, excess) == alpha:
            break
        low, high = (alpha, high) if excess < 0 else (low, alpha)
        alpha = math.sqrt(low * high) if low and high < math.inf else _moved(alpha, _LEAP, excess)
    return nearest


def _nudge(trainer: Trainer, target: int) -> None:
    """Go on training with a slowly changing weight, and stop as the lexicon passes the target size.

    Runs at almost the same weight can differ by a tenth in size, so bisection alone may never hit it.
    """
    search, tolerance = trainer.search, _SIZE_TOLERANCE * target
    for _ in range(_MAX_NUDGES):
        excess = _excess(trainer, target)
        if abs(excess) <= tolerance or _moved(search.alpha, _NUDGE, excess) == search.alpha:
            return
        search.alpha = _moved(search.alpha, _NUDGE, excess)
        trainer.settings = replace(trainer.settings, alpha=search.alpha)
        wanted = search.types - excess  # the search counts an annotated word's morphs in its own way
        for first in range(0, len(trainer.parts), _NUDGED_AT_ONCE):
            search.resplit(np.arange(first, min(first + _NUDGED_AT_ONCE, len(trainer.parts))))
            if (search.types - wanted) * excess <= 0:
                break


def aim_for_size(corpus: WordCounts, data: TrainingData, settings: Settings, target: int) -> tuple[Array, Settings]:
    """`training.train`, with the weight that gives `target` morphs."""
    trainer = _nearest_run(corpus, data, settings, target)
    _nudge(trainer, target)
    excess = _excess(trainer, target)
    report = f"Aimed for {target} morphs and reached {target + excess}, with alpha {trainer.settings.alpha:.4g}"
    if abs(excess) <= _SIZE_TOLERANCE * target:
        notice.info(report)
    else:
        notice.warning(
            "%s. The search found no lexicon of these words within %g%% of that", report, 100 * _SIZE_TOLERANCE
        )
    return trainer.cuts(), trainer.settings
