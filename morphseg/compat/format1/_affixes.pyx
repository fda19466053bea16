"""Format 1's way to give roles to morphs."""

from libc.math cimport log
from libc.stdint cimport int64_t, uint8_t, uint32_t

from morphseg.roles._roles cimport PREFIX, STEM, SUFFIX, Labeller
from morphseg.text._strings cimport MAX_LENGTH, hash_of
from morphseg.text._table cimport StringTable, find


cdef enum:
    PREFIX_LIKE = 1
    SUFFIX_LIKE = 2


cdef class AffixLabeller(Labeller):
    """The first stem is the first morph that is no prefix, or failing that the least like an affix."""

    cdef StringTable affixes
    cdef const uint8_t[::1] kinds
    cdef const int64_t[::1] uses

    def __init__(self, StringTable affixes not None, const uint8_t[::1] kinds, const int64_t[::1] uses):
        self.affixes, self.kinds, self.uses = affixes, kinds, uses

    cdef void label_part(
        self, const uint32_t* codes, Py_ssize_t size, const uint8_t* cuts, uint8_t* tags
    ) noexcept nogil:
        cdef Py_ssize_t starts[MAX_LENGTH + 1]
        cdef int64_t ids[MAX_LENGTH]
        cdef uint8_t kind[MAX_LENGTH]
        cdef Py_ssize_t at, i, length, stem, n = 0, last = 0
        cdef double score, best
        for at in range(size):
            if cuts[at] or at == 0:
                starts[n] = at
                n += 1
        starts[n] = size
        for i in range(n):
            at, length = starts[i], starts[i + 1] - starts[i]
            ids[i] = find(&self.affixes.table, hash_of(&codes[at], length), &codes[at], length)
            kind[i] = self.kinds[ids[i]] if ids[i] >= 0 else 0
        while last < n - 1 and kind[last] & PREFIX_LIKE:
            last += 1
        stem = last
        if last > 0 and kind[last]:
            best = -1e300
            for i in range(last + 1):
                score = min(starts[i + 1] - starts[i], 5) - 0.6 * log(self.uses[ids[i]])
                if score > best:
                    stem, best = i, score
        for i in range(n):
            if i < stem:
                tags[starts[i]] = PREFIX
            else:
                tags[starts[i]] = SUFFIX if i > stem and kind[i] & SUFFIX_LIKE else STEM
