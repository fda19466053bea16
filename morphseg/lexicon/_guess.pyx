"""Guesses the lemma of a word that the table lacks. Saved models depend on every step and constant here.

It gathers candidates, and a small network picks one. For `gartenhäusern` they are the word itself, `gartenhäuser` by
a rule for endings, and `gartenhaus` by its head `häusern`.
"""

import numpy as np

cimport cython
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from morphseg.lexicon._network cimport bytes_of, layers_of, score
from morphseg.text._strings cimport hash_edges, hash_of
from morphseg.text._table cimport find, first_place, prefetch


cdef enum:  # the places of guesser.FEATURES
    UNCHANGED
    ENDING_COST
    FRONT_COST
    CLITIC
    CONTEXT
    IN_DICTIONARY
    IN_LIST
    THROUGH_FORM
    COMMONNESS
    HEAD_LENGTH
    HEAD_COMMONNESS
    KNOWN_FRONT
    LENGTH
    SHRINKS
    LEMMA_COST
    STAYING_COST
    COVERAGE
    BEST_KNOWN

cdef enum:  # guesser.Standing
    HIDDEN = 0
    LISTED_WORD = 1
    DICTIONARY_WORD = 2

cdef enum:
    YES = 24  # a feature that holds
    A_LETTER = 6
    NO_RULE = 110  # the cost of what no rule offers. A cost is twelve times a negative log probability
    MOST_COST_OF_UNKNOWN = 36  # a rule with less than a 5% chance must lead to a known word
    SHORTEST_LEMMA = 2
    SHORTEST_HEAD = 3
    SHORTEST_FRONT = 2
    HEADS = 2
    ROUNDS = 3


cdef inline int8_t length_feature(Py_ssize_t letters) noexcept nogil:
    return A_LETTER * max(min(letters, 20), -20)


cdef inline void copy(const uint32_t* letters, Py_ssize_t size, Letters* result) noexcept nogil:
    memcpy(result.at, letters, size * sizeof(uint32_t))
    result.size = size


cdef inline Candidate* draft(Candidates* found) noexcept nogil:
    """Return the place after the last candidate, with no evidence in it."""
    cdef Candidate* candidate = &found.at[found.size]
    memset(candidate.features, 0, FEATURES)
    candidate.features[ENDING_COST] = NO_RULE
    return candidate


@cython.final
cdef class Side:
    """`rewrites.Rewrites`, for the ends of words or for their starts."""

    def __cinit__(self, rewrites, bint at_end):
        self.contexts, self.offsets, self.at_end = rewrites.contexts.table, rewrites.offsets, at_end
        self.strips, self.adds, self.costs = rewrites.strips, rewrites.adds, rewrites.costs
        self.added_codes, self.added_offsets = rewrites.added.codes, rewrites.added.offsets
        self.longest = rewrites.contexts.lengths.max(initial=0)

    cdef int64_t context(self, const Letters* word, Py_ssize_t size) noexcept nogil:
        """Return the number of the context that is the word's outer `size` letters, or -1."""
        cdef const uint32_t* letters = &word.at[word.size - size if self.at_end else 0]
        return find(&self.contexts.table, hash_of(letters, size), letters, size)

    cdef int64_t longest_context(self, const Letters* word, Py_ssize_t* size) noexcept nogil:
        """Return the longest context that fits, and set its size. With `-ern`, `-rn` is one too, so halving works."""
        cdef Py_ssize_t middle, low = 0, high = min(self.longest, word.size)
        cdef int64_t found, best = -1
        while low < high:
            middle = (low + high + 1) // 2
            found = self.context(word, middle)
            if found < 0:
                high = middle - 1
            else:
                best, low = found, middle
        size[0] = low
        return best

    cdef bint changes(self, Py_ssize_t option) noexcept nogil:
        return self.strips[option] or self.added_offsets[self.adds[option] + 1] > self.added_offsets[self.adds[option]]

    cdef bint apply(self, Py_ssize_t option, const Letters* word, Letters* result) noexcept nogil:
        """Rewrite the word. Returns False if too little of it would be left."""
        cdef Py_ssize_t kept = word.size - self.strips[option], start = self.added_offsets[self.adds[option]]
        cdef Py_ssize_t added = self.added_offsets[self.adds[option] + 1] - start
        if kept < 1 or not SHORTEST_LEMMA <= kept + added <= ROOM:
            return False
        if self.at_end:
            memcpy(result.at, word.at, kept * sizeof(uint32_t))
        else:
            memcpy(&result.at[added], &word.at[word.size - kept], kept * sizeof(uint32_t))
        if added:
            memcpy(&result.at[kept if self.at_end else 0], &self.added_codes[start], added * sizeof(uint32_t))
        result.size = kept + added
        return True

    cdef int cost_of_staying(self, int64_t context) noexcept nogil:
        """Return the cost of the option that changes nothing: low for `-ung`, which ends lemmas."""
        cdef Py_ssize_t option
        if context >= 0:
            for option in range(self.offsets[context], self.offsets[context + 1]):
                if not self.changes(option):
                    return self.costs[option]
        return NO_RULE


