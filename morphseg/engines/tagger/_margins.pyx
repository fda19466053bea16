"""How sure a lexicon of morphs is of each boundary."""

import numpy as np

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from morphseg.text._strings cimport MAX_LENGTH, check_lengths, extend
from morphseg.text._table cimport StringTable, find

cdef float FAR = 1e4
cdef float UNKNOWN = 20  # a letter that is no morph

cdef struct Edge:
    int start, end
    float cost


def margins(
    const uint32_t[::1] codes,
    const int64_t[::1] offsets,
    StringTable prefixes not None,
    const double[::1] costs,
    bint whole,
):
    """Three rows, with a column for each letter: what a boundary before it saves over the best path
    without one, and the costs of the morphs before and after that boundary on its best path.

    Unless `whole`, a word may not be its own morph, which shows the parts of words that the lexicon keeps whole.
    """
    check_lengths(offsets)
    cdef float[:, ::1] found = np.zeros((3, codes.shape[0]), np.float32)
    cdef float forward[MAX_LENGTH + 1]
    cdef float backward[MAX_LENGTH + 1]
    cdef float across[MAX_LENGTH + 1]
    cdef vector[Edge] edges
    cdef Edge edge
    cdef Py_ssize_t w, at, i
    cdef int size, start, end
    cdef int64_t id
    cdef uint64_t key
    cdef float cost
    with nogil:
        for w in range(offsets.shape[0] - 1):
            at, size = offsets[w], offsets[w + 1] - offsets[w]
            edges.clear()
            for start in range(size):
                edges.push_back(Edge(start, start + 1, UNKNOWN))
                key = 0
                for end in range(start + 1, size + 1):
                    key = extend(key, codes[at + end - 1])
                    id = find(&prefixes.table, key, &codes[at + start], end - start)
                    if id < 0:
                        break
                    if id < costs.shape[0] and (whole or end - start < size):
                        edges.push_back(Edge(start, end, costs[id]))
            for i in range(size + 1):
                forward[i] = backward[i] = across[i] = FAR
            forward[0] = backward[size] = 0
            for edge in edges:
                if forward[edge.start] + edge.cost < forward[edge.end]:
                    forward[edge.end] = forward[edge.start] + edge.cost
                    if edge.end < size:
                        found[1, at + edge.end] = edge.cost
            for i in range(<Py_ssize_t>edges.size() - 1, -1, -1):
                edge = edges[i]
                cost = edge.cost + backward[edge.end]
                if cost < backward[edge.start]:
                    backward[edge.start] = cost
                    found[2, at + edge.start] = edge.cost
                cost += forward[edge.start]
                for start in range(edge.start + 1, edge.end):
                    across[start] = min(across[start], cost)
            for i in range(1, size):
                found[0, at + i] = min(max(across[i] - forward[i] - backward[i], -16), 16)
    return found.base
