"""From the chances of a word's boundaries to its cuts."""

import numpy as np

from libc.stdint cimport int64_t, uint8_t

from morphseg.text._strings cimport check_lengths


cdef class Rule:
    """The base of the rules that choose a word's cuts from its boundaries' chances. This one never cuts."""

    cdef void cut_word(self, const uint8_t* percents, Py_ssize_t size, uint8_t* cuts) noexcept nogil:
        """Set `cuts[gap]` to 1 where the word is cut, for gaps 1 to `size - 1`. `cuts` comes as zeros."""

    def cuts(self, const int64_t[::1] offsets, const uint8_t[::1] percents):
        """Return for each letter whether a morph starts there: 1 0 0 1 for `cat|s`.

        `percents` has the chance of a boundary before each letter.
        """
        check_lengths(offsets)
        cdef uint8_t[::1] cuts = np.zeros(percents.shape[0], np.uint8)
        cdef Py_ssize_t w, at
        with nogil:
            for w in range(offsets.shape[0] - 1):
                at = offsets[w]
                if offsets[w + 1] > at:
                    self.cut_word(&percents[at], offsets[w + 1] - at, &cuts[at])
                    cuts[at] = 1
        return cuts.base


cdef class Threshold(Rule):
    """Cut where a boundary is likelier than none, once a missed one counts `recall_weight` times a false one."""

    cdef double least  # percent

    def __init__(self, double recall_weight):
        self.least = 100 / (1 + recall_weight)

    cdef void cut_word(self, const uint8_t* percents, Py_ssize_t size, uint8_t* cuts) noexcept nogil:
        cdef Py_ssize_t gap
        for gap in range(1, size):
            cuts[gap] = percents[gap] >= self.least
