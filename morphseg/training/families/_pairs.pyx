"""Pairs of splits that share a stem. A pair of affixes is a rule, and its support the number of such pairs.

The arrays are those of `splits.Splits`. `support` is the lower triangle of a matrix of affixes, row by row.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t


cdef enum:
    ACCENT = 1  # splits.Change
    PARTNERS = 40  # a split is tried only with its stem's commonest words, or the work would be quadratic
    MIN_SUPPORT = 2


cdef inline int64_t cell(int64_t first, int64_t second) noexcept nogil:
    """Return the index in `support` of the rule of two affixes, in either order."""
    cdef int64_t row = max(first, second)
    return row * (row + 1) // 2 + min(first, second)


cdef inline bint make_pair(uint32_t letter, uint8_t change, uint32_t other_letter, uint8_t other_change) noexcept nogil:
    """Return whether two splits of one stem are a pair, given their affixes' first letters and their changes.

    Words pair up at the longest stem that they share: `walk|s` and `walk|ed` do, `wal|ks` and `wal|ked` do not. At most
    one may be changed. Two empty affixes pair up only if one word lost an accent.
    """
    if change and other_change:
        return False
    return letter != other_letter or (letter == 0 and change + other_change == ACCENT)


def count_support(splits, Py_ssize_t affix_count):
    """Return each rule's support: that of `s`/`ed` counts `walk|s` with `walk|ed`, `jump|s` with `jump|ed`, etc."""
    cdef const int32_t[::1] stem_start = splits.stem_start, affix = splits.affix
    cdef const uint32_t[::1] letter = splits.first_letter
    cdef const uint8_t[::1] change = splits.change
    cdef int32_t[::1] support = np.zeros(affix_count * (affix_count + 1) // 2, np.int32)
    cdef Py_ssize_t own, other
    with nogil:
        for own in range(affix.shape[0]):
            for other in range(stem_start[own], min(own, stem_start[own] + PARTNERS)):
                support[cell(affix[own], affix[other])] += make_pair(
                    letter[own], change[own], letter[other], change[other]
                )
    return support.base


def best_pairs(
    splits,
    const int32_t[::1] support,
    const float[::1] chance_support,
    const float[::1] stem_weight,
    const float[::1] affix_weight,
    Py_ssize_t word_count,
    Py_ssize_t limit,
):
    """Return each word's `limit` most promising pairs with commoner words: its own splits, and theirs.

    Both are [word, rank] matrices of indices into `splits`, padded with -1. A pair's promise is its support, times
    `stem_weight` (one a split) and the other's `affix_weight`. It is dropped if the support is below the product of the
    two splits' `chance_support`.
    """
    cdef const int32_t[::1] stem_start = splits.stem_start, affix = splits.affix, word = splits.word
    cdef const uint32_t[::1] letter = splits.first_letter
    cdef const uint8_t[::1] change = splits.change
    cdef float[:, ::1] best = np.zeros((word_count, limit), np.float32)
    cdef int32_t[:, ::1] owns = np.full((word_count, limit), -1, np.int32), others = owns.copy()
    cdef Py_ssize_t own, other, row, at
    cdef int32_t count
    cdef float promise
    with nogil:
        for own in range(affix.shape[0]):
            row = word[own]
            for other in range(stem_start[own], min(own, stem_start[own] + PARTNERS)):
                if word[other] == row or not make_pair(letter[own], change[own], letter[other], change[other]):
                    continue
                count = support[cell(affix[own], affix[other])]
                if count < MIN_SUPPORT or count < chance_support[own] * chance_support[other]:
                    continue
                promise = count * stem_weight[own] * affix_weight[affix[other]]
                if promise <= best[row, limit - 1]:
                    continue
                at = limit - 1
                while at and best[row, at - 1] < promise:
                    best[row, at] = best[row, at - 1]
                    owns[row, at], others[row, at] = owns[row, at - 1], others[row, at - 1]
                    at -= 1
                best[row, at], owns[row, at], others[row, at] = promise, own, other
    return np.asarray(owns), np.asarray(others)
