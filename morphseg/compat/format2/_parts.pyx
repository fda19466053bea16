"""Applies format 2's `PartTable`. Saved models depend on every step and constant here."""

from morphseg.lexicon._parts import ALONE

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t

from morphseg.lexicon._apply cimport Lookup
from morphseg.lexicon._guess cimport Letters
from morphseg.lexicon._parts cimport Parts, entry_text, has_digit, text_of
from morphseg.text._strings cimport extend, hash_of
from morphseg.text._table cimport find


cdef enum:
    LEAST_TRUST = 1200  # the two members' percents, multiplied
    LONGEST_SUFFIX = 6  # that an unseen word may add to its base

cdef struct Cut:
    int64_t first, second  # stems, or -1


@cython.final
cdef class TableParts(Parts):
    cdef const uint8_t[::1] fronts, backs
    cdef const int32_t[::1] first, second
    cdef Py_ssize_t shortest

    def __cinit__(self, Lookup lookup not None, table, Py_ssize_t shortest):
        self.lookup, self.shortest = lookup, shortest
        self.fronts, self.backs, self.first, self.second = table

    cdef Cut best_cut(self, const uint32_t* letters, Py_ssize_t size) noexcept nogil:
        """The most trusted way to read the word as an entry and a form of another."""
        cdef Cut best = Cut(-1, -1)
        cdef int trust, most = LEAST_TRUST
        cdef Py_ssize_t at, start, end
        cdef int64_t front, back
        cdef uint64_t key = 0
        for at in range(1, size - self.shortest + 1):
            key = extend(key, letters[at - 1])
            front = find(&self.lookup.table.table, key, letters, at) if at >= self.shortest else -1
            if front < 0 or self.fronts[front] * 100 <= most:
                continue
            start, end = 0, size - at
            back = self.lookup.search(letters + at, &start, &end)
            if back < 0 or start or (end < size - at and end <= self.shortest):  # too little of it is left to trust
                continue
            trust = self.fronts[front] * self.backs[back]
            if trust > most:
                most, best = trust, Cut(self.lookup.stem_of[front], self.lookup.stem_of[back])
        return best

    cdef int64_t known_beginning(self, const uint32_t* letters, Py_ssize_t size) noexcept nogil:
        """The stem of the longest entry that starts the word and leaves no more than a suffix, or -1."""
        cdef Py_ssize_t at
        cdef int64_t entry
        for at in range(size - 1, max(self.shortest + 1, size - LONGEST_SUFFIX - 1), -1):
            entry = find(&self.lookup.table.table, hash_of(letters, at), letters, at)
            if entry >= 0:
                return self.lookup.stem_of[entry]
        return -1

    cdef int add(self, list terms, int64_t stem, int depth) except -1:
        """Add a stem, and if it is a compound, its members down to `depth` levels."""
        if stem < 0:
            return 0
        cdef str text = entry_text(self.lookup, stem)
        if text not in terms:
            terms.append(text)
        if depth and self.first[stem] >= 0:
            self.add(terms, self.first[stem], depth - 1)
            self.add(terms, self.second[stem], depth - 1)
        return 0

    cdef list terms(self, const uint32_t* letters, Py_ssize_t size):
        """Of a folded host: its stem, and then its members, or its base, or the stem again with `ALONE`."""
        cdef Py_ssize_t start = 0, end = size
        cdef const uint32_t* left = letters
        cdef Letters room
        cdef int64_t stem = self.lookup.locate(&left, &start, &end, &room)
        cdef Cut cut = Cut(-1, -1)
        cdef list terms
        if stem >= 0:
            stem = self.lookup.stem_of[stem]
            terms, cut = [entry_text(self.lookup, stem)], Cut(self.first[stem], self.second[stem])
        else:
            terms = [text_of(left + start, end - start)]
            if not has_digit(self.lookup, letters, size):
                cut = self.best_cut(letters, size)
                if cut.first < 0:
                    cut.second = self.known_beginning(letters, size)
        self.add(terms, cut.first, 1)
        self.add(terms, cut.second, cut.first >= 0)
        if len(terms) == 1:
            terms.append(terms[0] + ALONE)
        return terms
