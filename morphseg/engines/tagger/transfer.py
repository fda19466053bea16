"""Transfer: trees that learned in other languages how far to trust each kind of evidence.

`python -m benchmarks.transfer` makes the shipped ones. Models do not need them once they are trained.
"""

from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import IO, Any

import numpy as np

from morphseg.engines.tagger.evidence import Evidence
from morphseg.engines.tagger.supervised import Examples
from morphseg.engines.tagger.trees import Trees, rows_of
from morphseg.formats import archive
from morphseg.text.strings import Array

FILE = "transfer.zip"
_VERSION = 1  # of the archive; the trees are stored as they were then
_ROWS = 60_000


def learn(lists: Sequence[tuple[Evidence, Examples]]) -> Trees:
    """Learn from annotated words, each set with its evidence from one word list. The sets weigh alike."""
    rows = np.hstack([rows_of(evidence.columns, examples.gaps) for evidence, examples in lists])
    targets = [examples.targets[examples.gaps] for _, examples in lists]
    sizes = list(map(len, targets))
    # Gold standards differ in how finely they cut. Starting each set from its own odds keeps the trees from
    # learning to recognise the language instead of the boundary.
    odds = np.log([each.sum() / (1 - each).sum() for each in targets])
    chosen = np.random.default_rng(0).permutation(sum(sizes))[:_ROWS]
    start, weights = np.repeat(1.5 * (odds - odds.mean()), sizes), np.repeat(1e4 / np.array(sizes), sizes)
    options: dict[str, Any] = {"weights": weights[chosen], "start": start[chosen]}
    return Trees.fit(rows[:, chosen], np.concatenate(targets)[chosen], size=200, seed=0, penalty=20, **options)


def scores(trees: Trees, evidence: Evidence) -> Array:
    """Log odds. ParaMA gets a say of its own: trees from richly inflected languages overcut a poorly inflected one."""
    return trees.scores(evidence.columns) + (evidence.parama_cuts - np.float32(0.3))


def write(file: IO[bytes], trees: Trees, names: Sequence[str]) -> None:
    archive.write(file, {"features": list(names), "trees": trees.state()}, _VERSION)


@cache
def shipped(names: tuple[str, ...]) -> Trees:
    with (files(__package__) / FILE).open("rb") as file:
        state = archive.read(file, FILE)
    archive.require(state.value("features", list) == list(names), f"{FILE} is for other features: make it again")
    return Trees.from_state(state.part("trees"), len(names))
