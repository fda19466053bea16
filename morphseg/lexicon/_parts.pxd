from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t

from morphseg.lexicon._apply cimport Lookup


cdef struct Cut:
    int64_t first, second  # stems, or -1


cdef class Parts:
    cdef Lookup lookup
    cdef const uint8_t[::1] fronts, backs
    cdef const int32_t[::1] first, second
    cdef Py_ssize_t shortest

    cdef Cut best_cut(self, const uint32_t* letters, Py_ssize_t size) noexcept nogil
    cdef int64_t known_beginning(self, const uint32_t* letters, Py_ssize_t size) noexcept nogil
    cdef int add(self, list terms, int64_t stem, int depth) except -1
    cdef list terms(self, const uint32_t* letters, Py_ssize_t size)
