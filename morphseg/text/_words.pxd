from libc.stdint cimport uint32_t


cdef enum:  # the bits of words.Kind
    LETTER = 1
    DIGIT = 2
    MARK = 4
    INVISIBLE = 8  # it holds a word together, but neither starts nor ends one
    ATTACHED = 16  # an accent or the like, which no morph starts with
    UNSPACED = 32  # in place of LETTER, for a script that forms no word with others
    JOINING = 64  # punctuation that some rule lets stand inside a word
    LEADING = 128  # with MARK, for a user's own letter, which may also stand before a word's first


cdef class Shortcut:
    cdef object value(self, const uint32_t* letters, Py_ssize_t size)
