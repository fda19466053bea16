# The table in which a WordCache finds its words. `_cache.pyx` includes it, so that a look-up is inlined there.

import numpy as np

cimport cython
from cpython.object cimport PyObject
from cpython.unicode cimport PyUnicode_READ
from libc.stdint cimport UINT32_MAX, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from morphseg.text._scanner cimport Span, Text
from morphseg.text._table cimport (
    StringTable,
    Table,
    add,
    entry_of,
    first_place,
    likely_entry,
    prefer_huge_pages,
    prefetch,
)


cdef enum:
    CHUNKS = 3
    SHORT = 8 * CHUNKS  # bytes

cdef struct ShortWord:  # a short word's bytes as they stand in a text, padded with zeros
    uint64_t chunks[CHUNKS]
    int64_t kind  # the text's bytes a letter; 0 for no spelling

cdef uint8_t MASKS[2 * SHORT]  # read from SHORT - n on, it keeps n bytes
memset(MASKS, 0xFF, SHORT)


cdef inline bint spell(const Text* text, const Span* word, ShortWord* spelling) noexcept:
    """False if the word is too long, or too near the text's end for whole chunks to be read."""
    cdef Py_ssize_t i, size = (word.end - word.start) * text.kind
    cdef uint64_t chunk = 0, mask = 0
    if size > SHORT or (text.size - word.start) * text.kind < SHORT:
        return False
    for i in range(CHUNKS):
        memcpy(&chunk, <const uint8_t*>text.data + word.start * text.kind + 8 * i, 8)
        memcpy(&mask, &MASKS[SHORT - size + 8 * i], 8)
        spelling.chunks[i] = chunk & mask
    spelling.kind = text.kind
    return True


cdef inline bint same_spelling(const ShortWord* first, const ShortWord* second) noexcept:
    cdef uint64_t differences = first.kind ^ second.kind
    cdef int i
    for i in range(CHUNKS):
        differences |= first.chunks[i] ^ second.chunks[i]
    return differences == 0


cdef int add_spelling(vector[ShortWord]& spellings) except -1:
    """Append a blank one."""
    cdef vector[ShortWord] larger
    if spellings.size() == spellings.capacity():
        larger.reserve(4 * spellings.size() + 1)  # room that is never written costs no memory
        prefer_huge_pages(larger.data(), larger.capacity() * sizeof(ShortWord))
        larger.assign(spellings.begin(), spellings.end())
        spellings.swap(larger)
    spellings.resize(spellings.size() + 1)
    return 0


@cython.final
cdef class WordTable:
    """Numbers the words of texts. It keeps a copy of their letters, since the texts do not last.

    A loop over a word's letters ends unpredictably, which costs as much as the rest of a look-up. So a short
    word is also kept as it was last spelled, to be compared in a fixed number of steps.
    """

    cdef StringTable strings
    cdef Table* table
    cdef vector[uint32_t] letters
    cdef vector[ShortWord] narrow, wide  # by id: in texts of one byte a letter, and in others

    def __cinit__(self):
        self.strings = StringTable(np.empty(0, np.uint32))
        self.table = &self.strings.table

    cdef inline ShortWord* spellings(self, const Text* text) noexcept:
        return self.narrow.data() if text.kind == 1 else self.wide.data()

    cdef void guess(self, const Text* text, Span* words, Py_ssize_t count, PyObject** values) noexcept:
        """Note the first id with each word's hash. In loops of their own, the cache misses overlap."""
        cdef const ShortWord* spellings = self.spellings(text)
        cdef Py_ssize_t i
        for i in range(count):
            prefetch(first_place(self.table, words[i].key))
        for i in range(count):
            words[i].guess = likely_entry(self.table, words[i].key).id
            prefetch(spellings + max(words[i].guess, 0))
            prefetch(values + max(words[i].guess, 0))

    cdef inline int64_t find(self, const Text* text, const Span* word) noexcept:
        """The id of a word whose guess comes from this table, or -1."""
        cdef ShortWord spelling
        if word.guess < 0:
            return -1
        cdef bint is_short = spell(text, word, &spelling)
        if is_short and same_spelling(&spelling, &self.spellings(text)[word.guess]):
            return word.guess
        cdef int64_t id = self.search(text, word)
        if is_short and id >= 0:
            self.spellings(text)[id] = spelling
        return id

    cdef int64_t search(self, const Text* text, const Span* word) noexcept:
        cdef Py_ssize_t size = word.end - word.start
        if text.kind == 1:
            return entry_of(self.table, word.key, <const uint8_t*>text.data + word.start, size).id
        if text.kind == 2:
            return entry_of(self.table, word.key, <const uint16_t*>text.data + word.start, size).id
        return entry_of(self.table, word.key, <const uint32_t*>text.data + word.start, size).id

    cdef int64_t number(self, const Text* text, const Span* word) except -1:
        cdef int64_t id = self.search(text, word)
        cdef Py_ssize_t i, start = self.letters.size(), size = word.end - word.start
        if id >= 0:
            return id
        if start + size > UINT32_MAX:
            raise ValueError("there are too many letters for one table")
        add_spelling(self.narrow)
        add_spelling(self.wide)
        spell(text, word, &self.spellings(text)[self.table.size])
        self.letters.resize(start + size)
        self.table.letters = self.letters.data()
        for i in range(size):
            self.letters[start + i] = PyUnicode_READ(text.kind, text.data, word.start + i)
        return add(self.table, word.key, start, size)
