from libc.stdint cimport uint8_t
from libcpp.vector cimport vector


cdef enum:  # a letter's tag is its morph's category plus one, or 0 inside a morph
    PRE = 0
    STM = 1
    SUF = 2
    ZZZ = 3
    BOUNDARY = 4

cdef struct Sigmoids:
    double prefix_threshold, prefix_slope, suffix_threshold, suffix_slope, length_threshold, length_slope

cdef struct Edge:
    int start, end
    double costs[4]


cdef void categorize(Sigmoids* sigmoids, int size, double left, double right, double* chances) noexcept nogil
cdef double best_path(vector[Edge]& edges, int size, const double* transitions, uint8_t* tags) noexcept nogil
