"""How format 1's tagger goes from the chances of a word's boundaries to its cuts."""

from libc.stdint cimport uint8_t
from libcpp.algorithm cimport sort

from morphseg.engines.tagger._decide cimport Rule
from morphseg.text._strings cimport MAX_LENGTH


cdef class ExpectedScore(Rule):
    """Cut at the k likeliest gaps, for the k with the most expected precision plus weighted recall.

    Unlike a fixed threshold, this asks less of a word's first cut than of one beside sure ones.
    """

    cdef double recall_weight

    def __init__(self, double recall_weight):
        self.recall_weight = recall_weight

    cdef void cut_word(self, const uint8_t* percents, Py_ssize_t size, uint8_t* cuts) noexcept nogil:
        cdef int order[MAX_LENGTH]  # the doubt in the high bits and the gap in the low ones
        cdef Py_ssize_t gap, k, n = 0, chosen = 0
        cdef double chance, total = 0, right = 0, recall = 0
        cdef double best = 1  # with no cut, precision is 1
        for gap in range(1, size):
            if percents[gap]:
                order[n] = (255 - percents[gap]) << 8 | gap
                total += percents[gap] / 100.0
                n += 1
        sort(&order[0], &order[0] + n)
        for k in range(n):
            chance = percents[order[k] & 255] / 100.0
            right += chance
            recall += chance / (1 + 0.9 * (total - chance))  # about E[1 / (1 + the other boundaries)]
            if right / (k + 1) + self.recall_weight * recall > best:
                best, chosen = right / (k + 1) + self.recall_weight * recall, k + 1
        for k in range(chosen):
            cuts[order[k] & 255] = 1
