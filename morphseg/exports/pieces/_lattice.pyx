"""Passes over a lattice. Edge `e` leads from node `starts[e]` to `ends[e]` and spells the piece `pieces[e]`.

The edges are in order of their starts. `firsts` and `lasts` hold each string's first and last node.
"""

import numpy as np

from libc.stdint cimport int32_t


def cheapest(
    const int32_t[::1] starts, const int32_t[::1] ends, const int32_t[::1] pieces, const double[::1] costs,
    double[::1] before, double[::1] after,
):
    """Lower `before` and `after` to each node's least cost from its string's start, and to its end."""
    cdef Py_ssize_t e
    with nogil:
        for e in range(starts.shape[0]):
            before[ends[e]] = min(before[ends[e]], before[starts[e]] + costs[pieces[e]])
        for e in range(starts.shape[0] - 1, -1, -1):
            after[starts[e]] = min(after[starts[e]], after[ends[e]] + costs[pieces[e]])


def expected_uses(
    const int32_t[::1] starts, const int32_t[::1] ends, const int32_t[::1] pieces, const double[::1] odds,
    const int32_t[::1] firsts, const int32_t[::1] lasts, const double[::1] weights,
):
    """Each piece's uses in the weighted strings, if a path's chance is in proportion to the product of its odds."""
    cdef Py_ssize_t e, i, nodes = lasts[lasts.shape[0] - 1] + 1
    cdef double[::1] forward = np.zeros(nodes), backward = np.zeros(nodes), uses = np.zeros(odds.shape[0])
    cdef double onward
    with nogil:
        for i in range(firsts.shape[0]):
            forward[firsts[i]] = 1
        for e in range(starts.shape[0]):
            forward[ends[e]] += forward[starts[e]] * odds[pieces[e]]
        for i in range(lasts.shape[0]):
            backward[lasts[i]] = weights[i] / forward[lasts[i]]
        for e in range(starts.shape[0] - 1, -1, -1):
            onward = odds[pieces[e]] * backward[ends[e]]
            backward[starts[e]] += onward
            uses[pieces[e]] += forward[starts[e]] * onward
    return uses.base
