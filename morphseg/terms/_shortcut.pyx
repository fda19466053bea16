"""Takes ordinary words straight to the lexicon's kernel, without making Python strings of them."""

import numpy as np

cimport cython
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.stdint cimport int8_t, uint8_t, uint16_t, uint32_t
from libc.string cimport memcpy

from morphseg.text._cache cimport Shortcut, Word
from morphseg.text._strings cimport MAX_LENGTH


cdef enum:
    CODES = 0x10000  # a word with a later code point is left to Python
    LONGEST_FOLD = 3  # the ligature ffi

cdef enum:  # in place of a size
    NOT_ASKED = 0
    NOT_PLAIN = -1

cdef struct Fold:
    int8_t size
    uint8_t has_suffix_mark
    uint16_t letters[LONGEST_FOLD]


cdef inline str text_of(const uint32_t* letters, Py_ssize_t size):
    return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, letters, size)


@cython.final
cdef class PlainWords(Shortcut):
    """Folds each word letter by letter, and asks `of_hosts` for its terms.

    It applies no stop and no override. A word that one of them touches is left to `Recipe`, as is a word whose
    letters fold by their neighbours, such as an `a` with a separate accent.
    """

    cdef object spelling
    cdef object memory  # of `folds`
    cdef Fold* folds  # by code point, filled in as they turn up
    cdef Shortcut of_hosts
    cdef frozenset edited_words, edited_terms

    def __cinit__(self, spelling, Shortcut of_hosts not None, frozenset edited_words, frozenset edited_terms):
        cdef unsigned char[::1] memory = np.zeros(CODES * sizeof(Fold), np.uint8)
        self.spelling, self.memory, self.folds = spelling, memory, <Fold*>&memory[0]
        self.of_hosts, self.edited_words, self.edited_terms = of_hosts, edited_words, edited_terms

    cdef int ask(self, uint32_t code) except -1:
        cdef str folded = self.spelling.plain_fold(chr(code))
        cdef Py_ssize_t at
        if not folded or len(folded) > LONGEST_FOLD or ord(max(folded)) >= CODES:
            self.folds[code].size = NOT_PLAIN
            return 0
        for at in range(len(folded)):
            self.folds[code].letters[at] = ord(folded[at])
        self.folds[code].has_suffix_mark = not set(folded).isdisjoint(self.spelling.suffix_marks)
        self.folds[code].size = len(folded)
        return 0

    cdef Py_ssize_t fold(self, Word* word) except -1:
        """Put the folded host in the word's place. Returns its size, or 0 if the word is left to Python."""
        cdef uint32_t folded[MAX_LENGTH]
        cdef Py_ssize_t at, i, done = 0
        cdef const Fold* fold
        cdef bint has_suffix_mark = False
        for at in range(word.size):
            if word.letters[at] >= CODES:
                return 0
            fold = &self.folds[word.letters[at]]
            if fold.size == NOT_ASKED:
                self.ask(word.letters[at])
            if fold.size == NOT_PLAIN or done + fold.size > MAX_LENGTH:
                return 0
            for i in range(fold.size):
                folded[done + i] = fold.letters[i]
            done += fold.size
            has_suffix_mark |= fold.has_suffix_mark
        memcpy(word.letters, folded, done * sizeof(uint32_t))
        if not (has_suffix_mark or self.edited_words):
            return done
        cdef str text = text_of(folded, done)
        cdef str host = self.spelling.host(text) if has_suffix_mark else text
        return 0 if text in self.edited_words or host in self.edited_words else len(host)

    cdef bint is_edited(self, value) except -1:
        if type(value) is tuple:
            return not self.edited_terms.isdisjoint(value)
        return value in self.edited_terms

    cdef list values(self, Word* words, Py_ssize_t count):
        cdef Py_ssize_t i
        for i in range(count):
            words[i].size = self.fold(&words[i])
        cdef list values = self.of_hosts.values(words, count)
        if self.edited_terms:
            for i in range(count):
                if self.is_edited(values[i]):
                    values[i] = None
        return values
