from libc.stdint cimport int64_t, uint32_t, uint64_t


cdef enum:
    MAX_LENGTH = 200  # words.MAX_WORD_LENGTH: the size of the kernels' buffers

cdef struct Slot:
    uint64_t key
    int64_t id  # -1 in a free slot

cdef struct Table:
    Slot* slots
    int bits
    int64_t size


cdef class Index:
    cdef Table table


cdef int grow(Table* table) except -1 nogil
cdef int check_lengths(const int64_t[::1] offsets) except -1


cdef inline uint64_t extend(uint64_t key, uint32_t code) noexcept nogil:
    """The hash of a string with one more letter. The empty string's is 0."""
    return key * 0x9E3779B97F4A7C13ULL + code + 1


cdef inline uint64_t hash_of(const uint32_t* codes, Py_ssize_t size) noexcept nogil:
    cdef uint64_t key = 0
    cdef Py_ssize_t i
    for i in range(size):
        key = extend(key, codes[i])
    return key


cdef inline void hash_edges(
    const uint32_t* codes, Py_ssize_t size, uint64_t* left, uint64_t* right
) noexcept nogil:
    """The hashes of word[:i] and word[i:], for each i below the word's size."""
    cdef uint64_t key = 0, power = 1
    cdef Py_ssize_t i
    for i in range(size):
        left[i] = key
        key = extend(key, codes[i])
    key = 0
    for i in range(size - 1, -1, -1):
        key += (codes[i] + <uint64_t>1) * power
        power *= 0x9E3779B97F4A7C13ULL
        right[i] = key


cdef inline uint64_t scatter(uint64_t key) noexcept nogil:
    """A hash whose high bits depend on every letter."""
    return (key ^ (key >> 32)) * 0xD6E8FEB86659FD93ULL


cdef inline Slot* slot_of(const Table* table, uint64_t key) noexcept nogil:
    cdef uint64_t at = scatter(key) >> (64 - table.bits)
    while table.slots[at].key != key and table.slots[at].id >= 0:
        at = (at + 1) & ((<uint64_t>1 << table.bits) - 1)
    return &table.slots[at]


cdef inline int64_t find(const Table* table, uint64_t key) noexcept nogil:
    return slot_of(table, key).id


cdef inline int64_t add(Table* table, uint64_t key) except -1 nogil:
    """The key's id. A new key gets the next free one."""
    cdef Slot* slot = slot_of(table, key)
    if slot.id >= 0:
        return slot.id
    slot.key = key
    slot.id = table.size
    table.size += 1
    if table.size * 5 > (<int64_t>2 << table.bits):
        grow(table)
    return table.size - 1
