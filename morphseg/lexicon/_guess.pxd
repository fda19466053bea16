from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t

from morphseg.lexicon._network cimport Layers
from morphseg.text._table cimport StringTable


cdef enum:
    LONGEST_GUESSED = 60  # letters; a longer word is its own lemma
    ROOM = 128  # for such a word, with what a rewrite adds at each end
    MAX_CANDIDATES = 24
    FEATURES = 18  # guesser.FEATURES

cdef struct Letters:
    Py_ssize_t size
    uint32_t at[ROOM]

cdef struct Candidate:
    int64_t entry  # the known word that it leads to, or -1
    uint64_t key  # its lemma's entry, or for an unknown lemma the hash
    int8_t features[FEATURES]
    Letters letters

cdef struct Candidates:
    Py_ssize_t size
    Candidate at[MAX_CANDIDATES + 1]  # the last is a draft


cdef class Side:
    cdef StringTable contexts
    cdef const int32_t[::1] offsets, adds
    cdef const uint8_t[::1] strips, costs
    cdef const uint32_t[::1] added_codes
    cdef const int64_t[::1] added_offsets
    cdef Py_ssize_t longest
    cdef bint at_end

    cdef int64_t context(self, const Letters* word, Py_ssize_t size) noexcept nogil
    cdef int64_t longest_context(self, const Letters* word, Py_ssize_t* size) noexcept nogil
    cdef bint changes(self, Py_ssize_t option) noexcept nogil
    cdef bint apply(self, Py_ssize_t option, const Letters* word, Letters* result) noexcept nogil
    cdef int cost_of_staying(self, int64_t context) noexcept nogil


cdef class Guess:
    cdef StringTable table
    cdef const uint32_t[::1] codes
    cdef const int64_t[::1] offsets
    cdef const int32_t[::1] lemma_of
    cdef const uint8_t[::1] standing, commonness
    cdef Side endings, beginnings, enclitics, proclitics
    cdef tuple weights
    cdef Layers layers
    cdef int8_t coverage

    cdef int64_t visible(self, uint64_t key, const uint32_t* letters, Py_ssize_t size) noexcept nogil
    cdef Candidate* offer(self, Candidates* found, int cost) noexcept nogil
    cdef void offer_endings(self, const Letters* word, int front_cost, int clitic, Candidates* found) noexcept nogil
    cdef void offer_fronts(self, const Letters* word, Candidates* found) noexcept nogil
    cdef void offer_heads(self, const Letters* word, Candidates* found) noexcept nogil
    cdef void gather(self, const Letters* word, Candidates* found) noexcept nogil
    cdef int64_t guess(self, const uint32_t* letters, Py_ssize_t size, Letters* lemma) noexcept nogil
