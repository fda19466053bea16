"""Oblivious decision trees: all nodes of a level ask the same question, so a column is tested in one sweep."""

import numpy as np

from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t
from libc.string cimport memset
from libcpp.vector cimport vector


cdef enum:
    BINS = 32
    BLOCK = 2048


def grow(
    const uint8_t[:, ::1] bins, const int64_t[:, ::1] offered, const float[:, ::1] gradients, int depth, float penalty
):
    """Grow one tree. Return the feature and the bin that each level splits at, and each example's leaf.

    `bins` is [feature, example]. `offered` has the features to consider at each level, and `gradients` each example's
    first and second derivative.
    """
    cdef Py_ssize_t rows = bins.shape[1], i, k, leaf, b
    cdef int64_t[::1] features = np.zeros(depth, np.int64), splits = np.full(depth, BINS, np.int64)
    cdef uint8_t[::1] leaves = np.zeros(rows, np.uint8)
    cdef vector[float] sums = vector[float](2 * BINS << depth)
    cdef float gains[BINS]
    cdef float best
    cdef float* cell
    cdef const uint8_t* column
    cdef int level
    with nogil:
        for level in range(depth):
            best = -1
            for k in range(offered.shape[1]):
                column = &bins[offered[level, k], 0]
                memset(sums.data(), 0, sizeof(float) * (2 * BINS << level))
                memset(gains, 0, sizeof(gains))
                for i in range(rows):
                    cell = &sums[2 * (leaves[i] * BINS + column[i])]
                    cell[0] += gradients[i, 0]
                    cell[1] += gradients[i, 1]
                for leaf in range(1 << level):
                    cell = &sums[2 * BINS * leaf]
                    for b in range(2, 2 * BINS):
                        cell[b] += cell[b - 2]
                    add_gains(cell, penalty, gains)
                for b in range(BINS - 1):
                    if gains[b] > best:
                        best, features[level], splits[level] = gains[b], offered[level, k], b
            column = &bins[features[level], 0]
            for i in range(rows):
                leaves[i] = 2 * leaves[i] + (column[i] > splits[level])
    return features.base, splits.base, leaves.base


cdef inline void add_gains(const float* running, float penalty, float* gains) noexcept nogil:
    """Add to `gains` what splitting one leaf after each bin is worth.

    `running` has, for each bin, the sums of the first and of the second derivatives up to and including it.
    """
    cdef float first = running[2 * BINS - 2], second = running[2 * BINS - 1], rest
    cdef int b
    for b in range(BINS):
        rest = first - running[2 * b]
        gains[b] += (
            running[2 * b] * running[2 * b] / (running[2 * b + 1] + penalty)
            + rest * rest / (second - running[2 * b + 1] + penalty)
        )


def predict(
    const int8_t[:, ::1] columns,
    Py_ssize_t first,
    Py_ssize_t last,
    const int32_t[:, ::1] features,
    const int8_t[:, ::1] thresholds,
    const float[:, ::1] leaves,
):
    """Return the trees' sum at each position from `first` up to `last`, which must leave a position free on each side.

    Feature f is column f // 3 at the position before, the position itself or the one after.
    """
    cdef float[::1] scores = np.zeros(last - first, np.float32)
    cdef uint8_t leaf[BLOCK]
    cdef Py_ssize_t start = first, size, tree, level, i
    cdef const int8_t* column
    cdef const float* values
    cdef float* sums
    cdef int8_t threshold
    with nogil:
        while start < last:
            size, sums = min(<Py_ssize_t>BLOCK, last - start), &scores[start - first]
            for tree in range(features.shape[0]):
                memset(leaf, 0, size)
                for level in range(features.shape[1]):
                    column = &columns[features[tree, level] // 3, start + features[tree, level] % 3 - 1]
                    threshold = thresholds[tree, level]
                    for i in range(size):
                        leaf[i] = 2 * leaf[i] + (column[i] > threshold)
                values = &leaves[tree, 0]
                for i in range(size):
                    sums[i] += values[leaf[i]]
            start += size
    return scores.base
