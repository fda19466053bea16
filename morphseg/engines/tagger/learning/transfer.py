"""Transfer: what other languages taught about how far to trust each kind of evidence, and how finely to cut.

`python -m weights.transfer` makes the shipped weights. Models do not need them once they are trained.
"""

from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import IO, NamedTuple

import numpy as np

from morphseg.engines.tagger.learning.agreement import with_like_spellings, with_longer_forms
from morphseg.engines.tagger.learning.boosting import fit_trees, tree_scores
from morphseg.engines.tagger.learning.evidence import Evidence
from morphseg.engines.tagger.learning.gaps import Gaps
from morphseg.engines.tagger.trees import Trees
from morphseg.files import archive
from morphseg.logistic import sigmoid
from morphseg.text.strings import Array

FILE = "transfer.zip"
TRAITS = ("bound endings", "backing for doubtful cuts", "words a stem")
_DOUBTFUL = 0.25, 0.6  # the chances between which a cut is in doubt
_TREES, _RATE, _PENALTY = 500, 0.06, 100.0
_OWN_ODDS = 1.25
_RIDGE = 3.0
_MAX_SHIFT = 1.0  # in log odds: an odd list may have traits far from any language's
_MAX_WEIGHT = 100


class TrainingRows(NamedTuple):
    """Annotated gaps, with the evidence that one word list gives for them."""

    rows: Array
    targets: Array
    weight: float  # of each gap


class TransferModel(NamedTuple):
    """Trees that score gaps in any language, and a linear model of how finely a language is cut."""

    names: tuple[str, ...]
    trees: Trees
    fineness: Array  # the weights of the `TRAITS`, and a constant

    def scores(self, evidence: Evidence) -> Array:
        """Return the trees' log odds of a boundary before each letter."""
        archive.require(evidence.names == self.names, f"{FILE} is for other features: make it again")
        return tree_scores(self.trees, evidence.columns)

    def shift(self, traits: Array) -> float:
        """Return what to add to the log odds in a language with these traits. More gives more cuts."""
        return float(np.clip(np.sum(self.fineness * np.append(traits, 1)), -_MAX_SHIFT, _MAX_SHIFT))

    def write(self, file: IO[bytes]) -> None:
        archive.write(file, {"features": list(self.names), "trees": self.trees.state(), "fineness": self.fineness})

    @classmethod
    def read(cls, file: IO[bytes]) -> "TransferModel":
        state = archive.read(file, FILE)
        names = tuple(state.value("features", list))
        fineness = state.array("fineness", np.float64, len(TRAITS) + 1, low=-_MAX_WEIGHT, high=_MAX_WEIGHT)
        return cls(names, Trees.from_state(state.part("trees"), len(names)), fineness)


@cache
def shipped() -> TransferModel:
    """Return the weights that come with the package."""
    with (files(__package__) / FILE).open("rb") as file:
        return TransferModel.read(file)


def self_trained(evidence: Evidence, scores: Array, seed: int) -> Array:
    """Return the scores after words with like spellings, and a word's longer forms, have corrected each other."""
    return with_longer_forms(evidence, with_like_spellings(evidence.words, scores, seed))


def _mean(values: Array, weights: Array, usual: float) -> float:
    """Return a weighted mean, which in a tiny list stays near the usual value."""
    return float((np.sum(values * weights, dtype=float) + usual) / (np.sum(weights, dtype=float) + 1))


def traits(evidence: Evidence, scores: Array) -> Array:
    """Return the `TRAITS` of a language, which tell how finely it is cut.

    Where one-letter endings follow stems that are no words, morphs are short and the evidence for each is weak.
    Where the slot model backs the doubtful cuts, they are mostly right. The more words share a stem, the more
    evidence there is for each true cut.
    """
    gaps, chances = Gaps(evidence.words), sigmoid(scores)
    bound = chances * (evidence.feature("head is word") == 0)
    bound_endings = _mean(bound, gaps.inner & (gaps.after == 1), 0.25) / _mean(chances, gaps.inner, 0.25)
    doubtful = gaps.inner & (chances > _DOUBTFUL[0]) & (chances < _DOUBTFUL[1])
    backing = _mean(sigmoid(2 * evidence.feature("coarse")), doubtful, 0.3)
    stem_ends = gaps.inner * sigmoid(2 * evidence.feature("coarse stem end"))
    return np.array([np.log(bound_endings), backing, _mean(evidence.feature("head words"), stem_ends, 1.0)])


def learn_trees(lists: Sequence[TrainingRows]) -> Trees:
    """Return trees fitted to the annotated gaps of many languages' word lists."""
    sizes = [len(each.targets) for each in lists]
    # Gold standards differ in how finely they cut. Starting each from its own odds keeps the trees from
    # learning to recognise the language instead of the boundary.
    odds = np.log([each.targets.sum() / (1 - each.targets).sum() for each in lists])
    return fit_trees(
        np.hstack([each.rows for each in lists]),
        np.concatenate([each.targets for each in lists]),
        weights=np.repeat([each.weight for each in lists], sizes),
        start=np.repeat(_OWN_ODDS * (odds - odds.mean()), sizes),
        size=_TREES,
        rate=_RATE,
        penalty=_PENALTY,
        seed=0,
    )


def learn_fineness(traits: Array, shifts: Array) -> Array:
    """Return a weight for each trait and a constant, by ridge regression of each list's best shift on its traits."""
    centred = traits - traits.mean(axis=0)
    slopes = np.linalg.solve(centred.T @ centred + _RIDGE * np.diag(traits.var(axis=0)), centred.T @ shifts)
    return np.append(slopes, shifts.mean() - traits.mean(axis=0) @ slopes)
