"""Gives roles to morphs."""

import numpy as np

from libc.math cimport log
from libc.stdint cimport int64_t, uint8_t, uint32_t

from morphseg.text._strings cimport MAX_LENGTH, check_lengths, hash_of
from morphseg.text._table cimport StringTable, find
from morphseg.text._words cimport ATTACHED, DIGIT, LETTER, MARK


cdef enum:
    PREFIX_LIKE = 1
    SUFFIX_LIKE = 2


cdef class Labeller:
    """A way to give roles. This one takes every morph for a stem."""

    cdef void label_word(
        self, const uint32_t* codes, Py_ssize_t size, const uint8_t* cuts, uint8_t* tags
    ) noexcept nogil:
        cdef Py_ssize_t end, start = 0
        for end in range(1, size + 1):
            if end == size or codes[end] == HYPHEN or codes[end - 1] == HYPHEN:
                self.label_part(codes + start, end - start, cuts + start, tags + start)
                start = end

    cdef void label_part(
        self, const uint32_t* codes, Py_ssize_t size, const uint8_t* cuts, uint8_t* tags
    ) noexcept nogil:
        """Label a hyphen, or a run of letters without one."""
        cdef Py_ssize_t at
        for at in range(size):
            if cuts[at] or at == 0:
                tags[at] = STEM

    def label(self, const uint32_t[::1] codes, const int64_t[::1] offsets, const uint8_t[::1] cuts):
        check_lengths(offsets)
        cdef uint8_t[::1] tags = np.zeros(codes.shape[0], np.uint8)
        cdef Py_ssize_t w, at
        with nogil:
            for w in range(offsets.shape[0] - 1):
                at = offsets[w]
                if offsets[w + 1] > at:
                    self.label_word(&codes[at], offsets[w + 1] - at, &cuts[at], &tags[at])
        return tags.base


cdef class AffixLabeller(Labeller):
    """The first stem is the first morph that is no prefix, or failing that the least like an affix."""

    cdef StringTable affixes
    cdef const uint8_t[::1] kinds
    cdef const int64_t[::1] uses

    def __init__(self, StringTable affixes not None, const uint8_t[::1] kinds, const int64_t[::1] uses):
        self.affixes, self.kinds, self.uses = affixes, kinds, uses

    cdef void label_part(
        self, const uint32_t* codes, Py_ssize_t size, const uint8_t* cuts, uint8_t* tags
    ) noexcept nogil:
        cdef Py_ssize_t starts[MAX_LENGTH + 1]
        cdef int64_t ids[MAX_LENGTH]
        cdef uint8_t kind[MAX_LENGTH]
        cdef Py_ssize_t at, i, length, stem, n = 0, last = 0
        cdef double score, best
        for at in range(size):
            if cuts[at] or at == 0:
                starts[n] = at
                n += 1
        starts[n] = size
        for i in range(n):
            at, length = starts[i], starts[i + 1] - starts[i]
            ids[i] = find(&self.affixes.table, hash_of(&codes[at], length), &codes[at], length)
            kind[i] = self.kinds[ids[i]] if ids[i] >= 0 else 0
        while last < n - 1 and kind[last] & PREFIX_LIKE:
            last += 1
        stem = last
        if last > 0 and kind[last]:
            best = -1e300
            for i in range(last + 1):
                score = min(starts[i + 1] - starts[i], 5) - 0.6 * log(self.uses[ids[i]])
                if score > best:
                    stem, best = i, score
        for i in range(n):
            if i < stem:
                tags[starts[i]] = PREFIX
            else:
                tags[starts[i]] = SUFFIX if i > stem and kind[i] & SUFFIX_LIKE else STEM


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
            if at - start == 1 and codes[start] == HYPHEN:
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
