"""`Recipe.weighted_terms` under `stem` and `parts`, for the words that fold letter by letter."""

import numpy as np

cimport cython
from cpython.list cimport PyList_GET_ITEM
from cpython.sequence cimport PySequence_Fast_ITEMS
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.stdint cimport int8_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy

from morphseg.stemming._apply cimport Lookup
from morphseg.stemming._parts cimport Parts
from morphseg.text._strings cimport MAX_LENGTH, extend, hash_of
from morphseg.text._table cimport Entry, Table, check_of, first_place, likely_entry
from morphseg.text._words cimport GROUP, Shortcut, Word, prefetch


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

cdef struct Stem:
    int64_t entry  # -1 if the word leads to none
    Py_ssize_t start, end  # what the rules left of the word


cdef inline str text_of(const uint32_t* letters, Py_ssize_t size):
    return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, letters, size)


cdef void fetch_beginnings(const Table* table, const Word* word) noexcept:
    """The rules look an unseen word up without its suffixes, and `parts` without its last member."""
    cdef uint64_t key = 0
    cdef Py_ssize_t at
    for at in range(word.size):
        key = extend(key, word.letters[at])
        prefetch(first_place(table, key))


cdef void fetch_stem_letters(const Table* table, const Word* word) noexcept:
    """Of the entries that `fetch_beginnings` asked for, the search will compare the letters."""
    cdef const Entry* entry
    cdef uint64_t key = 0
    cdef Py_ssize_t at
    for at in range(word.size):
        key = extend(key, word.letters[at])
        entry = first_place(table, key)
        prefetch(table.letters + (entry.start if entry.check == check_of(table, key) else 0))


@cython.final
cdef class StemTerms(Shortcut):
    """Gives a word's one term, or a tuple of its terms. Without `parts`, the scheme is `stem`."""

    cdef object spelling
    cdef object memory  # of `folds`
    cdef Fold* folds  # by code point, filled in as they turn up
    cdef Lookup lookup
    cdef Parts parts
    cdef list families  # by the stem's entry, the value that its words share; None until it is needed
    cdef frozenset stopped_words, stopped_terms
    cdef dict given, renamed

    def __cinit__(self, spelling, Lookup lookup not None, Parts parts, stops, overrides):
        cdef unsigned char[::1] memory = np.zeros(CODES * sizeof(Fold), np.uint8)
        self.spelling, self.memory, self.folds = spelling, memory, <Fold*>&memory[0]
        self.lookup, self.parts = lookup, parts
        self.families = [None] * lookup.stem_of.shape[0]
        self.stopped_words, self.stopped_terms = frozenset(stops.words), frozenset(stops.terms)
        self.given = {host: term for host, term in overrides.words.items() if host not in overrides.names}
        self.renamed = dict(overrides.renamed)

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
        return self.host_size(text_of(folded, done)) if has_suffix_mark else done

    cdef Py_ssize_t host_size(self, str folded) except -1:
        """A word that is stopped with its suffix is left to Python, since `value` sees only hosts."""
        return 0 if folded in self.stopped_words else len(self.spelling.host(folded))

    cdef void fetch(self, const Word* words, Py_ssize_t count) noexcept:
        """Ask for the memory that the search will read. In one loop a step, the words' cache misses overlap."""
        cdef const Table* table = &self.lookup.table.table
        cdef const Entry* entry
        cdef uint64_t keys[GROUP]
        cdef bint unseen[GROUP]
        cdef Py_ssize_t i
        for i in range(count):
            keys[i] = hash_of(words[i].letters, words[i].size)
            prefetch(first_place(table, keys[i]))
        for i in range(count):
            entry = likely_entry(table, keys[i])
            unseen[i] = entry.id < 0
            if not unseen[i]:
                prefetch(table.letters + entry.start)
                prefetch(table.letters + entry.start + entry.size - 1)
            else:
                fetch_beginnings(table, &words[i])
        for i in range(count):
            if unseen[i]:
                fetch_stem_letters(table, &words[i])

    cdef void find_stems(self, const Word* words, Py_ssize_t count, Stem* stems) noexcept:
        """Also asks for the memory that `value` will read."""
        cdef Py_ssize_t i
        for i in range(count):
            stems[i] = Stem(-1, 0, words[i].size)
            if words[i].size:
                stems[i].entry = self.lookup.search(words[i].letters, &stems[i].start, &stems[i].end)
            if stems[i].entry >= 0:
                prefetch(&self.lookup.stem_of[stems[i].entry])
        for i in range(count):
            if stems[i].entry >= 0:
                stems[i].entry = self.lookup.stem_of[stems[i].entry]
                prefetch(PySequence_Fast_ITEMS(self.families) + stems[i].entry)
                prefetch(&self.lookup.offsets[stems[i].entry])
        for i in range(count):
            if stems[i].entry >= 0:
                prefetch(PyList_GET_ITEM(self.families, stems[i].entry))
                prefetch(&self.lookup.codes[self.lookup.offsets[stems[i].entry]])

    cdef object unstopped(self, list terms):
        if self.stopped_terms:
            terms = [term for term in terms if term not in self.stopped_terms]
        return terms[0] if len(terms) == 1 else tuple(terms)

    cdef object by_scheme(self, const Word* word, const uint32_t* stem, Py_ssize_t stem_size):
        cdef list terms
        if self.parts is None:
            terms = [text_of(stem, stem_size)]
        else:
            terms = self.parts.terms(word.letters, word.size)
        if self.renamed:
            terms = list(dict.fromkeys([self.renamed.get(term, term) for term in terms]))
        return self.unstopped(terms)

    cdef object value(self, const Word* word, const Stem* stem):
        """Of a folded host."""
        if self.stopped_words or self.given:
            host = text_of(word.letters, word.size)
            if host in self.stopped_words:
                return ()
            if host in self.given:
                return self.unstopped([self.given[host]])
        cdef Py_ssize_t start = stem.start, end = stem.end
        cdef int64_t entry = stem.entry
        if entry < 0:
            return self.by_scheme(word, word.letters + start, end - start)
        if self.families[entry] is None:  # under both schemes, the stem decides the terms of a word that finds an entry
            start, end = self.lookup.offsets[entry], self.lookup.offsets[entry + 1]
            self.families[entry] = self.by_scheme(word, &self.lookup.codes[start], end - start)
        return self.families[entry]

    cdef list values(self, Word* words, Py_ssize_t count):
        cdef Stem stems[GROUP]
        cdef Py_ssize_t i
        for i in range(count):
            words[i].size = self.fold(&words[i])
        self.fetch(words, count)
        self.find_stems(words, count, stems)
        return [self.value(&words[i], &stems[i]) if words[i].size else None for i in range(count)]
