"""Substring hashes, and an open-addressing table of integers.

Different strings can have the same hash. To tell strings apart, use `_table.StringTable`.
"""

import numpy as np

from cpython.unicode cimport PyUnicode_Substring
from libc.stdlib cimport free, malloc


cdef int grow(Table* table) except -1 nogil:
    cdef Table old = table[0]
    cdef int64_t i
    cdef Slot* slots = <Slot*>malloc(sizeof(Slot) << (old.bits + 1))
    if slots == NULL:
        raise MemoryError()
    table.slots, table.bits = slots, old.bits + 1
    for i in range(<int64_t>1 << table.bits):
        slots[i].key, slots[i].id = 0, -1
    if old.slots != NULL:
        for i in range(<int64_t>1 << old.bits):
            if old.slots[i].id >= 0:
                slot_of(table, old.slots[i].key)[0] = old.slots[i]
        free(old.slots)
    return 0


cdef int check_lengths(const int64_t[::1] offsets) except -1:
    cdef Py_ssize_t i
    for i in range(offsets.shape[0] - 1):
        if not 0 <= offsets[i + 1] - offsets[i] <= MAX_LENGTH:
            raise ValueError("a word is too long for the compiled code")
    return 0


cdef class Index:
    """Numbers integers from 0, in the order of their first appearance."""

    def __cinit__(self):
        self.table.bits = 3
        grow(&self.table)

    def __dealloc__(self):
        free(self.table.slots)

    def __len__(self):
        return self.table.size

    def add(self, const uint64_t[::1] keys):
        cdef int64_t[::1] ids = np.empty(keys.shape[0], np.int64)
        cdef Py_ssize_t i
        with nogil:
            for i in range(keys.shape[0]):
                ids[i] = add(&self.table, keys[i])
        return ids.base

    def find(self, const uint64_t[::1] keys):
        cdef int64_t[::1] ids = np.empty(keys.shape[0], np.int64)
        cdef Py_ssize_t i
        with nogil:
            for i in range(keys.shape[0]):
                ids[i] = find(&self.table, keys[i])
        return ids.base


def edge_hashes(const uint32_t[::1] codes, const int64_t[::1] offsets):
    cdef uint64_t[::1] left = np.empty(codes.shape[0], np.uint64)
    cdef uint64_t[::1] right = np.empty(codes.shape[0], np.uint64)
    cdef Py_ssize_t i, at
    with nogil:
        for i in range(offsets.shape[0] - 1):
            at = offsets[i]
            hash_edges(&codes[at], offsets[i + 1] - at, &left[at], &right[at])
    return left.base, right.base


def pieces(word, bytes tags not None):
    """The word cut before each letter whose tag is not zero."""
    cdef Py_ssize_t at, start = 0, size = len(tags)
    cdef const char* tag = tags
    cdef list found = []
    if not isinstance(word, str):
        raise TypeError("a word must be a str")
    for at in range(1, size + 1):
        if at == size or tag[at]:
            found.append(PyUnicode_Substring(word, start, at))
            start = at
    return found
