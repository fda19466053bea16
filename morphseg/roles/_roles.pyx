"""Gives roles to morphs."""

import numpy as np

from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint32_t

from morphseg.text._scanner cimport ATTACHED, DIGIT, LETTER, MARK
from morphseg.text._strings cimport MAX_LENGTH, check_lengths, hash_of
from morphseg.text._table cimport StringTable, find


cdef enum:  # as in chain.py
    AS_PREFIX = 0
    AS_SUFFIX = 4
    STATES = 5
    EDGE = 5
    LONG = 6


cdef class Labeller:
    """The base of the ways to give roles to morphs. This one takes every morph for a stem."""

    cdef void label_word(
        self, const uint32_t* codes, Py_ssize_t size, const uint8_t* cuts, uint8_t* tags
    ) noexcept nogil:
        """Fill one word's `tags` part by part: `e-mails` has the parts `e`, `-` and `mails`."""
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
        """Return for each letter the role of the morph that starts there, or else 0.

        `cuts` is 1 where a morph starts. `cat|s` may give STEM 0 0 SUFFIX.
        """
        check_lengths(offsets)
        cdef uint8_t[::1] tags = np.zeros(codes.shape[0], np.uint8)
        cdef Py_ssize_t w, at
        with nogil:
            for w in range(offsets.shape[0] - 1):
                at = offsets[w]
                if offsets[w + 1] > at:
                    self.label_word(&codes[at], offsets[w + 1] - at, &cuts[at], &tags[at])
        return tags.base


cdef class ChainLabeller(Labeller):
    """Gives roles by the best path through the states of chain.py, found by Viterbi's method."""

    cdef StringTable morphs
    cdef const int16_t[:, ::1] scores  # [morph, state], and then a row for each length of an unlisted morph
    cdef int32_t steps[STATES + 1][STATES + 1]  # [from, to], where the last is the word's edge

    def __init__(self, StringTable morphs not None, const int16_t[:, ::1] scores, const int32_t[:, ::1] steps):
        cdef int before, after
        self.morphs, self.scores = morphs, scores
        for before in range(STATES + 1):
            for after in range(STATES + 1):
                self.steps[before][after] = steps[before, after]

    cdef inline const int16_t* scores_of(self, const uint32_t* letters, Py_ssize_t length) noexcept nogil:
        """Return a morph's score in each state. An unlisted morph has the scores of its length."""
        cdef int64_t row = find(&self.morphs.table, hash_of(letters, length), letters, length)
        if row < 0:
            row = self.scores.shape[0] - LONG + min(length, <Py_ssize_t>LONG) - 1
        return &self.scores[row, 0]

    cdef inline int best_before(self, const int32_t* totals, int state) noexcept nogil:
        """Return the best state to come from into `state`, given each one's total so far."""
        cdef int before, best = 0
        cdef int32_t total, most = totals[0] + self.steps[0][state]
        for before in range(1, STATES):
            total = totals[before] + self.steps[before][state]
            best = before if total > most else best
            most = max(most, total)
        return best

    cdef void label_part(
        self, const uint32_t* codes, Py_ssize_t size, const uint8_t* cuts, uint8_t* tags
    ) noexcept nogil:
        cdef Py_ssize_t starts[MAX_LENGTH + 1]
        cdef int32_t totals[MAX_LENGTH][STATES]  # of the best path that has this morph in this state
        cdef const int16_t* scores
        cdef Py_ssize_t at, i, n = 1
        cdef int state, before
        cdef int32_t most
        starts[0] = 0
        for at in range(1, size):
            starts[n] = at
            n += cuts[at] != 0
        starts[n] = size
        if n == 1:
            tags[0] = STEM
            return
        scores = self.scores_of(codes, starts[1])
        for state in range(STATES):
            totals[0][state] = self.steps[EDGE][state] + scores[state]
        for i in range(1, n):
            scores = self.scores_of(codes + starts[i], starts[i + 1] - starts[i])
            for state in range(STATES):
                most = totals[i - 1][0] + self.steps[0][state]
                for before in range(1, STATES):
                    most = max(most, totals[i - 1][before] + self.steps[before][state])
                totals[i][state] = most + scores[state]
        state = EDGE
        for i in range(n - 1, -1, -1):
            state = self.best_before(totals[i], state)
            tags[starts[i]] = PREFIX if state == AS_PREFIX else SUFFIX if state == AS_SUFFIX else STEM


cdef void tidy_word(
    const uint32_t* codes, Py_ssize_t size, uint8_t* tags, const uint8_t* classes
) noexcept nogil:
    """Mend one word's tags in place.

    No cut stays inside a number, before an accent, or in a word with no letter. A lone hyphen becomes a link. If no
    morph is a stem, the longest becomes one.
    """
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
    """Mend each word's tags in place, as `tidy_word` does."""
    cdef Py_ssize_t w, at
    with nogil:
        for w in range(offsets.shape[0] - 1):
            at = offsets[w]
            if offsets[w + 1] > at:
                tidy_word(&codes[at], offsets[w + 1] - at, &tags[at], &classes[0])
