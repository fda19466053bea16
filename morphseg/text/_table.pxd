from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t

from morphseg.text._strings cimport scatter


cdef extern from *:
    """
    #ifdef __linux__
    #include <sys/mman.h>
    #endif
    static inline void prefer_huge_pages(void* memory, size_t size) {
    #ifdef MADV_HUGEPAGE
        const size_t huge_page = 2 << 20, skipped = -(size_t)memory % huge_page;
        if (size >= skipped + huge_page) madvise((char*)memory + skipped, size - skipped, MADV_HUGEPAGE);
    #endif
    }
    """
    # For fresh memory that is read at random, where small pages cost a fault each and then miss the TLB
    void prefer_huge_pages(void* memory, size_t size) noexcept nogil

cdef extern from *:
    """
    #ifdef __GNUC__
    /* Without the empty statement, GCC finds that a function which only prefetches does nothing, and drops it. */
    #define prefetch(address) do { __builtin_prefetch(address); __asm__ volatile(""); } while (0)
    #else
    #define prefetch(address) ((void)0)
    #endif
    """
    void prefetch(const void* address) noexcept nogil  # a look-up mostly waits for memory, so it asks early

ctypedef fused Unit:  # the three widths in which Python stores a str
    uint8_t
    uint16_t
    uint32_t

cdef struct Entry:
    uint32_t check  # the string's hash, whose high bits are its first place in the table
    int32_t id  # -1 in a free entry
    uint32_t start, size  # its letters

cdef struct Table:
    const uint32_t* letters
    Entry* entries
    int bits
    int64_t size
    uint64_t mask  # the bits of a hash that count


cdef class StringTable:
    cdef const uint32_t[::1] codes
    cdef Table table


cdef int grow(Table* table) except -1 nogil


cdef inline uint32_t check_of(const Table* table, uint64_t key) noexcept nogil:
    return scatter(key & table.mask) >> 32


cdef inline const Entry* first_place(const Table* table, uint64_t key) noexcept nogil:
    return &table.entries[check_of(table, key) >> (32 - table.bits)]


cdef inline const Entry* likely_entry(const Table* table, uint64_t key) noexcept nogil:
    """The first entry with this hash, or a free one. It reads no letters, so it may be another string's."""
    cdef uint32_t check = check_of(table, key)
    cdef uint64_t at = check >> (32 - table.bits)
    while table.entries[at].check != check and table.entries[at].id >= 0:
        at = (at + 1) & ((<uint64_t>1 << table.bits) - 1)
    return &table.entries[at]


cdef inline bint same_letters(const uint32_t* known, const Unit* letters, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(size):
        if known[i] != letters[i]:
            return False
    return True


cdef inline Entry* entry_of(const Table* table, uint64_t key, const Unit* letters, Py_ssize_t size) noexcept nogil:
    """The entry of the string whose hash is `key`, or the free one where it belongs."""
    cdef uint32_t check = check_of(table, key)
    cdef uint64_t at = check >> (32 - table.bits)
    cdef Entry* entry = &table.entries[at]
    while entry.id >= 0:
        if entry.check == check and entry.size == size and same_letters(table.letters + entry.start, letters, size):
            break
        at = (at + 1) & ((<uint64_t>1 << table.bits) - 1)
        entry = &table.entries[at]
    return entry


cdef inline int64_t find(const Table* table, uint64_t key, const uint32_t* letters, Py_ssize_t size) noexcept nogil:
    """The id of a string from anywhere, or -1."""
    return entry_of(table, key, letters, size).id


cdef inline int64_t add(Table* table, uint64_t key, Py_ssize_t start, Py_ssize_t size) except -1 nogil:
    """The id of a span of the table's own letters. A new string gets the next free one."""
    cdef Entry* entry = entry_of(table, key, table.letters + start, size)
    if entry.id >= 0:
        return entry.id
    entry.check, entry.id, entry.start, entry.size = check_of(table, key), table.size, start, size
    table.size += 1
    if table.size * 5 > (<int64_t>2 << table.bits):
        grow(table)
    return table.size - 1
