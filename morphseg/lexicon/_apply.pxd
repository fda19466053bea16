from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t

from morphseg.lexicon._guess cimport Guess, Letters
from morphseg.text._table cimport StringTable


cdef class Affixes:
    cdef StringTable table
    cdef const uint8_t[::1] strips
    cdef Py_ssize_t longest, shortest
    cdef bint at_end

    cdef Py_ssize_t strip_size(self, const uint32_t* letters, Py_ssize_t size) noexcept nogil


cdef class Lookup:
    cdef StringTable table
    cdef const uint32_t[::1] codes
    cdef const int64_t[::1] offsets
    cdef const int32_t[::1] stem_of
    cdef const uint8_t[::1] classes
    cdef Affixes prefixes, suffixes
    cdef Guess guess

    cdef int64_t search(self, const uint32_t* letters, Py_ssize_t* start, Py_ssize_t* end) noexcept nogil
    cdef int64_t guess_entry(self, const uint32_t* letters, Py_ssize_t size, Letters* lemma) noexcept nogil
    cdef int64_t locate(
        self, const uint32_t** letters, Py_ssize_t* start, Py_ssize_t* end, Letters* room
    ) noexcept nogil
    cdef str stem(self, const uint32_t* letters, Py_ssize_t size)
    cdef str stem_of_entry(self, int64_t entry)
