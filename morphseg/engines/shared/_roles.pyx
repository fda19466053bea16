"""Gives roles to morphs."""

import numpy as np

from libc.math cimport log
from libc.stdint cimport int64_t, uint8_t, uint32_t

from morphseg.text._strings cimport MAX_LENGTH, check_lengths, hash_of
from morphseg.text._table cimport StringTable, find
from morphseg.text._words cimport ATTACHED, DIGIT, LETTER, MARK


cdef enum:
    PREFIX = 1
    STEM = 2
    SUFFIX = 3
    LINK = 4
    PREFIX_LIKE = 1
    SUFFIX_LIKE = 2


def label(
    const uint32_t[::1] codes,
    const int64_t[::1] offsets,
    const uint8_t[::1] cuts,
    StringTable affixes not None,
    const uint8_t[::1] kinds,
    const int64_t[::1] uses,
):
    """The first stem is the first morph that is no prefix, or failing that the least like an affix."""
    check_lengths(offsets)
    cdef uint8_t[::1] tags = np.zeros(codes.shape[0], np.uint8)
    cdef Py_ssize_t starts[MAX_LENGTH + 1]
    cdef int64_t ids[MAX_LENGTH]
    cdef uint8_t kind[MAX_LENGTH]
    cdef Py_ssize_t w, at, i, n, size, stem, last
    cdef double score, best
    with nogil:
        for w in range(offsets.shape[0] - 1):
            n = 0
            for at in range(offsets[w], offsets[w + 1]):
                if cuts[at] or at == offsets[w]:
                    starts[n] = at
                    n += 1
            starts[n] = offsets[w + 1]
            for i in range(n):
                at, size = starts[i], starts[i + 1] - starts[i]
                ids[i] = find(&affixes.table, hash_of(&codes[at], size), &codes[at], size)
                kind[i] = kinds[ids[i]] if ids[i] >= 0 else 0
            last = 0
            while last < n - 1 and kind[last] & PREFIX_LIKE:
                last += 1
            stem = last
            if last > 0 and kind[last]:
                best = -1e300
                for i in range(last + 1):
                    score = min(starts[i + 1] - starts[i], 5) - 0.6 * log(uses[ids[i]])
                    if score > best:
                        stem, best = i, score
            for i in range(n):
                if i < stem:
                    tags[starts[i]] = PREFIX
                else:
                    tags[starts[i]] = SUFFIX if i > stem and kind[i] & SUFFIX_LIKE else STEM
    return tags.base


cdef void tidy_word(
    const uint32_t* codes, Py_ssize_t size, uint8_t* tags, const uint8_t* classes
) noexcept nogil:
    cdef Py_ssize_t at, start = 0, longest = 0, longest_size = 0
    cdef bint has_letter = False, has_stem = False
    for at in range(size):
        has_letter |= classes[codes[at]] & LETTER
    if not has_letter or not tags[0]:
        tags[0] = STEM
    for at in range(1, size):
        if not tags[at]:
            continue
        if not has_letter or classes[codes[at]] & ATTACHED or (
            classes[codes[at]] & classes[codes[at - 1]] & DIGIT
        ) or (classes[codes[at]] & MARK and tags[at] != SUFFIX):  # a vowel sign can start only a suffix
            if tags[at] == STEM:
                tags[start] = STEM
            tags[at] = 0
        else:
            start = at
    if not has_letter:
        return
    start = 0
    for at in range(1, size + 1):
        if at == size or tags[at]:
            if at - start == 1 and codes[start] == 45:
                tags[start] = LINK
            elif at - start > longest_size and not classes[codes[start]] & MARK:
                longest, longest_size = start, at - start
            has_stem |= tags[start] == STEM
            start = at
    if not has_stem:
        tags[longest] = STEM


def tidy(const uint32_t[::1] codes, const int64_t[::1] offsets, uint8_t[::1] tags, const uint8_t[::1] classes):
    cdef Py_ssize_t w, at
    with nogil:
        for w in range(offsets.shape[0] - 1):
            at = offsets[w]
            if offsets[w + 1] > at:
                tidy_word(&codes[at], offsets[w + 1] - at, &tags[at], &classes[0])
