cimport cython
from cpython.object cimport PyObject
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

ctypedef vector[uint32_t] Letters

cdef cppclass Join:  # see rules.Join
    Letters marks
    uint8_t before, after  # the class bits, of which each neighbour needs one
    Letters script  # the first and the last letter of each range
    vector[Letters] heads, endings, elided  # sorted

cdef enum:  # the bits of words.Kind
    LETTER = 1
    DIGIT = 2
    MARK = 4
    INVISIBLE = 8  # it holds a word together, but neither starts nor ends one
    ATTACHED = 16  # an accent or the like, which no morph starts with
    UNSPACED = 32  # in place of LETTER, for a script that forms no word with others
    JOINING = 64  # punctuation that some rule lets stand inside a word
    LEADING = 128  # with MARK, for a user's own letter, which may also stand before a word's first

cdef struct Text:
    void* data
    int kind
    Py_ssize_t size

cdef struct Span:
    Py_ssize_t start, end
    uint64_t key
    int64_t guess  # the id that it most likely has, or -1
    PyObject* value


@cython.final
cdef class Scanner:
    cdef const uint8_t[::1] classes
    cdef vector[Join] joins

    cdef int scan(self, Text text, vector[Span]& found) except -1 nogil


cdef inline Text view(text) except *:
    if not isinstance(text, str):
        raise TypeError(f"Expected a text as a str, not {type(text).__name__}.")
    cdef Py_ssize_t size = len(<str>text)
    return Text(PyUnicode_DATA(text), PyUnicode_KIND(text), size)