@cython.final
cdef class Guess:
    """`guesser.Guesser`, with the table that it looks its candidates up in."""

    def __cinit__(self, guesser, entries, lemma_of):
        self.table, self.codes, self.offsets, self.lemma_of = entries.table, entries.codes, entries.offsets, lemma_of
        self.standing, self.commonness, self.coverage = guesser.standing, guesser.commonness, guesser.coverage
        self.endings, self.beginnings = Side(guesser.endings, True), Side(guesser.beginnings, False)
        self.enclitics, self.proclitics = Side(guesser.enclitics, True), Side(guesser.proclitics, False)
        self.weights = guesser.layers
        self.layers = layers_of(self.weights[0], self.weights[1], self.weights[2])

    cdef int64_t visible(self, uint64_t key, const uint32_t* letters, Py_ssize_t size) noexcept nogil:
        cdef int64_t entry = find(&self.table.table, key, letters, size)
        return entry if entry >= 0 and self.standing[entry] != HIDDEN else -1

    cdef Candidate* offer(self, Candidates* found, int cost) noexcept nogil:
        """Look the draft up and keep it. Returns it, or the earlier candidate with the same lemma, or NULL."""
        cdef Candidate* new = &found.at[found.size]
        cdef Candidate* old
        cdef int64_t lemma
        cdef Py_ssize_t i
        new.key = hash_of(new.letters.at, new.letters.size)
        new.entry = self.visible(new.key, new.letters.at, new.letters.size)
        if new.entry >= 0:
            new.key = lemma = self.lemma_of[new.entry]
            new.features[IN_DICTIONARY if self.standing[lemma] == DICTIONARY_WORD else IN_LIST] = YES
            new.features[THROUGH_FORM] = YES if lemma != new.entry else 0
            new.features[COMMONNESS] = self.commonness[lemma]
        for i in range(found.size):
            old = &found.at[i]
            if old.key == new.key and (old.entry < 0) == (new.entry < 0):
                if old.entry >= 0 and not new.features[THROUGH_FORM]:
                    old.entry, old.features[THROUGH_FORM] = new.entry, 0
                old.features[ENDING_COST] = min(old.features[ENDING_COST], new.features[ENDING_COST])
                old.features[CLITIC] = max(old.features[CLITIC], new.features[CLITIC])
                return old
        if found.size == MAX_CANDIDATES or (new.entry < 0 and cost > MOST_COST_OF_UNKNOWN):
            return NULL
        found.size += 1
        return new

    cdef void offer_endings(self, const Letters* word, int front_cost, int clitic, Candidates* found) noexcept nogil:
        """Offer the word as it stands, with each rewrite of its ending, and without each enclitic."""
        cdef Py_ssize_t option, size = 0
        cdef int64_t context = self.endings.longest_context(word, &size)
        cdef Candidate* new = draft(found)
        cdef int cost = self.endings.cost_of_staying(context)
        copy(word.at, word.size, &new.letters)
        new.features[ENDING_COST], new.features[CONTEXT] = cost, length_feature(size)
        new.features[FRONT_COST], new.features[CLITIC] = front_cost, clitic
        self.offer(found, front_cost if clitic or not found.size else front_cost + cost)
        if context >= 0:
            for option in range(self.endings.offsets[context], self.endings.offsets[context + 1]):
                new, cost = draft(found), self.endings.costs[option]
                if self.endings.changes(option) and self.endings.apply(option, word, &new.letters):
                    new.features[ENDING_COST], new.features[CONTEXT] = cost, length_feature(size)
                    new.features[FRONT_COST], new.features[CLITIC] = front_cost, clitic
                    self.offer(found, front_cost + cost)
        for size in range(min(self.enclitics.longest, word.size), 0, -1):
            context = self.enclitics.context(word, size)
            if context >= 0:
                for option in range(self.enclitics.offsets[context], self.enclitics.offsets[context + 1]):
                    new = draft(found)
                    if self.enclitics.apply(option, word, &new.letters):
                        new.features[FRONT_COST], new.features[CLITIC] = front_cost, YES
                        self.offer(found, NO_RULE)

    cdef void offer_fronts(self, const Letters* word, Candidates* found) noexcept nogil:
        """Offer what `offer_endings` makes of the word without each proclitic, and with its start rewritten."""
        cdef Letters rest
        cdef Py_ssize_t option, size
        cdef int64_t context
        for size in range(1, min(self.proclitics.longest, word.size) + 1):
            context = self.proclitics.context(word, size)
            if context >= 0:
                for option in range(self.proclitics.offsets[context], self.proclitics.offsets[context + 1]):
                    if self.proclitics.apply(option, word, &rest):
                        self.offer_endings(&rest, 0, YES, found)
        context = self.beginnings.longest_context(word, &size)
        if context >= 0:
            for option in range(self.beginnings.offsets[context], self.beginnings.offsets[context + 1]):
                if self.beginnings.changes(option) and self.beginnings.apply(option, word, &rest):
                    self.offer_endings(&rest, max(self.beginnings.costs[option], 1), 0, found)

    cdef void offer_heads(self, const Letters* word, Candidates* found) noexcept nogil:
        """Offer the word with the lemma of its last member, for the longest dictionary words that end it."""
        cdef uint64_t left[ROOM]
        cdef uint64_t right[ROOM]
        cdef Py_ssize_t cut, size, heads = 0
        cdef int64_t head, lemma
        cdef Candidate* new
        hash_edges(word.at, word.size, left, right)
        for cut in range(SHORTEST_FRONT, word.size - SHORTEST_HEAD + 1):
            prefetch(first_place(&self.table.table, right[cut]))
        for cut in range(SHORTEST_FRONT, word.size - SHORTEST_HEAD + 1):
            head = self.visible(right[cut], &word.at[cut], word.size - cut)
            if head < 0 or self.standing[head] != DICTIONARY_WORD:
                continue
            lemma = self.lemma_of[head]
            size = self.offsets[lemma + 1] - self.offsets[lemma]
            if not 0 < size <= ROOM - cut:
                continue
            new = draft(found)
            copy(word.at, cut, &new.letters)
            memcpy(&new.letters.at[cut], &self.codes[self.offsets[lemma]], size * sizeof(uint32_t))
            new.letters.size += size
            new = self.offer(found, 0)
            if new != NULL and not new.features[HEAD_LENGTH]:
                new.features[HEAD_LENGTH] = length_feature(word.size - cut)
                new.features[HEAD_COMMONNESS] = self.commonness[lemma]
                if self.visible(left[cut], word.at, cut) >= 0 or self.visible(left[cut - 1], word.at, cut - 1) >= 0:
                    new.features[KNOWN_FRONT] = length_feature(cut)
            heads += 1
            if heads == HEADS:
                return

    cdef void gather(self, const Letters* word, Candidates* found) noexcept nogil:
        """Find the word's candidates with their evidence. The first is the word itself."""
        cdef Py_ssize_t i, size
        cdef Candidate* each
        cdef int8_t best_known = 0
        found.size = 0
        self.offer_endings(word, 0, 0, found)
        self.offer_fronts(word, found)
        self.offer_heads(word, found)
        found.at[0].features[UNCHANGED] = YES
        for i in range(found.size):
            each = &found.at[i]
            if each.features[IN_DICTIONARY]:
                best_known = max(best_known, <int8_t>(NO_RULE + A_LETTER - each.features[ENDING_COST]))
        for i in range(found.size):
            each = &found.at[i]
            each.features[LENGTH] = length_feature(each.letters.size)
            each.features[SHRINKS] = length_feature(word.size - each.letters.size)
            each.features[STAYING_COST] = found.at[0].features[ENDING_COST]
            each.features[COVERAGE], each.features[BEST_KNOWN] = self.coverage, best_known
            if i and each.entry < 0:
                each.features[LEMMA_COST] = self.endings.cost_of_staying(
                    self.endings.longest_context(&each.letters, &size)
                )

    cdef int64_t guess(self, const uint32_t* letters, Py_ssize_t size, Letters* lemma) noexcept nogil:
        """Return the entry whose lemma the word shares, or return -1 and set `lemma`. Size 0 means the word itself.

        An unknown lemma is guessed at in its turn, since a lemma must be its own lemma.
        """
        cdef Candidates found
        cdef Py_ssize_t i, best, round
        cdef float value, most = 0
        cdef int64_t entry
        lemma.size = 0
        if not SHORTEST_LEMMA < size <= LONGEST_GUESSED:
            return -1
        copy(letters, size, lemma)
        for round in range(ROUNDS):
            self.gather(lemma, &found)
            best = 0
            for i in range(found.size if found.size > 1 else 0):
                value = score(&self.layers, found.at[i].features, FEATURES)
                if i == 0 or value > most:
                    best, most = i, value
            if best == 0:
                if round == 0:
                    lemma.size = 0
                return -1
            if found.at[best].entry >= 0:
                return found.at[best].entry
            copy(found.at[best].letters.at, found.at[best].letters.size, lemma)
            entry = find(&self.table.table, found.at[best].key, lemma.at, lemma.size)
            if entry >= 0 or not SHORTEST_LEMMA < lemma.size <= LONGEST_GUESSED:
                return entry
        lemma.size = 0
        return -1

    def entries(self, const uint32_t[::1] codes, const int64_t[::1] offsets):
        """Return the entry that each word is guessed to share its lemma with, or -1."""
        cdef int64_t[::1] found = np.empty(offsets.shape[0] - 1, np.int64)
        cdef Letters lemma
        cdef Py_ssize_t w
        with nogil:
            for w in range(found.shape[0]):
                found[w] = self.guess(&codes[offsets[w]], offsets[w + 1] - offsets[w], &lemma)
        return np.asarray(found)

    def candidates(self, const uint32_t[::1] codes, const int64_t[::1] offsets):
        """Return the words' candidates: each one's word, entry or -1, features, letters and number of letters."""
        cdef vector[int64_t] rows
        cdef vector[int8_t] features
        cdef vector[uint32_t] letters
        cdef Candidates found
        cdef Candidate* each
        cdef Letters word
        cdef Py_ssize_t w, i
        with nogil:
            for w in range(offsets.shape[0] - 1):
                if SHORTEST_LEMMA < offsets[w + 1] - offsets[w] <= LONGEST_GUESSED:
                    copy(&codes[offsets[w]], offsets[w + 1] - offsets[w], &word)
                    self.gather(&word, &found)
                    for i in range(found.size):
                        each = &found.at[i]
                        rows.push_back(w)
                        rows.push_back(each.entry)
                        rows.push_back(each.letters.size)
                        features.insert(features.end(), &each.features[0], &each.features[0] + FEATURES)
                        letters.insert(letters.end(), &each.letters.at[0], &each.letters.at[0] + each.letters.size)
        words, entries, sizes = np.frombuffer(bytes_of(rows.data(), 8 * rows.size()), np.int64).reshape(-1, 3).T
        evidence = np.frombuffer(bytes_of(features.data(), features.size()), np.int8).reshape(-1, FEATURES)
        return words, entries, evidence, np.frombuffer(bytes_of(letters.data(), 4 * letters.size()), np.uint32), sizes
