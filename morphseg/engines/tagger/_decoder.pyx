"""Segments a word: looks up its boundaries' chances or asks the small model, then cuts it and gives the roles."""

import numpy as np

from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.unicode cimport PyUnicode_AsUCS4, PyUnicode_GetLength
from libc.stdint cimport int64_t, uint8_t, uint32_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from morphseg.roles._roles cimport HYPHEN, Labeller, tidy_word
from morphseg.engines.tagger._decide cimport Rule
from morphseg.engines.tagger._student cimport Scorer
from morphseg.text._strings cimport MAX_LENGTH, check_lengths, hash_of
from morphseg.text._table cimport Entry, StringTable, entry_of, first_place, prefetch


cdef enum:
    CERTAIN = 100
    SEARCHED = 128  # the power of two above CERTAIN, for the binary search


cdef inline bint beside_hyphen(const uint32_t* codes, Py_ssize_t gap) noexcept nogil:
    return codes[gap] == HYPHEN or codes[gap - 1] == HYPHEN


cdef class Limits:
    """Overrules the evidence at some gaps: `e|-|mail` is always cut so, and the `19` of `19th` never is.

    A gap can be cut if `tidy_word` lets a morph of the role `probe` start there. `classes` is
    `words.character_classes()`.
    """

    cdef uint8_t probe
    cdef const uint8_t[::1] classes

    def __init__(self, uint8_t probe, const uint8_t[::1] classes not None):
        self.probe, self.classes = probe, classes

    cdef void apply_to_word(self, const uint32_t* codes, Py_ssize_t size, uint8_t* percents) noexcept nogil:
        cdef uint8_t possible[MAX_LENGTH]
        cdef Py_ssize_t gap
        memset(possible, self.probe, size)
        tidy_word(codes, size, possible, &self.classes[0])
        percents[0] = 0
        for gap in range(1, size):
            if not possible[gap]:
                percents[gap] = 0
            elif beside_hyphen(codes, gap):
                percents[gap] = CERTAIN

    def apply(self, const uint32_t[::1] codes, const int64_t[::1] offsets, uint8_t[::1] percents):
        """Set `percents`, in place, to 0 where no cut may be, and else to 100 beside a hyphen."""
        check_lengths(offsets)
        cdef Py_ssize_t w, at
        with nogil:
            for w in range(offsets.shape[0] - 1):
                at = offsets[w]
                if offsets[w + 1] > at:
                    self.apply_to_word(&codes[at], offsets[w + 1] - at, &percents[at])


cdef class Decoder:
    """A tagger's tables. It changes nothing of its own, so threads may share it.

    `percents` has the chance of a boundary before each letter of `vocabulary`. `student` scores all other words.
    `floors` has the least score that rounds to each percent from 1 to 100.
    """

    cdef StringTable vocabulary
    cdef const uint8_t[::1] percents
    cdef Scorer student
    cdef float floors[SEARCHED]
    cdef Limits limits
    cdef Rule rule
    cdef Labeller labeller

    def __init__(
        self,
        *,
        StringTable vocabulary not None,
        const uint8_t[::1] percents not None,
        Scorer student not None,
        floors,
        Limits limits not None,
        Rule rule not None,
        Labeller labeller not None,
    ):
        self.vocabulary, self.percents = vocabulary, percents
        self.student, self.limits, self.rule, self.labeller = student, limits, rule, labeller
        for percent in range(1, SEARCHED):
            self.floors[percent] = floors[percent - 1] if percent <= CERTAIN else np.inf

    cdef inline uint8_t percent_of(self, float score) noexcept nogil:
        """Return log odds as a percent: 50 for 0. The binary search has no branch for the processor to guess."""
        cdef int percent = 0, step = SEARCHED // 2
        while step:
            percent += step * (score >= self.floors[percent + step])
            step //= 2
        return percent

    cdef int decode_word(
        self, const uint32_t* codes, Py_ssize_t size, vector[float]& room, uint8_t* tags, uint8_t* percents
    ) except -1 nogil:
        """Fill one word's `tags` and `percents`, as in `decode`. `room` is working memory."""
        cdef float scores[MAX_LENGTH]
        cdef uint8_t cuts[MAX_LENGTH]
        cdef Py_ssize_t gap
        cdef const Entry* known = entry_of(&self.vocabulary.table, hash_of(codes, size), codes, size)
        if known.id >= 0:
            memcpy(percents, &self.percents[known.start], size)
        else:
            self.student.score_word(codes, size, room, scores)
            for gap in range(1, size):
                percents[gap] = self.percent_of(scores[gap])
            self.limits.apply_to_word(codes, size, percents)
        memset(cuts, 0, size)
        self.rule.cut_word(percents, size, cuts)
        cuts[0] = 1
        memset(tags, 0, size)
        self.labeller.label_word(codes, size, cuts, tags)
        return 0

    def decode(self, const uint32_t[::1] codes, const int64_t[::1] offsets):
        """Return each letter's tag, not yet tidied, and the percent chance of a boundary before it.

        A tag is the role of the morph that starts at the letter, or else 0: STEM 0 0 SUFFIX for `cat|s`.
        """
        check_lengths(offsets)
        cdef uint8_t[::1] tags = np.empty(codes.shape[0], np.uint8), percents = np.empty(codes.shape[0], np.uint8)
        cdef vector[float] room
        cdef Py_ssize_t w, at
        with nogil:
            for w in range(offsets.shape[0] - 1):
                if w + 2 < offsets.shape[0]:  # the next word's entry can come from memory meanwhile
                    at = offsets[w + 1]
                    prefetch(first_place(&self.vocabulary.table, hash_of(&codes[at], offsets[w + 2] - at)))
                at = offsets[w]
                if offsets[w + 1] > at:
                    self.decode_word(&codes[at], offsets[w + 1] - at, room, &tags[at], &percents[at])
        return tags.base, percents.base

    def decode_one(self, word):
        """Return one word's tidied tags and its percents, as two `bytes`. See `decode`."""
        cdef uint32_t codes[MAX_LENGTH]
        cdef uint8_t tags[MAX_LENGTH]
        cdef uint8_t percents[MAX_LENGTH]
        cdef vector[float] room
        cdef Py_ssize_t size = PyUnicode_GetLength(word)
        if not 0 < size <= MAX_LENGTH:
            raise ValueError("a word is empty or too long for the compiled code")
        PyUnicode_AsUCS4(word, <Py_UCS4*>codes, MAX_LENGTH, False)
        self.decode_word(codes, size, room, tags, percents)
        tidy_word(codes, size, tags, &self.limits.classes[0])
        return PyBytes_FromStringAndSize(<char*>tags, size), PyBytes_FromStringAndSize(<char*>percents, size)
