"""A logistic model of the substrings around a gap, hashed into a table of weights.

Substrings share weights by design, so a collision is only noise that training allows for.
Saved models depend on the windows and the hashing here: changing either needs a new format version.
"""

import numpy as np

from libc.math cimport exp, sqrtf
from libc.stdint cimport int8_t, int64_t, uint32_t, uint64_t

from morphseg.text._strings cimport MAX_LENGTH, check_lengths, extend, hash_edges, scatter
from morphseg.text._table cimport prefetch


cdef enum:
    REACH = 7  # the most letters that a substring takes from one side of the gap

cdef struct Cell:
    float weight, squares

ctypedef fused Weight:
    int8_t
    float
    Cell

cdef struct Word:
    uint32_t padded[MAX_LENGTH + 2 * REACH]
    uint64_t heads[MAX_LENGTH]
    uint64_t tails[MAX_LENGTH]


cdef void prepare(Word* word, const uint32_t* codes, int size) noexcept nogil:
    """Fill `word` with the letters, padded with zeros, and the hashes of each gap's head and tail."""
    cdef int i
    for i in range(size + 2 * REACH):
        word.padded[i] = codes[i - REACH] + 1 if REACH <= i < REACH + size else 0
    hash_edges(codes, size, word.heads, word.tails)


cdef inline uint64_t* hash_across(const uint32_t* at, int start, int end, uint64_t* keys) noexcept nogil:
    """Write the hashes of the substrings from `start` that end after the gap, and return the next free key.

    Offsets count from the gap, `at`: in `walk|ing`, a `start` of -1 and an `end` of 2 give `ki` and `kin`.
    """
    cdef uint64_t key = 0
    cdef int i
    for i in range(start, end):
        key = extend(key, at[i])
        if i >= 0:
            keys[0] = key
            keys += 1
    return keys


cdef inline void find_keys(const Word* word, int gap, uint64_t* keys) noexcept nogil:
    """Fill `keys` with a gap's features: a bias, its head and tail (`walk`, `ed`), and the substrings near it."""
    cdef const uint32_t* at = &word.padded[REACH + gap]
    cdef uint64_t key = 0
    cdef int i
    keys[0], keys[1], keys[2] = 0, word.heads[gap], word.tails[gap]
    for i in range(1, 7):  # up to 6 letters before
        keys[2 + i] = key = extend(key, at[-i])
    keys = hash_across(at, -3, 3, keys + 9)
    keys = hash_across(at, -2, 4, keys)
    keys = hash_across(at, -1, 4, keys)
    keys = hash_across(at, 0, 7, keys)
    keys = hash_across(at, 1, 4, keys)
    keys[0] = word.padded[REACH + gap - 2]


cdef inline void fetch(
    const uint32_t* codes, int size, const Weight* weights, uint64_t count, Slots* slots
) noexcept nogil:
    """Fill `slots` with where each gap's features stand among `count` weights, and prefetch those weights."""
    cdef Word word
    cdef uint64_t keys[FEATURES]
    cdef uint64_t slot
    cdef int gap, i
    prepare(&word, codes, size)
    for gap in range(1, size):
        find_keys(&word, gap, keys)
        for i in range(FEATURES):
            slot = (scatter(extend(keys[i], i) * 0xD6E8FEB86659FD93ULL) >> 32) * count >> 32
            slots[gap][i] = slot
            prefetch(&weights[slot])


cdef void fetch_steps(
    const uint32_t* codes, int size, const int8_t* steps, uint64_t count, Slots* slots
) noexcept nogil:
    fetch(codes, size, steps, count, slots)


def learn(
    const uint32_t[::1] codes,
    const int64_t[::1] offsets,
    const int64_t[::1] order,
    const float[::1] targets,
    float[:, ::1] table,
    float rate,
):
    """Update `table` by a step of AdaGrad at each gap of the words in `order`.

    `targets` has the chance of a boundary before each letter.
    A row of `table` is a weight and its squared gradients so far, side by side so that one read fetches both.
    """
    cdef Slots slots[MAX_LENGTH]
    cdef Cell* cells = <Cell*>&table[0, 0]
    cdef Cell* cell
    cdef Py_ssize_t w, at, gap, size, i
    cdef float total, error
    check_lengths(offsets)
    with nogil:
        for w in range(order.shape[0]):
            at, size = offsets[order[w]], offsets[order[w] + 1] - offsets[order[w]]
            fetch(&codes[at], size, cells, table.shape[0], slots)
            for gap in range(1, size):
                total = 0
                for i in range(FEATURES):
                    total += cells[slots[gap][i]].weight
                error = targets[at + gap] - 1 / (1 + exp(-total))
                for i in range(FEATURES):
                    cell = &cells[slots[gap][i]]
                    cell.squares += error * error
                    cell.weight += rate * error / sqrtf(cell.squares + <float>0.5)


def score(const uint32_t[::1] codes, const int64_t[::1] offsets, const float[::1] weights):
    """Return the log odds of a boundary before each letter, with 0 at a word's first."""
    cdef float[::1] scores = np.zeros(codes.shape[0], np.float32)
    cdef Slots slots[MAX_LENGTH]
    cdef Py_ssize_t w, at, gap, size, i
    cdef float total
    check_lengths(offsets)
    with nogil:
        for w in range(offsets.shape[0] - 1):
            at, size = offsets[w], offsets[w + 1] - offsets[w]
            fetch(&codes[at], size, &weights[0], weights.shape[0], slots)
            for gap in range(1, size):
                total = 0
                for i in range(FEATURES):
                    total += weights[slots[gap][i]]
                scores[at + gap] = total
    return scores.base
