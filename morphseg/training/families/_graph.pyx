"""The graph whose nodes are words and whose edges are scored pairs.

Word w's edges to earlier words are `offsets[w]` to `offsets[w + 1]`, and `earlier` has each edge's other word.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector


def shared_neighbours(const int64_t[::1] offsets, const int32_t[::1] earlier, const float[::1] scores):
    """Return two measures of each edge's detours, such as `walks`, `walk`, `walked` for `walks` to `walked`.

    A detour is two edges through a third word. The first array sums the products of their two scores. The second has
    the lower score of the detour where that is highest. Both are 0 without a detour.
    """
    cdef float[::1] total = np.zeros(earlier.shape[0], np.float32), best = total.copy()
    cdef vector[int64_t] edge_to = vector[int64_t](offsets.shape[0], -1)
    cdef Py_ssize_t word, first, second, third
    with nogil:
        for word in range(offsets.shape[0] - 1):
            for first in range(offsets[word], offsets[word + 1]):
                edge_to[earlier[first]] = first
            for first in range(offsets[word], offsets[word + 1]):
                for second in range(offsets[earlier[first]], offsets[earlier[first] + 1]):
                    third = edge_to[earlier[second]]
                    if third >= offsets[word]:  # or else it is left over from an earlier word
                        go_around(&total[first], &best[first], scores[second], scores[third])
                        go_around(&total[second], &best[second], scores[first], scores[third])
                        go_around(&total[third], &best[third], scores[first], scores[second])
    return np.asarray(total), np.asarray(best)


cdef inline void go_around(float* total, float* best, float there, float back) noexcept nogil:
    total[0] += there * back
    best[0] = max(best[0], min(there, back))


def join_families(
    const int64_t[::1] offsets,
    const int32_t[::1] earlier,
    const float[::1] chances,
    const int32_t[::1] given,
    float threshold,
    float absent_weight,
    float expected,
):
    """Each word in turn joins the family with its best average chance above `threshold`, or starts one.

    The first words have their families in `given`. A word is expected to have an edge to `expected` members, or
    to all of a smaller family, and a missing edge counts as `absent_weight` edges of chance 0.
    Returns each word's family, which is the number of its first word, and its best edge into it or -1.
    """
    cdef Py_ssize_t count = offsets.shape[0] - 1, word, edge, family
    cdef int32_t[::1] families = np.arange(count, dtype=np.int32)
    cdef int64_t[::1] links = np.full(count, -1, np.int64)
    cdef vector[float] sizes = vector[float](count), sums = vector[float](count), edges = vector[float](count)
    cdef float best, average, absent
    with nogil:
        for word in range(given.shape[0]):
            families[word] = given[word]
            sizes[given[word]] += 1
        for word in range(given.shape[0], count):
            for edge in range(offsets[word], offsets[word + 1]):
                sums[families[earlier[edge]]] += chances[edge]
                edges[families[earlier[edge]]] += 1
            best = threshold
            for edge in range(offsets[word], offsets[word + 1]):
                family = families[earlier[edge]]
                if edges[family]:
                    absent = max(min(sizes[family], expected) - edges[family], 0)
                    average = sums[family] / (edges[family] + absent_weight * absent)
                    if average > best:
                        best, families[word] = average, family
                    sums[family] = edges[family] = 0
            sizes[families[word]] += 1
            for edge in range(offsets[word], offsets[word + 1]):
                if families[earlier[edge]] == families[word]:
                    if links[word] < 0 or chances[edge] > chances[links[word]]:
                        links[word] = edge
    return np.asarray(families), np.asarray(links)
