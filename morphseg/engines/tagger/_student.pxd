from libc.stdint cimport int8_t, int32_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from morphseg.engines.tagger._margins cimport Trie
from morphseg.text._strings cimport MAX_LENGTH
from morphseg.text._table cimport StringTable


cdef enum:
    COLUMNS = 6
    LANES = 16  # gaps that a tree judges at once, as the bytes of one vector register
    WIDTH = MAX_LENGTH + LANES + 1  # of a column, so that the last lanes have neighbours to read

cdef struct Clues:
    float grams[MAX_LENGTH]  # the substring model's scores
    int8_t columns[COLUMNS][WIDTH]

cdef struct Question:
    int8_t thresholds[LANES]  # all the same
    int32_t place  # in Clues.columns, from that of the gap in the first column


cdef class Features:
    cdef const int8_t[::1] steps
    cdef Trie morphs
    cdef StringTable vocabulary

    cdef int gather(self, const uint32_t* codes, int size, vector[float]& room, Clues* clues) except -1 nogil


cdef class Scorer:
    cdef const int8_t[::1] steps
    cdef const uint8_t[::1] foreign

    cdef int score_word(self, const uint32_t* codes, int size, vector[float]& room, float* scores) except -1 nogil
    cdef int score_gaps(self, const uint32_t* codes, int size, vector[float]& room, float* scores) except -1 nogil


cdef class TreeScorer(Scorer):
    cdef Features features
    cdef vector[Question] questions
    cdef const float[:, ::1] leaves
    cdef int depth

    cdef void add_trees(self, const Clues* clues, int first, int count, float* scores) noexcept nogil
