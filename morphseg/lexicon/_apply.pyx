"""Applies a stemmer's table and rules. Saved models depend on every step here."""

import numpy as np

cimport cython
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_AsUCS4, PyUnicode_FromKindAndData
from libc.stdint cimport int64_t, uint32_t, uint64_t

from morphseg.text._scanner cimport DIGIT
from morphseg.text._strings cimport MAX_LENGTH, hash_edges, hash_of
from morphseg.text._table cimport StringTable, find


cdef enum:
    SUFFIX_ROUNDS = 2  # stemmer.SUFFIX_ROUNDS


cdef inline int64_t find_letters(StringTable table, const uint32_t* letters, Py_ssize_t size) noexcept nogil:
    return find(&table.table, hash_of(letters, size), letters, size)


@cython.final
cdef class Affixes:
    """`rules.Rules` for one side of a word."""

    def __cinit__(self, rules, Py_ssize_t shortest, bint at_end):
        self.table, self.strips = rules.affixes.table, rules.strips
        self.longest, self.shortest, self.at_end = rules.affixes.lengths.max(initial=0), shortest, at_end

    cdef Py_ssize_t strip_size(self, const uint32_t* letters, Py_ssize_t size) noexcept nogil:
        cdef uint64_t left[MAX_LENGTH]
        cdef uint64_t right[MAX_LENGTH]
        cdef Py_ssize_t length, edge = min(self.longest + 1, size, <Py_ssize_t>MAX_LENGTH)
        cdef int64_t rule
        hash_edges(letters + (size - edge if self.at_end else 0), edge, left, right)
        for length in range(edge - 1, 0, -1):
            if self.at_end:
                rule = find(&self.table.table, right[edge - length], letters + size - length, length)
            else:
                rule = find(&self.table.table, left[length], letters, length)
            if rule >= 0:
                return self.strips[rule] if size - self.strips[rule] >= self.shortest else 0
        return 0

    def strip_sizes(self, const uint32_t[::1] codes, const int64_t[::1] starts, const int64_t[::1] ends):
        """How many letters each `codes[start:end]` loses."""
        cdef int64_t[::1] sizes = np.zeros(starts.shape[0], np.int64)
        cdef Py_ssize_t i
        with nogil:
            for i in range(starts.shape[0]):
                sizes[i] = self.strip_size(&codes[starts[i]], ends[i] - starts[i])
        return np.asarray(sizes)


@cython.final
cdef class Lookup:
    """`stem_of` has the number of each entry's stem among the entries."""

    def __cinit__(self, entries, stem_of, Affixes prefixes not None, Affixes suffixes not None, classes, Guess guess):
        self.table, self.codes, self.offsets, self.stem_of = entries.table, entries.codes, entries.offsets, stem_of
        self.prefixes, self.suffixes, self.classes, self.guess = prefixes, suffixes, classes, guess

    cdef int64_t search(self, const uint32_t* letters, Py_ssize_t* start, Py_ssize_t* end) noexcept nogil:
        """Strip `letters[start:end]` until it is an entry: first nothing, then a prefix, then suffixes.

        Returns that entry, or -1.
        """
        cdef int64_t entry = find_letters(self.table, letters, end[0])
        cdef Py_ssize_t at, size
        if entry >= 0:
            return entry
        for at in range(end[0]):
            if self.classes[letters[at]] & DIGIT:  # a number or a code has no affixes
                return -1
        start[0] = self.prefixes.strip_size(letters, end[0])
        if start[0]:
            entry = find_letters(self.table, letters + start[0], end[0] - start[0])
            if entry >= 0:
                return entry
        for _ in range(SUFFIX_ROUNDS):
            size = self.suffixes.strip_size(letters + start[0], end[0] - start[0])
            if not size:
                break
            end[0] -= size
            entry = find_letters(self.table, letters + start[0], end[0] - start[0])
            if entry >= 0:
                break
        return entry

    cdef int64_t guess_entry(self, const uint32_t* letters, Py_ssize_t size, Letters* lemma) noexcept nogil:
        """`Guess.guess`, for a word that `search` did not find. A number or a code has no forms."""
        cdef Py_ssize_t at
        lemma.size = 0
        if self.guess is None:
            return -1
        for at in range(size):
            if self.classes[letters[at]] & DIGIT:
                return -1
        return self.guess.guess(letters, size, lemma)

    cdef int64_t locate(
        self, const uint32_t** letters, Py_ssize_t* start, Py_ssize_t* end, Letters* room
    ) noexcept nogil:
        """Return the entry whose stem the word has. If that is -1, the stem is then `letters[start:end]`."""
        cdef int64_t entry = self.search(letters[0], start, end)
        if entry < 0:
            entry = self.guess_entry(letters[0], end[0], room)
            if entry < 0 and room.size:
                letters[0], end[0] = room.at, room.size
        return entry

    cdef str stem(self, const uint32_t* letters, Py_ssize_t size):
        cdef Letters room
        cdef Py_ssize_t start = 0, end = size
        cdef int64_t entry = self.locate(&letters, &start, &end, &room)
        if entry >= 0:
            return self.stem_of_entry(entry)
        return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, letters + start, end - start)

    def stems(self, words):
        cdef uint32_t letters[MAX_LENGTH]
        cdef list found = []
        cdef str word
        for word in words:
            if len(word) > MAX_LENGTH:
                found.append(word)
            else:
                PyUnicode_AsUCS4(word, <Py_UCS4*>letters, MAX_LENGTH, False)
                found.append(self.stem(letters, len(word)))
        return found

    def trace(self, str word not None):
        """Return the entry that the word leads to, or -1, and what the rules made of the word by then."""
        cdef uint32_t typed[MAX_LENGTH]
        cdef const uint32_t* letters = typed
        cdef Letters room
        cdef Py_ssize_t start = 0, end = len(word)
        if end > MAX_LENGTH:
            return -1, word
        PyUnicode_AsUCS4(word, <Py_UCS4*>typed, MAX_LENGTH, False)
        entry = self.locate(&letters, &start, &end, &room)
        return entry, PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, letters + start, end - start)

    def resolve(self, str word not None):
        """Return the entry that the word leads to, or -1, and the word's stem."""
        entry, left = self.trace(word)
        return entry, left if entry < 0 else self.stem_of_entry(entry)

    def find(self, str word not None):
        """Return the word's own entry and its stem, or -1 and the word. No rule is asked."""
        cdef uint32_t letters[MAX_LENGTH]
        if len(word) > MAX_LENGTH:
            return -1, word
        PyUnicode_AsUCS4(word, <Py_UCS4*>letters, MAX_LENGTH, False)
        entry = find_letters(self.table, letters, len(word))
        return entry, word if entry < 0 else self.stem_of_entry(entry)

    cdef str stem_of_entry(self, int64_t entry):
        cdef int64_t start = self.offsets[self.stem_of[entry]], end = self.offsets[self.stem_of[entry] + 1]
        return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, &self.codes[start], end - start)
