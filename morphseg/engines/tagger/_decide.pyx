"""From the chances of a word's boundaries to its cuts."""

import numpy as np

from libc.stdint cimport int64_t, uint8_t
from libcpp.algorithm cimport sort

from morphseg.text._strings cimport MAX_LENGTH, check_lengths


def decide(const int64_t[::1] offsets, const uint8_t[::1] percents, double recall_weight):
    """Cut at the k likeliest gaps, for the k with the most expected precision plus weighted recall.

    Unlike a fixed threshold, this asks less of a word's first cut than of one beside sure ones.
    """
    check_lengths(offsets)
    cdef uint8_t[::1] cuts = np.zeros(percents.shape[0], np.uint8)
    cdef int order[MAX_LENGTH]  # the doubt in the high bits and the gap in the low ones
    cdef Py_ssize_t w, at, size, gap, n, k, chosen
    cdef double total, chance, right, recall, best
    with nogil:
        for w in range(offsets.shape[0] - 1):
            at, size = offsets[w], offsets[w + 1] - offsets[w]
            n, total = 0, 0
            for gap in range(1, size):
                if percents[at + gap]:
                    order[n] = (255 - percents[at + gap]) << 8 | gap
                    total += percents[at + gap] / 100.0
                    n += 1
            sort(&order[0], &order[0] + n)
            right, recall, best, chosen = 0, 0, 1, 0  # with no cut, precision is 1
            for k in range(n):
                chance = percents[at + (order[k] & 255)] / 100.0
                right += chance
                recall += chance / (1 + 0.9 * (total - chance))  # about E[1 / (1 + the other boundaries)]
                if right / (k + 1) + recall_weight * recall > best:
                    best, chosen = right / (k + 1) + recall_weight * recall, k + 1
            for k in range(chosen):
                cuts[at + (order[k] & 255)] = 1
            if size:
                cuts[at] = 1
    return cuts.base
