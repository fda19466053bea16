from libc.stdint cimport uint32_t

from morphseg.text._strings cimport MAX_LENGTH


cdef enum:
    GROUP = 32  # the most words that a Shortcut is given at a time

cdef struct Word:
    Py_ssize_t size
    uint32_t letters[MAX_LENGTH]


cdef class Shortcut:
    cdef list values(self, Word* words, Py_ssize_t count)
