"""A logistic model of the substrings around a gap, hashed into a table of weights.

Substrings share weights by design, so a collision is only noise that training allows for.
Saved models depend on the windows and the hashing here: changing either needs a new format version.
"""

import numpy as np

from libc.math cimport exp, sqrt
from libc.stdint cimport int64_t, uint32_t, uint64_t

from morphseg.text._strings cimport MAX_LENGTH, check_lengths, extend, hash_edges, scatter


cdef enum:
    REACH = 7
    FEATURES = 31

cdef struct Word:
    uint32_t padded[MAX_LENGTH + 2 * REACH]
    uint64_t heads[MAX_LENGTH]
    uint64_t tails[MAX_LENGTH]


cdef void prepare(Word* word, const uint32_t* codes, int size) noexcept nogil:
    cdef int i
    for i in range(size + 2 * REACH):
        word.padded[i] = codes[i - REACH] + 1 if REACH <= i < REACH + size else 0
    hash_edges(codes, size, word.heads, word.tails)


cdef inline void find_slots(Word* word, int gap, uint64_t size, uint32_t* slots) noexcept nogil:
    cdef uint64_t keys[FEATURES]
    cdef const uint32_t* at = &word.padded[REACH + gap]
    cdef uint64_t key
    cdef int n = 3, start, i
    keys[0], keys[1], keys[2] = 0, word.heads[gap], word.tails[gap]
    key = 0
    for i in range(1, 7):  # up to 6 letters before
        keys[n] = key = extend(key, at[-i])
        n += 1
    for start in range(-3, 2):  # from up to 3 letters before, or from 1 after, to some letters after
        key = 0
        for i in range(start, 7 if start == 0 else 4 if start != -3 else 3):
            key = extend(key, at[i])
            if i >= 0:
                keys[n] = key
                n += 1
    keys[n] = word.padded[REACH + gap - 2]
    for i in range(FEATURES):
        slots[i] = (scatter(extend(keys[i], i) * 0xD6E8FEB86659FD93ULL) >> 32) * size >> 32


cdef inline float score_gap(Word* word, int gap, const float* weights, uint64_t size, uint32_t* slots) noexcept nogil:
    """The sum of the gap's weights, whose places are left in `slots`."""
    cdef float total = 0
    cdef int i
    find_slots(word, gap, size, slots)
    for i in range(FEATURES):
        total += weights[slots[i]]
    return total


def learn(
    const uint32_t[::1] codes,
    const int64_t[::1] offsets,
    const int64_t[::1] order,
    const float[::1] targets,
    float[::1] weights,
    float[::1] sums,
    float rate,
):
    """A step of AdaGrad at each gap of the words in `order`. `sums` holds the squared gradients so far."""
    cdef Word word
    cdef uint32_t slots[FEATURES]
    cdef Py_ssize_t w, at, gap, size, i
    cdef float total, error
    check_lengths(offsets)
    with nogil:
        for w in range(order.shape[0]):
            at, size = offsets[order[w]], offsets[order[w] + 1] - offsets[order[w]]
            prepare(&word, &codes[at], size)
            for gap in range(1, size):
                total = score_gap(&word, gap, &weights[0], weights.shape[0], slots)
                error = targets[at + gap] - 1 / (1 + exp(-total))
                for i in range(FEATURES):
                    sums[slots[i]] += error * error
                    weights[slots[i]] += rate * error / sqrt(sums[slots[i]] + 0.5)


def score(const uint32_t[::1] codes, const int64_t[::1] offsets, const float[::1] weights):
    cdef float[::1] scores = np.zeros(codes.shape[0], np.float32)
    cdef Word word
    cdef uint32_t slots[FEATURES]
    cdef Py_ssize_t w, at, gap, size
    check_lengths(offsets)
    with nogil:
        for w in range(offsets.shape[0] - 1):
            at, size = offsets[w], offsets[w + 1] - offsets[w]
            prepare(&word, &codes[at], size)
            for gap in range(1, size):
                scores[at + gap] = score_gap(&word, gap, &weights[0], weights.shape[0], slots)
    return scores.base
