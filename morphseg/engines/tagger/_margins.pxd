from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector


cdef struct Node:  # a morph, or the beginning of one
    int32_t parent  # the place of the node that is a letter shorter
    uint32_t code  # that letter
    float cost

cdef struct Rows:  # each has a place for each letter
    float* margin
    float* left
    float* right


cdef class Trie:
    cdef vector[Node] nodes
    cdef int bits

    cdef void add(self, const uint32_t* codes, Py_ssize_t size, float cost) noexcept nogil
    cdef void fetch(self, const uint32_t* codes, int size) noexcept nogil
    cdef int margins(self, const uint32_t* codes, int size, bint whole, vector[float]& room, Rows found) except -1 nogil
