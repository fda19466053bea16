"""`Recipe.weighted_terms` under `stem` and `parts`, for the words that fold letter by letter."""

import numpy as np

cimport cython
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.stdint cimport int16_t, int64_t, uint16_t, uint32_t

from morphseg.stemming._apply cimport Lookup
from morphseg.stemming._parts cimport Parts
from morphseg.text._strings cimport MAX_LENGTH
from morphseg.text._words cimport Shortcut


cdef enum:
    CODES = 0x10000  # a word with a later code point is left to Python
    LONGEST_FOLD = 3  # the ligature ffi

cdef enum:  # in place of a size
    NOT_ASKED = 0
    NOT_PLAIN = -1

cdef struct Fold:
    int16_t size
    uint16_t letters[LONGEST_FOLD]


cdef inline str text_of(const uint32_t* letters, Py_ssize_t size):
    return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, letters, size)


@cython.final
cdef class StemTerms(Shortcut):
    """Gives a word's one term, or a tuple of its terms. Without `parts`, the scheme is `stem`."""

    cdef object plain_fold
    cdef object memory  # of `folds`
    cdef Fold* folds  # by code point, filled in as they turn up
    cdef Lookup lookup
    cdef Parts parts
    cdef list stem_texts  # by entry, so that a family's words share one str; None until it is needed
    cdef frozenset stopped_words, stopped_terms
    cdef dict given, renamed

    def __cinit__(self, plain_fold, Lookup lookup not None, Parts parts, stops, overrides):
        cdef unsigned char[::1] memory = np.zeros(CODES * sizeof(Fold), np.uint8)
        self.plain_fold, self.memory, self.folds = plain_fold, memory, <Fold*>&memory[0]
        self.lookup, self.parts = lookup, parts
        self.stem_texts = [None] * lookup.stem_of.shape[0] if parts is None else []
        self.stopped_words, self.stopped_terms = frozenset(stops.words), frozenset(stops.terms)
        self.given, self.renamed = dict(overrides.words), dict(overrides.renamed)

    cdef int ask(self, uint32_t code) except -1:
        cdef str folded = self.plain_fold(chr(code))
        cdef Py_ssize_t at
        if not folded or len(folded) > LONGEST_FOLD or ord(max(folded)) >= CODES:
            self.folds[code].size = NOT_PLAIN
            return 0
        for at in range(len(folded)):
            self.folds[code].letters[at] = ord(folded[at])
        self.folds[code].size = len(folded)
        return 0

    cdef Py_ssize_t fold(self, const uint32_t* letters, Py_ssize_t size, uint32_t* folded) except -1:
        """Returns the size of the folded word, which is its own host, or 0 if Python must fold it."""
        cdef Py_ssize_t at, i, done = 0
        cdef const Fold* fold
        for at in range(size):
            if letters[at] >= CODES:
                return 0
            fold = &self.folds[letters[at]]
            if fold.size == NOT_ASKED:
                self.ask(letters[at])
            if fold.size == NOT_PLAIN or done + fold.size > MAX_LENGTH:
                return 0
            for i in range(fold.size):
                folded[done + i] = fold.letters[i]
            done += fold.size
        return done

    cdef str stem(self, const uint32_t* letters, Py_ssize_t size):
        """`Lookup.stem`, with one str a family."""
        cdef Py_ssize_t start = 0, end = size
        cdef int64_t entry = self.lookup.search(letters, &start, &end)
        if entry < 0:
            return text_of(letters + start, end - start)
        entry = self.lookup.stem_of[entry]
        if self.stem_texts[entry] is None:
            start, end = self.lookup.offsets[entry], self.lookup.offsets[entry + 1]
            self.stem_texts[entry] = text_of(&self.lookup.codes[start], end - start)
        return self.stem_texts[entry]

    cdef object unstopped(self, list terms):
        if self.stopped_terms:
            terms = [term for term in terms if term not in self.stopped_terms]
        return terms[0] if len(terms) == 1 else tuple(terms)

    cdef object value(self, const uint32_t* letters, Py_ssize_t size):
        cdef uint32_t folded[MAX_LENGTH]
        cdef list terms
        size = self.fold(letters, size, folded)
        if not size:
            return None
        if self.stopped_words or self.given:
            host = text_of(folded, size)
            if host in self.stopped_words:
                return ()
            if host in self.given:
                return self.unstopped([self.given[host]])
        if self.parts is None:
            term = self.stem(folded, size)
            if self.renamed:
                term = self.renamed.get(term, term)
            return () if self.stopped_terms and term in self.stopped_terms else term
        terms = self.parts.terms(folded, size)
        if self.renamed:
            terms = list(dict.fromkeys([self.renamed.get(term, term) for term in terms]))
        return self.unstopped(terms)
