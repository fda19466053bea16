"""One pass of expectation maximisation for the slot model in `slots.py`."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint16_t

from morphseg.text._strings cimport MAX_LENGTH, check_lengths


cdef enum:
    SLOTS = 3  # prefix, stem and suffix
    EDGE = 3  # the word's start and end, as a row and a column of the transitions
    REACH = 12  # the longest morph
    ONE = 32768  # a whole use, in the integers that count uses

LONGEST = REACH
cdef double TINY = 1e-290


cdef class Chain:
    """The expected uses of the substrings that repeat, each in three slots.

    The substrings that start at letter i have the numbers `ids[firsts[i]:firsts[i + 1]]`, the shortest first.
    """

    cdef const int64_t[::1] offsets, firsts
    cdef const int32_t[::1] ids
    cdef const float[::1] letter_chances
    cdef double cut_odds  # a factor of a path for each of its cuts
    cdef uint16_t[:, ::1] shares  # [place in ids, slot]: what this occurrence adds to `uses`
    cdef int64_t[:, ::1] uses  # [id, slot]
    cdef float[:, ::1] starts_, ends_  # [slot, letter]: the chance that one starts, or ends, before the letter

    # The model, during a pass
    cdef const double[:, ::1] transitions, new_morphs
    cdef const double[::1] per_use, doubts
    cdef double[:, ::1] moves  # the expected transitions

    # The word at hand, by [offset, slot] or [start, length - 1, slot]
    cdef double emissions[MAX_LENGTH][REACH][SLOTS]
    cdef double entering[MAX_LENGTH + 1][SLOTS]
    cdef double leaving[MAX_LENGTH + 1][SLOTS]
    cdef double rest[MAX_LENGTH + 1][SLOTS]

    def __init__(self, offsets, firsts, ids, Py_ssize_t substrings, letter_chances, double cut_odds):
        check_lengths(offsets)
        self.offsets, self.firsts, self.ids = offsets, firsts, ids
        self.letter_chances, self.cut_odds = letter_chances, cut_odds
        self.shares = np.zeros((len(ids), SLOTS), np.uint16)
        self.uses = np.zeros((substrings, SLOTS), np.int64)
        self.starts_, self.ends_ = np.zeros((2, SLOTS, len(letter_chances)), np.float32)

    @property
    def starts(self):
        return np.asarray(self.starts_)

    @property
    def ends(self):
        return np.asarray(self.ends_)

    def sweep(self, Py_ssize_t first, Py_ssize_t last, transitions, new_morphs, per_use, doubts):
        """Analyse words `first` up to `last` again, each by the counts of all others. Return the expected transitions.

        `transitions` and the result are [from, to], over the slots and the word's edge. `new_morphs` is [slot, length -
        1]: the chance of a new morph of that length. For each slot, `per_use` is one over its total uses, and `doubts`
        the number of uses at which a morph counts half.
        """
        cdef Py_ssize_t w, at, size
        cdef double total
        self.transitions, self.new_morphs, self.per_use, self.doubts = transitions, new_morphs, per_use, doubts
        self.moves = np.zeros((SLOTS + 1, SLOTS + 1))
        with nogil:
            for w in range(first, last):
                at, size = self.offsets[w], self.offsets[w + 1] - self.offsets[w]
                self.forget(at, size)
                total = self.forward(at, size)
                if total > TINY:  # else the word is too long to say anything of
                    self.backward(at, size, 1 / total)
        return np.asarray(self.moves)

    cdef void forget(self, Py_ssize_t at, Py_ssize_t size) noexcept nogil:
        """Take a word's own shares out of `uses`, so that it cannot explain itself. It starts at letter `at`."""
        cdef Py_ssize_t place, slot
        for place in range(self.firsts[at], self.firsts[at + size]):
            for slot in range(SLOTS):
                self.uses[self.ids[place], slot] -= self.shares[place, slot]
                self.shares[place, slot] = 0

    cdef double forward(self, Py_ssize_t at, Py_ssize_t size) noexcept nogil:
        """Fill `emissions`, `entering` and `leaving`. Returns the word's probability."""
        cdef Py_ssize_t start, k, slot, other, place
        cdef double spelling, chance, uses
        for start in range(size + 1):
            for slot in range(SLOTS):
                self.leaving[start][slot] = 0
        for start in range(size):
            for slot in range(SLOTS):
                chance = 0
                for other in range(SLOTS):
                    chance += self.leaving[start][other] * self.transitions[other, slot]
                self.entering[start][slot] = chance * self.cut_odds if start else self.transitions[EDGE, slot]
            spelling = 1
            for k in range(min(<Py_ssize_t>REACH, size - start)):
                spelling *= self.letter_chances[at + start + k]
                place = self.firsts[at + start] + k
                for slot in range(SLOTS):
                    chance = self.new_morphs[slot, k] * spelling
                    if place < self.firsts[at + start + 1] and self.uses[self.ids[place], slot]:
                        uses = self.uses[self.ids[place], slot] * (1.0 / ONE)
                        chance += self.per_use[slot] * uses * uses / (uses + self.doubts[slot])
                    self.emissions[start][k][slot] = chance
                    self.leaving[start + k + 1][slot] += self.entering[start][slot] * chance
        chance = 0
        for slot in range(SLOTS):
            chance += self.leaving[size][slot] * self.transitions[slot, EDGE]
        return chance

    cdef void backward(self, Py_ssize_t at, Py_ssize_t size, double scale) noexcept nogil:
        """Count the word's expected morphs and transitions. `scale` is one over its probability."""
        cdef Py_ssize_t start, k, slot, other, place
        cdef double onward, chance
        for slot in range(SLOTS):
            self.rest[size][slot] = self.transitions[slot, EDGE] * scale
            self.moves[slot, EDGE] += self.leaving[size][slot] * self.rest[size][slot]
        for start in range(size - 1, -1, -1):
            for slot in range(SLOTS):
                self.rest[start][slot] = 0
            for slot in range(SLOTS):
                onward = 0
                for k in range(min(<Py_ssize_t>REACH, size - start)):
                    chance = self.emissions[start][k][slot] * self.rest[start + k + 1][slot]
                    onward += chance
                    place = self.firsts[at + start] + k
                    if place < self.firsts[at + start + 1]:
                        self.shares[place, slot] = <uint16_t>(self.entering[start][slot] * chance * ONE + 0.5)
                        self.uses[self.ids[place], slot] += self.shares[place, slot]
                self.starts_[slot, at + start] = self.entering[start][slot] * onward
                if not start:
                    self.moves[EDGE, slot] += self.entering[start][slot] * onward
                    continue
                for other in range(SLOTS):
                    chance = self.transitions[other, slot] * self.cut_odds * onward
                    self.rest[start][other] += chance
                    self.moves[other, slot] += self.leaving[start][other] * chance
            for slot in range(SLOTS):
                self.ends_[slot, at + start] = self.leaving[start][slot] * self.rest[start][slot]
