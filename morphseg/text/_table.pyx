"""An exact table of strings: a hash says where to look, and the letters decide."""

import numpy as np

from libc.stdint cimport UINT32_MAX, UINT64_MAX
from libc.stdlib cimport free, malloc
from libc.string cimport memset

from morphseg.text._strings cimport extend, hash_of

cdef int MAX_BITS = 32  # an entry keeps this much of its hash
cdef int LARGE_BITS = 20  # 16 MB
cdef uint64_t hash_mask = UINT64_MAX

cdef enum:
    HASHED_AHEAD = 256


def _set_hash_mask(uint64_t mask):
    """For tests: tables made from now on use only these bits of a hash. Returns the previous mask."""
    global hash_mask
    previous, hash_mask = hash_mask, mask
    return previous


cdef int grow(Table* table) except -1 nogil:
    return resize(table, table.bits + 1)


cdef int bits_for(int64_t size) noexcept nogil:
    """A table is at most two fifths full, as `add` keeps it. A large one saves memory, at up to two thirds."""
    cdef int bits = 4
    while size * 5 > (<int64_t>2 << bits) and (bits < LARGE_BITS or size * 3 > (<int64_t>2 << bits)):
        bits += 1
    return bits


cdef int resize(Table* table, int bits) except -1 nogil:
    cdef uint64_t i, at
    cdef Entry* entries = <Entry*>malloc(sizeof(Entry) << bits) if bits <= MAX_BITS else NULL
    if entries == NULL:
        raise MemoryError()
    prefer_huge_pages(entries, sizeof(Entry) << bits)
    memset(entries, -1, sizeof(Entry) << bits)
    if table.entries != NULL:
        for i in range(<uint64_t>1 << table.bits):
            if table.entries[i].id >= 0:
                at = table.entries[i].check >> (MAX_BITS - bits)
                while entries[at].id >= 0:
                    at = (at + 1) & ((<uint64_t>1 << bits) - 1)
                entries[at] = table.entries[i]
        free(table.entries)
    table.entries, table.bits = entries, bits
    return 0


def span_hashes(const uint32_t[::1] codes, const int64_t[::1] starts, const int64_t[::1] ends):
    """The hash of each `codes[start:end]`."""
    if starts.shape[0] != ends.shape[0]:
        raise ValueError("each span needs a start and an end")
    cdef uint64_t[::1] keys = np.empty(starts.shape[0], np.uint64)
    cdef uint64_t key = 0
    cdef Py_ssize_t i, start = 0, end = 0
    with nogil:
        for i in range(starts.shape[0]):
            if not 0 <= starts[i] <= ends[i] <= codes.shape[0]:
                raise ValueError("a span lies outside the letters")
            if starts[i] != start or ends[i] < end:  # or else it continues the last one, as a word's stems do
                key, start, end = 0, starts[i], starts[i]
            while end < ends[i]:
                key = extend(key, codes[end])
                end += 1
            keys[i] = key
    return keys.base


cdef class StringTable:
    """Numbers spans of `codes` from 0, in order of appearance, and equal strings alike.

    It copies no letters, so `codes` must not change.
    """

    def __cinit__(self, const uint32_t[::1] codes not None):
        if codes.shape[0] > UINT32_MAX:
            raise ValueError("there are too many letters for one table")
        self.codes = codes
        self.table.letters, self.table.bits, self.table.mask = &codes[0], 3, hash_mask
        grow(&self.table)

    def __dealloc__(self):
        free(self.table.entries)

    def __len__(self):
        return self.table.size

    @staticmethod
    def of(const uint32_t[::1] codes not None, const int64_t[::1] offsets not None):
        """Return the table of the strings between the offsets. Unlike `add`, it needs no memory but its own."""
        cdef StringTable made = StringTable(codes)
        cdef Table* table = &made.table
        cdef uint64_t keys[HASHED_AHEAD]
        cdef Py_ssize_t i, size, first = 0, count = offsets.shape[0] - 1
        cdef Entry* entry
        with nogil:
            resize(table, bits_for(count))
            while first < count:
                for i in range(first, min(first + HASHED_AHEAD, count)):
                    if not 0 <= offsets[i] <= offsets[i + 1] <= codes.shape[0]:
                        raise ValueError("a span lies outside the letters")
                    keys[i - first] = hash_of(table.letters + offsets[i], offsets[i + 1] - offsets[i])
                    prefetch(first_place(table, keys[i - first]))
                for i in range(first, min(first + HASHED_AHEAD, count)):
                    size = offsets[i + 1] - offsets[i]
                    entry = entry_of(table, keys[i - first], table.letters + offsets[i], size)
                    if entry.id < 0:
                        entry[0] = Entry(check_of(table, keys[i - first]), table.size, offsets[i], size)
                        table.size += 1
                first += HASHED_AHEAD
        return made

    # Both methods hash first: in a loop of their own, the table's cache misses overlap. Each id takes its hash's place.

    def add(self, const int64_t[::1] starts, const int64_t[::1] ends):
        """The number of each span of the table's own letters."""
        cdef int64_t[::1] ids = span_hashes(self.codes, starts, ends).view(np.int64)
        cdef Py_ssize_t i
        with nogil:
            for i in range(ids.shape[0]):
                ids[i] = add(&self.table, ids[i], starts[i], ends[i] - starts[i])
        return ids.base

    def find(self, const uint32_t[::1] codes, const int64_t[::1] starts, const int64_t[::1] ends):
        """The number of each span of any letters, or -1."""
        cdef int64_t[::1] ids = span_hashes(codes, starts, ends).view(np.int64)
        cdef Py_ssize_t i
        with nogil:
            for i in range(ids.shape[0]):
                ids[i] = find(&self.table, ids[i], &codes[starts[i]], ends[i] - starts[i])
        return ids.base
