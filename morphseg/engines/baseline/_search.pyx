"""Morfessor Baseline's recursive search (thesis 3.3.1).

Every string in use is a node: a morph, or a split into two other nodes. A split is priced from the
counts as they stand, and only the winner is applied.
"""

import numpy as np

cimport cython
from libc.math cimport log
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from morphseg.text._strings cimport MAX_LENGTH, check_lengths, hash_edges, hash_of
from morphseg.text._table cimport StringTable, Table, add, find, first_place, likely_entry, prefetch, same_letters
from morphseg.engines.shared._logs cimport Logs, fill, size_cost, xlogx

cdef double MISSING = 1e4  # the price, for each use, of an annotated morph that the lexicon lacks

cdef struct Node:
    int64_t count
    uint64_t packed  # its first letters, as many as fit, the first in the lowest bits
    int32_t left, right  # -1 in a morph
    int32_t start, size


@cython.final
cdef class Search:
    cdef const uint32_t[::1] letters
    cdef const int64_t[::1] offsets
    cdef Logs logs
    cdef StringTable strings
    cdef Table* table
    cdef vector[Node] nodes
    cdef vector[double] annotated  # beta times a node's uses in the annotations; the later nodes have none
    cdef int letter_bits
    cdef vector[int32_t] roots
    cdef vector[int64_t] letter_counts
    cdef int64_t words, tokens, symbols
    cdef readonly int64_t types
    cdef public double alpha
    cdef double annotated_total

    def __init__(self, letters, offsets, int64_t words, double alpha):
        check_lengths(offsets)
        if len(letters) >= 2 ** 31:
            raise ValueError("the word list has too many letters")
        self.letters, self.offsets, self.words, self.alpha = letters, offsets, words, alpha
        self.letter_counts.resize(int(letters.max()) + 1)
        self.letter_bits = max(int(letters.max()).bit_length(), 1)
        fill(&self.logs, len(letters) + len(offsets) + 3 * words)
        self.strings = StringTable(letters)
        self.table = &self.strings.table
        cdef Py_ssize_t i, start, size
        with nogil:
            for i in range(self.offsets.shape[0] - 1):
                start, size = self.offsets[i], self.offsets[i + 1] - self.offsets[i]
                self.roots.push_back(self.node_for(hash_of(&self.letters[start], size), start, size))

    cdef int32_t node_for(self, uint64_t key, int32_t start, int32_t size) except -1 nogil:
        cdef int64_t id = add(self.table, key, start, size)
        cdef Node node
        cdef int32_t i
        if id == <int64_t>self.nodes.size():
            node.count, node.packed, node.left, node.right = 0, 0, -1, -1
            node.start, node.size = start, size
            for i in range(start + size - 1, start - 1, -1):
                node.packed = node.packed << self.letter_bits | self.letters[i]
            self.nodes.push_back(node)
        return id

    cdef inline int64_t likely_node(self, uint64_t key) noexcept nogil:
        """The first node with this hash, which may be another string's. If there is none, the string is no node."""
        cdef int64_t id = likely_entry(self.table, key).id
        prefetch(&self.nodes[max(id, 0)])
        return id

    cdef inline int64_t checked(
        self, int64_t id, uint64_t key, uint64_t packed, const uint32_t* letters, int size
    ) noexcept nogil:
        """A string's node, given its likely one. `packed` starts with its letters, and settles a short string."""
        cdef int spare = 64 - size * self.letter_bits
        if spare >= 0 and self.nodes[id].size == size and self.nodes[id].packed == packed << spare >> spare:
            return id
        return find(self.table, key, letters, size)

    cdef void change(self, int32_t id, int64_t delta) noexcept nogil:
        cdef Node* node = &self.nodes[id]
        cdef int step, i
        node.count += delta
        if node.left >= 0:
            self.change(node.left, delta)
            self.change(node.right, delta)
            if node.count == 0:
                node.left = -1
            return
        self.tokens += delta
        step = (node.count > 0) - (node.count > delta)
        if step:
            self.types += step
            self.symbols += step * (node.size + 1)
            for i in range(node.start, node.start + node.size):
                self.letter_counts[self.letters[i]] += step

    cdef inline double totals_cost(self, int64_t tokens, int64_t types, int64_t symbols) noexcept nogil:
        """The terms of the cost that depend on the totals, if those grew by this much."""
        tokens += self.tokens
        types += self.types
        symbols += self.symbols
        cdef double corpus = xlogx(&self.logs, tokens + self.words), weight = self.alpha
        if self.annotated_total:
            weight += self.annotated_total / (tokens + self.words)
        return weight * corpus + size_cost(&self.logs, tokens, types, symbols, self.letter_counts.size())

    cdef inline double count_cost(self, int64_t id, int64_t more) noexcept nogil:
        """The change in one morph's terms of the cost, if it were used more."""
        if id < 0:
            return -self.alpha * xlogx(&self.logs, more)
        cdef Node* node = &self.nodes[id]
        cdef double cost = -self.alpha * (xlogx(&self.logs, node.count + more) - xlogx(&self.logs, node.count))
        if id < <int64_t>self.annotated.size() and self.annotated[id]:
            cost -= self.annotated[id] * (log(node.count + more) - (log(node.count) if node.count else -MISSING))
        return cost

    cdef int leaves(self, int32_t id, int32_t* found, int n) noexcept nogil:
        while self.nodes[id].left >= 0:
            n = self.leaves(self.nodes[id].left, found, n)
            id = self.nodes[id].right
        found[n] = id
        return n + 1

    cdef inline double reuse_cost(self, int32_t* morphs, int n, int64_t count) noexcept nogil:
        cdef double cost = 0
        cdef int i, j, times
        for i in range(n):
            if morphs[i] >= 0:
                times = 1
                for j in range(i + 1, n):
                    if morphs[j] == morphs[i]:
                        morphs[j] = -1
                        times += 1
                cost += self.count_cost(morphs[i], times * count)
        return cost

    cdef inline void spelling_costs(
        self, const uint32_t* letters, int size, int step, double* costs
    ) noexcept nogil:
        """costs[i] is the change in the letters' terms if the first i letters entered the lexicon."""
        cdef int i
        cdef int64_t* count
        costs[0] = 0
        for i in range(size):
            count = &self.letter_counts[letters[i * step]]
            costs[i + 1] = costs[i] - xlogx(&self.logs, count[0] + 1) + xlogx(&self.logs, count[0])
            count[0] += 1
        for i in range(size):
            self.letter_counts[letters[i * step]] -= 1

    cdef int best_split(self, int32_t id, int64_t count, uint64_t* left, uint64_t* right) noexcept nogil:
        """The cheapest place to split a node that was taken out of the counts, or 0 for none."""
        cdef int size = self.nodes[id].size, i, n, new, letters, best = 0
        cdef const uint32_t* word = &self.letters[self.nodes[id].start]
        cdef double head[MAX_LENGTH + 1]
        cdef double tail[MAX_LENGTH + 1]
        cdef int64_t heads[MAX_LENGTH]
        cdef int64_t tails[MAX_LENGTH]
        cdef int32_t morphs[MAX_LENGTH]
        cdef double cost, least, both_new
        cdef uint64_t packed = 0
        # Each step asks for the memory that the next one reads, and other work fills the wait.
        for i in range(1, size):
            prefetch(first_place(self.table, left[i]))
            prefetch(first_place(self.table, right[i]))
        self.spelling_costs(word, size, 1, head)
        for i in range(1, size):
            heads[i] = self.likely_node(left[i])
            tails[i] = self.likely_node(right[i])
        self.spelling_costs(word + size - 1, size, -1, tail)
        for i in range(size - 1, 0, -1):
            packed = packed << self.letter_bits | word[i]
            if heads[i] >= 0:
                heads[i] = self.checked(heads[i], left[i], self.nodes[id].packed, word, i)
            if tails[i] >= 0:
                tails[i] = self.checked(tails[i], right[i], packed, word + i, size - i)
        least = self.totals_cost(count, 1, size + 1) + head[size] + self.count_cost(id, count)
        both_new = self.totals_cost(2 * count, 2, size + 2) + head[size] + 2 * self.count_cost(-1, count)
        for i in range(1, size):
            n, new, letters, cost = 0, 0, 0, 0
            if heads[i] >= 0 and self.nodes[heads[i]].count:
                n = self.leaves(heads[i], morphs, n)
            else:
                new, letters, cost = 1, i, head[i] + self.count_cost(heads[i], count)
            if tails[i] >= 0 and self.nodes[tails[i]].count:
                n = self.leaves(tails[i], morphs, n)
            elif new:
                new = 2
            else:
                new, letters, cost = 1, size - i, tail[size - i] + self.count_cost(tails[i], count)
            if new < 2:
                cost += self.reuse_cost(morphs, n, count)
                cost += self.totals_cost((n + new) * count, new, letters + new)
            elif 2 * i == size and same_letters(word, word + i, i):
                cost = self.totals_cost(2 * count, 1, i + 1) + head[i] + self.count_cost(heads[i], 2 * count)
            else:
                cost = both_new
                if self.annotated_total:
                    cost += self.count_cost(heads[i], count) + self.count_cost(tails[i], count)
                    cost -= 2 * self.count_cost(-1, count)
            if cost <= least + 1e-7:  # a tie goes to the later split, whatever the rounding
                least, best = cost, i
        return best

    cdef int recursive_split(self, int32_t id) except -1 nogil:
        cdef Node node = self.nodes[id]
        cdef uint64_t left[MAX_LENGTH]
        cdef uint64_t right[MAX_LENGTH]
        cdef int32_t first, second
        if node.size == 1 or node.count == 0:
            return 0
        self.change(id, -node.count)
        hash_edges(&self.letters[node.start], node.size, left, right)
        cdef int at = self.best_split(id, node.count, left, right)
        if at:
            first = self.node_for(left[at], node.start, at)
            second = self.node_for(right[at], node.start + at, node.size - at)
            self.nodes[id].left, self.nodes[id].right = first, second
        self.change(id, node.count)
        if at:
            self.recursive_split(first)
            if second != first:
                self.recursive_split(second)
        return 0

    cdef inline void prefetch_contents(self, int32_t id) noexcept nogil:
        cdef Node* node = &self.nodes[id]
        prefetch(&self.letters[node.start])
        prefetch(&self.letters[node.start + node.size - 1])
        prefetch(&self.nodes[max(node.left, 0)])
        prefetch(&self.nodes[max(node.right, 0)])

    def add(self, const int64_t[::1] parts, const int64_t[::1] counts):
        """Use each part more often, or less."""
        cdef Py_ssize_t i
        with nogil:
            for i in range(parts.shape[0]):
                if counts[i]:
                    self.change(self.roots[parts[i]], counts[i])

    def annotate(self, const int64_t[::1] parts, const double[::1] weights, double total):
        """Set the parts' weighted uses in the annotations. `total` includes the word boundaries."""
        cdef Py_ssize_t i
        self.annotated.resize(self.roots.size())
        for i in range(parts.shape[0]):
            self.annotated[self.roots[parts[i]]] = weights[i]
        self.annotated_total = total

    def resplit(self, const int64_t[::1] parts):
        cdef Py_ssize_t i
        with nogil:
            for i in range(parts.shape[0]):
                if i + 3 < parts.shape[0]:  # the parts come in random order, and each read needs the one before
                    prefetch(&self.roots[parts[i + 3]])
                    prefetch(&self.nodes[self.roots[parts[i + 2]]])
                    self.prefetch_contents(self.roots[parts[i + 1]])
                self.recursive_split(self.roots[parts[i]])

    def morph_counts(self, const int64_t[::1] parts):
        """How often each part is used as one morph."""
        cdef int64_t[::1] counts = np.zeros(parts.shape[0], np.int64)
        cdef Py_ssize_t i
        for i in range(parts.shape[0]):
            if self.nodes[self.roots[parts[i]]].left < 0:
                counts[i] = self.nodes[self.roots[parts[i]]].count
        return counts.base

    def lexicon(self):
        """The counts of the morphs, and of the letters that spell them."""
        cdef int64_t[::1] counts = np.empty(self.types, np.int64)
        cdef Py_ssize_t i, n = 0
        for i in range(<Py_ssize_t>self.nodes.size()):
            if self.nodes[i].count and self.nodes[i].left < 0:
                counts[n] = self.nodes[i].count
                n += 1
        return counts.base, np.array(self.letter_counts)

    def cuts(self):
        """1 at each letter where a morph starts."""
        cdef uint8_t[::1] cuts = np.zeros(self.letters.shape[0], np.uint8)
        cdef int32_t morphs[MAX_LENGTH]
        cdef Py_ssize_t i, j, at
        with nogil:
            for i in range(<Py_ssize_t>self.roots.size()):
                at = self.offsets[i]
                for j in range(self.leaves(self.roots[i], morphs, 0)):
                    cuts[at] = 1
                    at += self.nodes[morphs[j]].size
        return cuts.base
