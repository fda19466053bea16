"""A network of two hidden layers. BLAS would add in an order of its own, and models would differ between machines."""

import numpy as np

from libc.stdint cimport int8_t


cdef enum:  # network.HIDDEN; fixed sizes let the compiler keep a layer in registers
    FIRST = 48
    SECOND = 16


def predict(
    const int8_t[:, ::1] columns,
    Py_ssize_t start,
    Py_ssize_t end,
    const float[:, ::1] first,
    const float[:, ::1] second,
    const float[:, ::1] last,
):
    """Return the network's score for each item from `start` up to `end`. `columns` is [feature, item].

    `first`, `second` and `last` are the layers. Each has a row for each input, and then one of biases.
    """
    cdef Py_ssize_t features = columns.shape[0], item, i, j
    shapes = [first.shape[0], first.shape[1], second.shape[0], second.shape[1], last.shape[0], last.shape[1]]
    if shapes != [features + 1, FIRST, FIRST + 1, SECOND, SECOND + 1, 1] or end > columns.shape[1]:
        raise ValueError("the network does not fit the evidence")
    cdef float[::1] scores = np.empty(end - start, np.float32)
    cdef float wide[FIRST]
    cdef float narrow[SECOND]
    cdef const float* row
    cdef float value
    with nogil:
        for item in range(start, end):
            row = &first[features, 0]
            for j in range(FIRST):
                wide[j] = row[j]
            for i in range(features):
                value, row = columns[i, item], &first[i, 0]
                for j in range(FIRST):
                    wide[j] += value * row[j]
            for j in range(FIRST):
                wide[j] = wide[j] if wide[j] > 0 else <float>0
            row = &second[FIRST, 0]
            for j in range(SECOND):
                narrow[j] = row[j]
            for i in range(FIRST):
                value, row = wide[i], &second[i, 0]
                for j in range(SECOND):
                    narrow[j] += value * row[j]
            for j in range(SECOND):
                narrow[j] = narrow[j] if narrow[j] > 0 else <float>0
            value = last[SECOND, 0]
            for i in range(SECOND):
                value += narrow[i] * last[i, 0]
            scores[item - start] = value
    return np.asarray(scores)
