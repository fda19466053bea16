"""Makes many analyses at once. In Python that takes as long as decoding the words.

The garbage collector is not told of them. They hold only strings, numbers and a model that holds no analysis, so they
can be in no cycle, and it would otherwise walk them all again and again while a batch grows.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.unicode cimport PyUnicode_CheckExact
from libc.stdint cimport int64_t, uint8_t


cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void* item)
    object PyType_GenericAlloc(type kind, Py_ssize_t items)
    void PyTuple_SET_ITEM(object items, Py_ssize_t at, object item)  # it takes over a reference
    void Py_INCREF(object item)


cdef inline bytes row(const uint8_t[::1] letters, const int64_t[::1] offsets, Py_ssize_t w):
    return PyBytes_FromStringAndSize(<const char*>&letters[offsets[w]], offsets[w + 1] - offsets[w])


def with_last(template, const int64_t[::1] offsets, const uint8_t[::1] letters):
    """For each word, a copy of a named tuple whose last field is the word's part of `letters`."""
    cdef Py_ssize_t w, at, size = len(template)
    cdef list found = []
    for w in range(offsets.shape[0] - 1):
        made = PyType_GenericAlloc(type(template), size)
        PyObject_GC_UnTrack(<void*>made)
        for at in range(size):
            field = template[at] if at < size - 1 else row(letters, offsets, w)
            Py_INCREF(field)
            PyTuple_SET_ITEM(made, at, field)
        found.append(made)
    return found


def analyses(type kind not None, words, const int64_t[::1] offsets, const uint8_t[::1] tags, details, lemma):
    """`kind(word, its tags, its details, None, lemma)` for each word, where `kind` is `Analysis`."""
    cdef Py_ssize_t w = 0
    cdef list found = []
    if len(words) != offsets.shape[0] - 1:
        raise ValueError("each word needs its offsets")
    for word, each in zip(words, details):
        made = PyType_GenericAlloc(kind, 0)
        if PyUnicode_CheckExact(word):  # a subclass's instance could refer to its analysis
            PyObject_GC_UnTrack(<void*>made)
        made._word, made._tags, made._details, made._spelling = word, row(tags, offsets, w), each, None
        made._lemma = lemma
        found.append(made)
        w += 1
    return found
