"""Fits the weights of the chain of roles, a linear-chain conditional random field."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from morphseg.analysis import PREFIX, STEM
from morphseg.roles.chain import ALLOWED, AS_PREFIX, AS_SUFFIX, EDGE, FIRST_OF_STEM, MORE_OF_STEM, STATES, WHOLE_STEM
from morphseg.text.strings import Array, offsets_of

_MOST_ROUNDS = 300


class ChainWeights(NamedTuple):
    """What each feature of a morph says for each state, and each state for the next."""

    features: Array  # [feature, state]
    steps: Array  # [from, to], with EDGE for the word's start and end


class Examples(NamedTuple):
    """Words with their right states. All but `sizes` and `importance` have a row for each morph, word after word."""

    features: Any  # an array or a sparse matrix
    scores: Array  # [morph, state]: what is known already, to which the features add
    states: Array
    sizes: Array  # each word's number of morphs
    importance: Array


def states_of(roles: Sequence[int]) -> list[int] | None:
    """Return the states of morphs with these roles: `tea|pot|s` has first of stem, more of stem and suffix.

    Return None if no word can have the roles, as with a prefix at its end.
    """
    states = []
    for before, role, after in zip([0, *roles], roles, [*roles[1:], 0]):
        if role != STEM:
            states.append(AS_PREFIX if role == PREFIX else AS_SUFFIX)
        else:
            states.append(MORE_OF_STEM if before == STEM else FIRST_OF_STEM if after == STEM else WHOLE_STEM)
    return states if all(ALLOWED[step] for step in pairwise([EDGE, *states, EDGE])) else None


def _forward_backward(scores: Array, steps: Array, importance: Array) -> tuple[float, Array, Array]:
    """Return the log of the total over all paths, and how often each state and each step is expected.

    The words all have the same number of morphs, and `scores` is `[place, word, state]`.
    """
    peaks = scores.max(axis=2, keepdims=True)
    odds, step_odds = np.exp(scores - peaks), np.exp(steps) * ALLOWED
    inner = step_odds[:EDGE, :EDGE]
    forward, backward, scales = np.empty_like(odds), np.empty_like(odds), np.empty_like(peaks)
    for place in range(len(odds)):
        reached = odds[place] * (forward[place - 1] @ inner if place else step_odds[EDGE, :EDGE])
        scales[place] = reached.sum(axis=1, keepdims=True)
        forward[place] = reached / scales[place]
    endings = forward[-1] @ step_odds[:EDGE, EDGE]
    backward[-1] = np.outer(importance / endings, step_odds[:EDGE, EDGE])
    expected_steps = np.zeros_like(steps)
    for place in range(len(odds) - 1, 0, -1):
        onward = backward[place] * odds[place] / scales[place]
        backward[place - 1] = onward @ inner.T
        expected_steps[:EDGE, :EDGE] += inner * np.einsum("wa,wb->ab", forward[place - 1], onward)
    expected = forward * backward
    expected_steps[EDGE, :EDGE], expected_steps[:EDGE, EDGE] = expected[0].sum(axis=0), expected[-1].sum(axis=0)
    log_totals = (np.log(scales) + peaks).sum(axis=(0, 2)) + np.log(endings)
    return float((importance * log_totals).sum()), expected, expected_steps


def fit(examples: Examples, steps: Array, penalty: float, *, fixed_steps: bool = False) -> ChainWeights:
    """Return the likeliest weights, with an L2 penalty that holds the features' to 0 and the steps' to `steps`.

    With `fixed_steps` the steps stay as they are given.
    """
    from scipy.optimize import minimize

    offsets, states = offsets_of(examples.sizes), examples.states
    by_size = {size: np.flatnonzero(examples.sizes == size) for size in np.unique(examples.sizes).tolist()}
    morph_importance = np.repeat(examples.importance, examples.sizes)
    seen = np.eye(STATES)[states] * morph_importance[:, None]
    before = np.roll(states, 1)
    before[offsets[:-1]] = EDGE
    seen_steps = np.zeros_like(steps)
    np.add.at(seen_steps, (before, states), morph_importance)
    np.add.at(seen_steps, (states[offsets[1:] - 1], EDGE), examples.importance)

    def unpacked(values: Array) -> ChainWeights:
        return ChainWeights(values[steps.size :].reshape(-1, STATES), steps + values[: steps.size].reshape(steps.shape))

    def loss_and_slope(values: Array) -> tuple[float, Array]:
        weights = unpacked(values)
        scores = examples.scores + examples.features @ weights.features
        loss = penalty * (values**2).sum() / 2 - (seen * scores).sum() - (seen_steps * weights.steps).sum()
        excess, excess_steps = -seen, -seen_steps
        for size, words in by_size.items():
            rows = offsets[words] + np.arange(size)[:, None]
            total, expected, expected_steps = _forward_backward(scores[rows], weights.steps, examples.importance[words])
            loss += total
            excess[rows] += expected
            excess_steps += expected_steps
        if fixed_steps:
            excess_steps[:] = 0
        return loss, np.append(excess_steps, examples.features.T @ excess) + penalty * values

    start = np.zeros(steps.size + examples.features.shape[1] * STATES)
    return unpacked(minimize(loss_and_slope, start, jac=True, method="L-BFGS-B", options={"maxiter": _MOST_ROUNDS}).x)
