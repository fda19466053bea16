from libc.stdint cimport uint8_t


cdef class Rule:
    cdef void cut_word(self, const uint8_t* percents, Py_ssize_t size, uint8_t* cuts) noexcept nogil
