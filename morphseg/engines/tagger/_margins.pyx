"""How sure a lexicon of morphs is of each boundary."""

import numpy as np

from libc.stdint cimport int64_t, uint64_t

from morphseg.text._strings cimport MAX_LENGTH, check_lengths, extend, scatter
from morphseg.text._table cimport Entry, StringTable, prefetch


cdef enum:
    FAR = 10_000  # more than any word's best path costs
    UNKNOWN = 20  # the cost of a letter that is no morph
    WIDEST = 16  # margins are clipped to this, either way
    FETCHED = 5  # the letters prefetched from each start. Few searches go further
    MAX_BITS = 31

cdef enum:  # parents that are no places
    ROOT = -1
    FREE = -2


cdef inline Py_ssize_t place_of(
    const Node* nodes, int bits, uint64_t key, Py_ssize_t parent, uint32_t code
) noexcept nogil:
    """Return the index of the node for `parent` plus the letter `code`, or of the free place where it belongs.

    `key` is the hash of that whole string.
    """
    cdef Py_ssize_t at = scatter(key) >> (64 - bits)
    while (nodes[at].parent != parent or nodes[at].code != code) and nodes[at].parent != FREE:
        at = (at + 1) & ((<Py_ssize_t>1 << bits) - 1)
    return at


cdef class Trie:
    """A lexicon's morphs and costs, given as its `prefix_table` and a cost for each morph.

    A search mostly waits for memory. Here one read a letter is enough, where a `StringTable` needs three.
    """

    def __init__(self, StringTable prefixes not None, const double[::1] costs not None):
        cdef Entry entry
        cdef Py_ssize_t at
        self.bits = max((2 * len(prefixes)).bit_length(), 1)
        if self.bits > MAX_BITS:
            raise MemoryError()
        with nogil:
            self.nodes.assign(<size_t>1 << self.bits, Node(FREE, 0, FAR))
            for at in range(<Py_ssize_t>1 << prefixes.table.bits):
                entry = prefixes.table.entries[at]
                if 0 <= entry.id < costs.shape[0] and entry.size:
                    self.add(prefixes.table.letters + entry.start, entry.size, costs[entry.id])

    cdef void add(self, const uint32_t* codes, Py_ssize_t size, float cost) noexcept nogil:
        cdef Py_ssize_t i, at, parent = ROOT
        cdef uint64_t key = 0
        for i in range(size):
            key = extend(key, codes[i])
            at = place_of(self.nodes.data(), self.bits, key, parent, codes[i])
            self.nodes[at].parent, self.nodes[at].code = parent, codes[i]
            parent = at
        self.nodes[parent].cost = cost

    cdef void fetch(self, const uint32_t* codes, int size) noexcept nogil:
        """Ask memory early for the nodes that `margins` is likely to read."""
        cdef uint64_t key
        cdef int start, i
        for start in range(size):
            key = 0
            for i in range(FETCHED):
                key = extend(key, codes[min(start + i, size - 1)])
                prefetch(&self.nodes[scatter(key) >> (64 - self.bits)])

    cdef int margins(
        self, const uint32_t* codes, int size, bint whole, vector[float]& room, Rows found
    ) except -1 nogil:
        """Fill `found` for one word, as the function `margins` does. `room` is working memory, kept between words."""
        cdef float forward[MAX_LENGTH + 1]
        cdef float backward[MAX_LENGTH + 1]
        cdef float across[MAX_LENGTH + 1]
        cdef float left[MAX_LENGTH + 1]
        cdef int reach[MAX_LENGTH]  # the end of the longest node from each start
        cdef const Node* nodes = self.nodes.data()
        cdef float* costs  # of the morphs from one start, by their ends
        cdef Py_ssize_t at
        cdef int start, end
        cdef uint64_t key
        cdef float total, least
        if room.size() < <size_t>(size * (size + 1)):
            room.resize(size * (size + 1))
        for end in range(size + 1):
            forward[end] = backward[end] = across[end] = FAR
            left[end] = 0
        forward[0] = backward[size] = 0
        for start in range(size):
            costs, key, at, end = &room[start * (size + 1)], 0, ROOT, start
            relax(&forward[start + 1], &left[start + 1], forward[start], UNKNOWN)
            while end < size - (start == 0 and not whole):
                key = extend(key, codes[end])
                at = place_of(nodes, self.bits, key, at, codes[end])
                if nodes[at].parent == FREE:
                    break
                end += 1
                costs[end] = nodes[at].cost
                relax(&forward[end], &left[end], forward[start], nodes[at].cost)
            reach[start] = end
        for start in range(size - 1, -1, -1):
            costs, least = &room[start * (size + 1)], FAR
            found.right[start] = 0
            for end in range(reach[start], start, -1):
                across[end] = min(across[end], least)  # the morphs that end later span this gap
                relax(&backward[start], &found.right[start], backward[end], costs[end])
                total = costs[end] + backward[end] + forward[start]
                least = min(least, total)
            relax(&backward[start], &found.right[start], backward[start + 1], UNKNOWN)
        for end in range(1, size):
            found.margin[end] = min(max(across[end] - forward[end] - backward[end], -<float>WIDEST), <float>WIDEST)
            found.left[end] = left[end]
        return 0


cdef inline void relax(float* best, float* last, float before, float cost) noexcept nogil:
    """Keep a path if it is the cheapest yet, and the cost of its last morph. A branch would often be guessed wrong."""
    cdef float choices[2]
    choices[0], choices[1] = last[0], cost
    last[0] = choices[before + cost < best[0]]
    best[0] = min(best[0], before + cost)


def margins(
    const uint32_t[::1] codes,
    const int64_t[::1] offsets,
    StringTable prefixes not None,
    const double[::1] costs,
    bint whole,
):
    """Return three rows, with a column for the gap before each letter: its margin, and two morphs' costs.

    The margin of `walk|ed` is what the best segmentation with that cut saves over the best without it. The costs are
    those of the morphs on each side of the cut in the former, here `walk` and `ed`.

    Unless `whole`, a word may not be its own morph, which shows the parts of words that the lexicon keeps whole.
    """
    check_lengths(offsets)
    cdef float[:, ::1] found = np.zeros((3, codes.shape[0]), np.float32)
    cdef Trie trie = Trie(prefixes, costs)
    cdef vector[float] room
    cdef Rows rows
    cdef Py_ssize_t w, at
    with nogil:
        for w in range(offsets.shape[0] - 1):
            at = offsets[w]
            rows = Rows(&found[0, at], &found[1, at], &found[2, at])
            trie.fetch(&codes[at], offsets[w + 1] - at)
            trie.margins(&codes[at], offsets[w + 1] - at, whole, room, rows)
    return found.base
