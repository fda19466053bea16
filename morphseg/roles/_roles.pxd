from libc.stdint cimport uint8_t, uint32_t


cdef enum:  # the tags of analysis.py
    PREFIX = 1
    STEM = 2
    SUFFIX = 3
    LINK = 4

cdef enum:
    HYPHEN = 45


cdef class Labeller:
    # `size` is 1 to MAX_LENGTH. `tags` comes as zeros. A hyphen is a morph, whatever `cuts` says.
    cdef void label_word(
        self, const uint32_t* codes, Py_ssize_t size, const uint8_t* cuts, uint8_t* tags
    ) noexcept nogil
    cdef void label_part(
        self, const uint32_t* codes, Py_ssize_t size, const uint8_t* cuts, uint8_t* tags
    ) noexcept nogil


# `size` is at least 1, and `classes` is words.character_classes().
cdef void tidy_word(const uint32_t* codes, Py_ssize_t size, uint8_t* tags, const uint8_t* classes) noexcept nogil
