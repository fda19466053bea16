"""How well each morph suits each role, learned from a vocabulary's evidence and from annotations."""

import json
from functools import cache
from importlib.resources import files
from itertools import groupby
from typing import Any, NamedTuple, Self

import numpy as np

from morphseg.annotations import CATEGORY_TAGS, Annotations
from morphseg.files.archive import State, require
from morphseg.roles import _roles
from morphseg.roles import chain as role_chain
from morphseg.roles.chain import (
    ALLOWED,
    AS_PREFIX,
    AS_SUFFIX,
    LONG,
    MORE_OF_STEM,
    STATES,
    ChainWeights,
    Examples,
    states_of,
)
from morphseg.roles.evidence import SHORT, RoleEvidence, rows_of
from morphseg.text.strings import Array, Strings
from morphseg.text.words import HYPHEN

WEIGHTS_FILE = "weights.json"
_UNITS = 16  # to a nat. Whole numbers give the same roles on every processor
_HIGHEST = 1000  # units
_FORBIDDEN = -1_000_000  # below any allowed path, and far from overflow
_LONGEST_RARE_AFFIX = 4  # letters; a longer morph that few words have is a stem
_RARE_AFFIX_COST = 5.0  # nats
# The weights know that some cuts are wrong, but the commonest endings must not join a stem: `Kind+er`, `talo+i+ssa`.
_COMMON_USES = 10  # in a thousand words
_JOINING_COST = 2.0  # nats
_TEACHING_PENALTY = 0.05
# Annotations have no wrong cuts, so they would teach that no stem is ever in pieces. With the scores
# this much sharper, a word whose roles are right already teaches next to nothing.
_SHARPNESS = 4.0


@cache
def shipped_weights(names: tuple[str, ...]) -> ChainWeights:
    """Those that `python -m benchmarks.role_weights` learned from several languages."""
    stored = json.loads(files(__package__).joinpath(WEIGHTS_FILE).read_text("utf-8"))
    require(tuple(stored["features"]) == names, f"{WEIGHTS_FILE} is for other features: make it again")
    return ChainWeights(np.array(list(stored["features"].values())), np.array(list(stored["steps"].values())))


def _in_units(nats: Array) -> Array:
    return np.clip(np.rint(nats * _UNITS), -_HIGHEST, _HIGHEST).astype(np.int16, order="C")


def _annotated_parts(annotations: Annotations) -> list[tuple[tuple[str, ...], list[int]]]:
    """The morphs and states between the hyphens of each word's first analysis with categories."""
    parts = []
    for analyses in annotations.values():
        labelled = next((zip(each.morphs, each.categories) for each in analyses if each.categories), ())
        for _, pairs in groupby(labelled, lambda pair: pair[0] == HYPHEN):
            morphs, categories = zip(*pairs)
            states = states_of([CATEGORY_TAGS[category] for category in categories])
            if states and len(states) > 1:
                parts.append((morphs, states))
    return parts


class RoleScores(NamedTuple):
    morphs: Strings
    scores: Array  # [row, state], with the rows of `rows_of`
    steps: Array  # [from, to]

    @classmethod
    def of(cls, evidence: RoleEvidence, weights: ChainWeights) -> Self:
        scores = np.einsum("mf,fs->ms", evidence.features, weights.features)
        scores[-LONG + _LONGEST_RARE_AFFIX :, [AS_PREFIX, AS_SUFFIX]] -= _RARE_AFFIX_COST
        uses = np.expm1(evidence.features[:-LONG, evidence.names.index("uses a thousand words")])
        scores[np.flatnonzero((uses >= _COMMON_USES) & (evidence.morphs.lengths <= SHORT)), MORE_OF_STEM] -= (
            _JOINING_COST
        )
        return cls(evidence.morphs, _in_units(scores), _in_units(weights.steps))

    @classmethod
    def none(cls) -> Self:
        return cls(Strings.of([]), np.zeros((LONG, STATES), np.int16), np.zeros(ALLOWED.shape, np.int16))

    def taught(self, annotations: Annotations) -> Self:
        """With the scores of the annotations' morphs corrected, as far as their categories call for it."""
        parts = _annotated_parts(annotations)
        if not parts:
            return self
        from scipy import sparse

        tokens = Strings.of([morph for morphs, _ in parts for morph in morphs])
        shown, ids = tokens.distinct()
        sizes = np.array([len(morphs) for morphs, _ in parts])
        features = sparse.identity(len(shown), format="csr")[ids]
        known = self.scores[rows_of(self.morphs, tokens)] / _UNITS
        states = np.concatenate([states for _, states in parts])
        examples = Examples(features, _SHARPNESS * known, states, sizes, np.ones(len(parts)))
        weights = role_chain.fit(examples, _SHARPNESS * self.steps / _UNITS, _TEACHING_PENALTY, fixed_steps=True)

        morphs, _ = self.morphs.join(shown).distinct()
        scores = np.vstack([self.scores[rows_of(self.morphs, morphs)], self.scores[-LONG:]]) / _UNITS
        scores[morphs.find(shown)] += weights.features / _SHARPNESS
        return type(self)(morphs, _in_units(scores), self.steps)

    def labeller(self) -> _roles.Labeller:
        steps = np.where(ALLOWED, self.steps.astype(np.int32), np.int32(_FORBIDDEN))
        return _roles.ChainLabeller(self.morphs.table, self.scores, steps)

    def state(self) -> dict[str, Any]:
        return {"method": "chain", "morphs": self.morphs, "scores": self.scores, "steps": self.steps}

    @classmethod
    def from_state(cls, state: State) -> Self:
        require(state.value("method", str) == "chain", "its roles are from a newer morphseg")
        morphs = state.strings("morphs")
        require(len(morphs.table) == len(morphs), "a morph has two rows of role scores")
        scores = state.array("scores", np.int16, len(morphs) + LONG, STATES, low=-_HIGHEST, high=_HIGHEST)
        return cls(morphs, scores, state.array("steps", np.int16, *ALLOWED.shape, low=-_HIGHEST, high=_HIGHEST))
