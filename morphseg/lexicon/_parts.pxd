from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.stdint cimport int64_t, uint32_t

from morphseg.lexicon._apply cimport Lookup
from morphseg.text._scanner cimport DIGIT


cdef class Parts:
    cdef Lookup lookup

    cdef list terms(self, const uint32_t* letters, Py_ssize_t size)


cdef inline str text_of(const uint32_t* letters, Py_ssize_t size):
    return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, letters, size)


cdef inline str entry_text(Lookup lookup, int64_t entry):
    return text_of(&lookup.codes[lookup.offsets[entry]], lookup.offsets[entry + 1] - lookup.offsets[entry])


cdef inline bint has_digit(Lookup lookup, const uint32_t* letters, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t at
    for at in range(size):
        if lookup.classes[letters[at]] & DIGIT:
            return True
    return False
