"""The cheapest way to spell a word with a lexicon of morphs (thesis 3.2.5)."""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from morphseg.text._strings cimport MAX_LENGTH, check_lengths, extend
from morphseg.text._table cimport StringTable, find


def viterbi(
    const uint32_t[::1] codes,
    const int64_t[::1] offsets,
    StringTable prefixes not None,
    const double[::1] costs,
    double unknown,
):
    """1 at each letter where a morph starts. A letter that no morph covers is a morph of cost `unknown`."""
    check_lengths(offsets)
    cdef uint8_t[::1] cuts = np.zeros(codes.shape[0], np.uint8)
    cdef double best[MAX_LENGTH + 1]
    cdef int back[MAX_LENGTH + 1]  # the start of the last morph
    cdef Py_ssize_t w, at
    cdef int size, start, end
    cdef int64_t id
    cdef uint64_t key
    with nogil:
        for w in range(offsets.shape[0] - 1):
            at, size = offsets[w], offsets[w + 1] - offsets[w]
            best[0] = 0
            for end in range(1, size + 1):
                best[end], back[end] = INFINITY, end - 1
            for start in range(size):
                key = 0
                for end in range(start + 1, size + 1):
                    key = extend(key, codes[at + end - 1])
                    id = find(&prefixes.table, key, &codes[at + start], end - start)
                    if id < 0:
                        break
                    if id < costs.shape[0] and best[start] + costs[id] < best[end]:
                        best[end], back[end] = best[start] + costs[id], start
                if best[start] + unknown < best[start + 1]:
                    best[start + 1], back[start + 1] = best[start] + unknown, start
            end = size
            while end > 0:
                end = back[end]
                cuts[at + end] = 1
    return cuts.base
