"""FlatCat's hidden Markov model: categories from usage, and Viterbi search."""

import numpy as np

from libc.math cimport INFINITY, exp
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from morphseg.text._strings cimport MAX_LENGTH, check_lengths, extend
from morphseg.text._table cimport StringTable, find


cdef inline double sigmoid(double value, double threshold, double slope) noexcept nogil:
    """Equation 4.4, kept above 0 so that every category keeps a finite cost."""
    return 1 / (1 + exp(min(-slope * (value - threshold), 200.0)))


cdef void categorize(Sigmoids* sigmoids, int size, double left, double right, double* chances) noexcept nogil:
    """P(category | morph), from its length and its left and right perplexity."""
    cdef double prefix = sigmoid(right, sigmoids.prefix_threshold, sigmoids.prefix_slope)
    cdef double suffix = sigmoid(left, sigmoids.suffix_threshold, sigmoids.suffix_slope)
    cdef double stem = sigmoid(size, sigmoids.length_threshold, sigmoids.length_slope)
    chances[ZZZ] = min(max((1 - prefix) * (1 - suffix) * (1 - stem), 0.001), 1 - 1e-12)
    cdef double share = (1 - chances[ZZZ]) / (prefix * prefix + suffix * suffix + stem * stem)
    chances[PRE], chances[STM], chances[SUF] = prefix * prefix * share, stem * stem * share, suffix * suffix * share


cdef double best_path(vector[Edge]& edges, int size, const double* transitions, uint8_t* tags) noexcept nogil:
    """Write the tags of the cheapest path (equation 4.2), and return its cost. Edges come by rising start."""
    cdef double best[MAX_LENGTH + 1][4]
    cdef uint8_t back[MAX_LENGTH + 1][4]
    cdef uint8_t before[MAX_LENGTH + 1][4]  # the category to come from, into a morph that starts here
    cdef double[4] entry = [0, 0, 0, 0]
    cdef int at, category, previous, start = -1
    cdef size_t i
    cdef double cost, least = INFINITY
    for at in range(size + 1):
        for category in range(4):
            best[at][category] = INFINITY
    for i in range(edges.size()):
        if edges[i].start != start:
            start = edges[i].start
            for category in range(4):
                entry[category] = transitions[BOUNDARY * 5 + category] if start == 0 else INFINITY
                before[start][category] = 0
                for previous in range(4):
                    cost = best[start][previous] + transitions[previous * 5 + category]
                    if cost < entry[category]:
                        entry[category], before[start][category] = cost, previous
        at = edges[i].end
        for category in range(4):
            cost = entry[category] + edges[i].costs[category]
            if cost < best[at][category]:
                best[at][category], back[at][category] = cost, start
    for previous in range(4):
        cost = best[size][previous] + transitions[previous * 5 + BOUNDARY]
        if cost < least:
            least, category = cost, previous
    memset(tags, 0, size)
    at = size
    while at > 0 and least < INFINITY:
        at = back[at][category]
        tags[at] = category + 1
        category = before[at][category]
    return least


def category_chances(Sigmoids sigmoids, const int64_t[::1] sizes, const double[::1] left, const double[::1] right):
    cdef double[:, ::1] chances = np.empty((sizes.shape[0], 4))
    cdef Py_ssize_t i
    with nogil:
        for i in range(sizes.shape[0]):
            categorize(&sigmoids, sizes[i], left[i], right[i], &chances[i, 0])
    return chances.base


def retag(
    const int64_t[::1] offsets,
    const uint8_t[::1] cuts,
    const double[:, ::1] emissions,
    const double[:, ::1] transitions,
):
    """The best tags for given cuts, and each word's cost. `emissions` has a row for each morph token."""
    check_lengths(offsets)
    cdef uint8_t[::1] tags = np.zeros(cuts.shape[0], np.uint8)
    cdef double[::1] costs = np.zeros(offsets.shape[0] - 1)
    cdef vector[Edge] edges
    cdef Edge edge
    cdef Py_ssize_t w, at, token = 0
    cdef int size, end, category
    with nogil:
        for w in range(offsets.shape[0] - 1):
            at, size = offsets[w], offsets[w + 1] - offsets[w]
            edges.clear()
            edge.start = 0
            for end in range(1, size + 1):
                if end == size or cuts[at + end]:
                    edge.end = end
                    for category in range(4):
                        edge.costs[category] = emissions[token, category]
                    edges.push_back(edge)
                    edge.start = end
                    token += 1
            costs[w] = best_path(edges, size, &transitions[0, 0], &tags[at])
    return tags.base, costs.base


def viterbi(
    const uint32_t[::1] codes,
    const int64_t[::1] offsets,
    StringTable prefixes not None,
    const double[:, ::1] emissions,
    const double[:, ::1] transitions,
):
    """The best cuts and tags. A word that the lexicon cannot spell gets no tag at all."""
    check_lengths(offsets)
    cdef uint8_t[::1] tags = np.zeros(codes.shape[0], np.uint8)
    cdef vector[Edge] edges
    cdef Edge edge
    cdef Py_ssize_t w, at
    cdef int size, start, end, category
    cdef int64_t id
    cdef uint64_t key
    with nogil:
        for w in range(offsets.shape[0] - 1):
            at, size = offsets[w], offsets[w + 1] - offsets[w]
            edges.clear()
            for start in range(size):
                key = 0
                for end in range(start + 1, size + 1):
                    key = extend(key, codes[at + end - 1])
                    id = find(&prefixes.table, key, &codes[at + start], end - start)
                    if id < 0:
                        break
                    if id < emissions.shape[0]:
                        edge.start, edge.end = start, end
                        for category in range(4):
                            edge.costs[category] = emissions[id, category]
                        edges.push_back(edge)
            best_path(edges, size, &transitions[0, 0], &tags[at])
    return tags.base


cdef void remove_in_word(uint8_t* tags, int size, int shortest) noexcept nogil:
    cdef int at, end, tail = size, previous = -1
    # Non-morphemes after a suffix, with only their like and suffixes to follow, are suffixes.
    for at in range(size - 1, -1, -1):
        if tags[at] == PRE + 1 or tags[at] == STM + 1:
            break
        if tags[at] == SUF + 1:
            tail = at
    for at in range(tail, size):
        if tags[at]:
            tags[at] = SUF + 1
    # A run of the others is joined. It is a stem if it is long, and else joins a neighbour.
    at = 0
    while at < size:
        end = at + 1
        while end < size and (tags[end] == 0 or tags[at] == tags[end] == ZZZ + 1):
            tags[end] = 0
            end += 1
        if tags[at] != ZZZ + 1:
            previous = at
        elif end - at >= shortest or end - at == size:
            tags[at], previous = STM + 1, at
        elif at == 0:
            tags[0], tags[end], previous = PRE + 1 if tags[end] == PRE + 1 else STM + 1, 0, 0
            while end < size and tags[end] == 0:
                end += 1
        else:
            tags[at] = 0
            if tags[previous] == PRE + 1:
                tags[previous] = STM + 1
        at = end


def remove_nonmorphemes(const int64_t[::1] offsets, uint8_t[::1] tags, int shortest):
    """The heuristic of section 4.4.1, in place."""
    cdef Py_ssize_t w
    with nogil:
        for w in range(offsets.shape[0] - 1):
            remove_in_word(&tags[offsets[w]], offsets[w + 1] - offsets[w], shortest)
