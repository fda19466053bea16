"""The terms of many hosts at a time, under `stem` and `parts`. It asks early for the memory that `Lookup` will read."""

cimport cython
from cpython.list cimport PyList_GET_ITEM
from cpython.sequence cimport PySequence_Fast_ITEMS
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.stdint cimport int64_t, uint32_t, uint64_t

from morphseg.lexicon._apply cimport Lookup
from morphseg.lexicon._guess cimport Letters
from morphseg.lexicon._parts cimport Parts
from morphseg.text._cache cimport GROUP, Shortcut, Word
from morphseg.text._strings cimport extend, hash_of
from morphseg.text._table cimport Entry, Table, check_of, first_place, likely_entry, prefetch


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

    cdef Lookup lookup
    cdef Parts parts
    cdef list families  # by the stem's entry, the value that its words share; None until it is needed

    def __cinit__(self, Lookup lookup not None, Parts parts):
        self.lookup, self.parts = lookup, parts
        self.families = [None] * lookup.stem_of.shape[0]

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

    cdef object by_scheme(self, const Word* word, const uint32_t* stem, Py_ssize_t stem_size):
        if self.parts is None:
            return text_of(stem, stem_size)
        return tuple(self.parts.terms(word.letters, word.size))

    cdef object value(self, const Word* word, const Stem* stem):
        cdef Py_ssize_t start = stem.start, end = stem.end
        cdef int64_t entry = stem.entry
        cdef Letters lemma
        if entry < 0:
            entry = self.lookup.guess_entry(word.letters, word.size, &lemma)
            if entry < 0 and lemma.size:
                return self.by_scheme(word, lemma.at, lemma.size)
            if entry < 0:
                return self.by_scheme(word, word.letters + start, end - start)
            entry = self.lookup.stem_of[entry]
        if self.families[entry] is None:  # under both schemes, the stem decides the terms of a word that finds an entry
            start, end = self.lookup.offsets[entry], self.lookup.offsets[entry + 1]
            self.families[entry] = self.by_scheme(word, &self.lookup.codes[start], end - start)
        return self.families[entry]

    cdef list values(self, Word* words, Py_ssize_t count):
        cdef Stem stems[GROUP]
        cdef Py_ssize_t i
        self.fetch(words, count)
        self.find_stems(words, count, stems)
        return [self.value(&words[i], &stems[i]) if words[i].size else None for i in range(count)]
