"""Finds where the words of a text start and end, and hashes each on the way."""

import secrets

cimport cython
from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.algorithm cimport binary_search
from libcpp.vector cimport vector

from morphseg.text._table cimport Unit


cdef extern from "Python.h":
    Py_UCS4 lower "Py_UNICODE_TOLOWER"(Py_UCS4) noexcept nogil

cdef enum:
    IN_WORD = LETTER | DIGIT | MARK

# Texts come from anyone. With a secret seed, nobody can slow the cache down with words that collide.
cdef uint64_t SEED = secrets.randbits(64)


cdef bint in_ranges(uint32_t letter, const Letters& ranges) noexcept nogil:
    cdef size_t i
    for i in range(ranges.size() // 2):
        if ranges[2 * i] <= letter <= ranges[2 * i + 1]:
            return True
    return False


cdef int is_listed(const Unit* text, Py_ssize_t start, Py_ssize_t end, vector[Letters]& listed) except -1 nogil:
    """Whether `text[start:end]`, in lower case, is among the listed strings."""
    cdef Letters letters
    cdef Py_ssize_t at
    letters.resize(end - start)
    for at in range(start, end):
        letters[at - start] = lower(text[at])
    return binary_search(listed.begin(), listed.end(), letters)


cdef int holds(Join* join, const Unit* text, Py_ssize_t size, Py_ssize_t at, const uint8_t* classes) except -1 nogil:
    """Whether the rule joins what stands on the two sides of `text[at]`."""
    cdef Py_ssize_t start = at, end = at + 1
    if not binary_search(join.marks.begin(), join.marks.end(), <uint32_t>text[at]):
        return False
    if not (classes[text[at - 1]] & join.before and classes[text[at + 1]] & join.after):
        return False
    if not join.script.empty() and not in_ranges(text[at + 1], join.script):
        return False
    if not (join.heads.empty() and join.elided.empty()):
        while start > 0 and classes[text[start - 1]] & (IN_WORD | UNSPACED):  # a kana's accent may be a mark
            start -= 1
        if is_listed(text, start, at, join.elided):
            return False
        if not join.heads.empty() and not is_listed(text, start, at, join.heads):
            return False
    if join.endings.empty():
        return True
    while end < size and classes[text[end]] & IN_WORD:
        end += 1
    return is_listed(text, at + 1, end, join.endings)


cdef int is_joined(
    vector[Join]& joins, const Unit* text, Py_ssize_t size, Py_ssize_t at, const uint8_t* classes
) except -1 nogil:
    cdef size_t i
    if at + 1 < size and classes[text[at + 1]] & (LETTER | DIGIT):
        for i in range(joins.size()):
            if holds(&joins[i], text, size, at, classes):
                return True
    return False


cdef inline uint64_t mixed(uint64_t key, uint32_t letter) noexcept nogil:
    return ((key << 23 | key >> 41) ^ letter) * 0x9E3779B97F4A7C15ULL


cdef int scan_units(
    const Unit* text, Py_ssize_t size, const uint8_t* classes, vector[Join]& joins, vector[Span]& found
) except -1 nogil:
    cdef Py_ssize_t start, end = 0, at = 0
    cdef uint64_t key
    cdef uint8_t kind, inside
    while at < size:
        kind = classes[text[at]]
        if not kind & (LETTER | DIGIT | UNSPACED):
            at += 1
            continue
        inside = (UNSPACED | MARK | INVISIBLE) if kind & UNSPACED else (IN_WORD | INVISIBLE)
        start, key = at, SEED
        while start > end and classes[text[start - 1]] & LEADING:
            start -= 1
        while True:
            key = mixed(key, text[at])
            at += 1
            while at < size and classes[text[at]] & inside:
                key = mixed(key, text[at])
                at += 1
            kind = classes[text[at]] if at < size else 0
            if not (kind & JOINING and inside & LETTER and is_joined(joins, text, size, at, classes)):
                break
        end = at
        while classes[text[end - 1]] & INVISIBLE:
            end -= 1
        found.emplace_back()  # filled in place, since copying a struct that was just written stalls
        found.back().start, found.back().end, found.back().key = start, end, key
        if not kind & (LETTER | DIGIT | UNSPACED):  # or else the next word starts here, in another script
            at += 1
    return 0


cdef list sorted_codes(texts):
    return sorted([[ord(letter) for letter in text] for text in texts])


@cython.final
cdef class Scanner:
    """Finds words, by one class for each code point and by the joins. Add those before any scan."""

    def __cinit__(self, const uint8_t[::1] classes not None):
        if classes.shape[0] != 0x110000:
            raise ValueError("each code point needs a class")
        self.classes = classes

    def add_join(self, marks, before, after, script, heads, endings, elided):
        cdef Join join
        join.marks, join.script = sorted(map(ord, marks)), list(map(ord, script))
        join.before, join.after = before, after
        join.heads, join.endings, join.elided = sorted_codes(heads), sorted_codes(endings), sorted_codes(elided)
        self.joins.push_back(join)

    cdef int scan(self, Text text, vector[Span]& found) except -1 nogil:
        if text.kind == 1:
            return scan_units(<const uint8_t*>text.data, text.size, &self.classes[0], self.joins, found)
        if text.kind == 2:
            return scan_units(<const uint16_t*>text.data, text.size, &self.classes[0], self.joins, found)
        return scan_units(<const uint32_t*>text.data, text.size, &self.classes[0], self.joins, found)

    def spans(self, text):
        cdef vector[Span] found
        self.scan(view(text), found)
        return [(span.start, span.end) for span in found]

    def split(self, text):
        cdef vector[Span] found
        self.scan(view(text), found)
        return [PyUnicode_Substring(text, span.start, span.end) for span in found]
