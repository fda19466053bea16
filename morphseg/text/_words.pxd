from libc.stdint cimport uint32_t

from morphseg.text._strings cimport MAX_LENGTH


cdef extern from *:
    """
    #ifdef __GNUC__
    /* Without the empty statement, GCC finds that a function which only prefetches does nothing, and drops it. */
    #define prefetch(address) do { __builtin_prefetch(address); __asm__ volatile(""); } while (0)
    #else
    #define prefetch(address) ((void)0)
    #endif
    """
    void prefetch(const void* address) noexcept nogil  # a look-up mostly waits for memory, so it asks early

cdef enum:  # the bits of words.Kind
    LETTER = 1
    DIGIT = 2
    MARK = 4
    INVISIBLE = 8  # it holds a word together, but neither starts nor ends one
    ATTACHED = 16  # an accent or the like, which no morph starts with
    UNSPACED = 32  # in place of LETTER, for a script that forms no word with others
    JOINING = 64  # punctuation that some rule lets stand inside a word
    LEADING = 128  # with MARK, for a user's own letter, which may also stand before a word's first

cdef enum:
    GROUP = 32  # the most words that a Shortcut is given at a time

cdef struct Word:
    Py_ssize_t size
    uint32_t letters[MAX_LENGTH]


cdef class Shortcut:
    cdef list values(self, Word* words, Py_ssize_t count)
