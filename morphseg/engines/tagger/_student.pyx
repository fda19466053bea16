"""The small model, which scores the gaps of words that training never saw.

Saved models depend on the columns and their rounding.
"""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memset

from morphseg.engines.tagger cimport _grams
from morphseg.engines.tagger._margins cimport Rows
from morphseg.text._strings cimport check_lengths, hash_edges
from morphseg.text._table cimport Entry, Table, check_of, find, first_place, prefetch


cdef enum:  # the columns
    GRAMS, MARGIN, LEFT, RIGHT, HEAD_IS_WORD, TAIL_IS_WORD

cdef enum:
    SCALE = 16  # a column holds its values times this
    LIMIT = 127
    ROUNDER = 3 << 22  # a float of this size has no fraction


cdef inline int8_t as_byte(float value) noexcept nogil:
    """Return `value * SCALE`, rounded and clipped to a byte. Halves round to even, as with the slower `rint`."""
    cdef float scaled = value * <float>SCALE + <float>ROUNDER
    return min(max(<int>scaled - <int>ROUNDER, -<int>LIMIT), <int>LIMIT)


cdef inline void fetch_letters(const Table* table, uint64_t key) noexcept nogil:
    """Ask memory for the letters that a search will most likely compare."""
    cdef const Entry* entry = first_place(table, key)
    prefetch(table.letters + entry.start * (entry.check == check_of(table, key)))


cdef class Features:
    """Computes what the trees see of a gap such as `walk|ed`.

    The columns are the substring model's score, the three rows of `_margins.margins`, and whether `walk` and `ed` are
    words. `steps` has the substring model's weights, as whole numbers.
    """

    def __init__(self, const int8_t[::1] steps not None, Trie morphs not None, StringTable vocabulary not None):
        self.steps, self.morphs, self.vocabulary = steps, morphs, vocabulary

    cdef int gather(self, const uint32_t* codes, int size, vector[float]& room, Clues* clues) except -1 nogil:
        """Fill `clues` with the columns and the substring model's scores for one word."""
        cdef uint64_t heads[MAX_LENGTH]
        cdef uint64_t tails[MAX_LENGTH]
        cdef float margin[MAX_LENGTH]
        cdef float left[MAX_LENGTH]
        cdef float right[MAX_LENGTH]
        cdef _grams.Slots slots[MAX_LENGTH]
        cdef const Table* words = &self.vocabulary.table
        cdef int gap
        # The tables outgrow the processor's cache, so each is asked well before its answer is needed.
        hash_edges(codes, size, heads, tails)
        for gap in range(1, size):
            prefetch(first_place(words, heads[gap]))
            prefetch(first_place(words, tails[gap]))
        self.morphs.fetch(codes, size)
        _grams.fetch_steps(codes, size, &self.steps[0], self.steps.shape[0], slots)
        for gap in range(1, size):
            fetch_letters(words, heads[gap])
            fetch_letters(words, tails[gap])
        self.morphs.margins(codes, size, True, room, Rows(&margin[0], &left[0], &right[0]))
        for gap in range(1, size):
            clues.grams[gap] = _grams.sum_steps(&self.steps[0], slots[gap])
        memset(clues.columns, 0, sizeof(clues.columns))  # a word's edges hold 0
        for gap in range(1, size):
            clues.columns[<int>GRAMS][gap] = as_byte(clues.grams[gap] / 2)
            clues.columns[<int>MARGIN][gap] = as_byte(margin[gap] / 6)
            clues.columns[<int>LEFT][gap] = as_byte(left[gap] / 3 - 3)
            clues.columns[<int>RIGHT][gap] = as_byte(right[gap] / 3 - 3)
        for gap in range(1, size):
            if find(words, heads[gap], codes, gap) >= 0:
                clues.columns[<int>HEAD_IS_WORD][gap] = SCALE
            if find(words, tails[gap], codes + gap, size - gap) >= 0:
                clues.columns[<int>TAIL_IS_WORD][gap] = SCALE
        return 0

    def columns(self, const uint32_t[::1] codes, const int64_t[::1] offsets):
        """Return the columns, of shape (COLUMNS, letters + 1), and the substring model's scores, for training."""
        check_lengths(offsets)
        cdef int8_t[:, ::1] columns = np.zeros((COLUMNS, codes.shape[0] + 1), np.int8)
        cdef float[::1] grams = np.zeros(codes.shape[0], np.float32)
        cdef vector[float] room
        cdef Clues clues
        cdef Py_ssize_t w, at, gap, column
        with nogil:
            for w in range(offsets.shape[0] - 1):
                at = offsets[w]
                self.gather(&codes[at], offsets[w + 1] - at, room, &clues)
                for gap in range(1, offsets[w + 1] - at):
                    grams[at + gap] = clues.grams[gap]
                    for column in range(COLUMNS):
                        columns[column, at + gap] = clues.columns[column][gap]
        return columns.base, grams.base


cdef class Scorer:
    """Scores gaps by the substring model alone. `steps` has its weights, as whole numbers.

    `foreign` says whether a code point is in no morph, and its last entry stands for all higher ones.
    """

    def __init__(self, const int8_t[::1] steps not None, const uint8_t[::1] foreign not None):
        self.steps, self.foreign = steps, foreign

    cdef int score_word(self, const uint32_t* codes, int size, vector[float]& room, float* scores) except -1 nogil:
        """Fill `scores` with the log odds of a boundary before each letter but the first.

        Between two foreign letters they are minus infinity, so that a run of them stays together.
        """
        cdef Py_ssize_t gap, last = self.foreign.shape[0] - 1
        self.score_gaps(codes, size, room, scores)
        for gap in range(1, size):
            if self.foreign[min(codes[gap], last)] and self.foreign[min(codes[gap - 1], last)]:
                scores[gap] = -INFINITY
        return 0

    cdef int score_gaps(self, const uint32_t* codes, int size, vector[float]& room, float* scores) except -1 nogil:
        cdef _grams.Slots slots[MAX_LENGTH]
        cdef int gap
        _grams.fetch_steps(codes, size, &self.steps[0], self.steps.shape[0], slots)
        for gap in range(1, size):
            scores[gap] = _grams.sum_steps(&self.steps[0], slots[gap])
        return 0

    def scores(self, const uint32_t[::1] codes, const int64_t[::1] offsets):
        """Return the log odds of a boundary before each letter, with minus infinity at a word's first."""
        check_lengths(offsets)
        cdef float[::1] scores = np.full(codes.shape[0], -np.inf, np.float32)
        cdef vector[float] room
        cdef Py_ssize_t w, at
        with nogil:
            for w in range(offsets.shape[0] - 1):
                at = offsets[w]
                self.score_word(&codes[at], offsets[w + 1] - at, room, &scores[at])
        return scores.base


cdef class TreeScorer(Scorer):
    """Oblivious trees that correct the substring model.

    `asked`, `thresholds` and `leaves` have a row a tree. Feature f is column f // 3 at the gap before, the gap itself
    or the one after.
    """

    def __init__(
        self,
        Features features not None,
        const int32_t[:, ::1] asked not None,
        const int8_t[:, ::1] thresholds not None,
        const float[:, ::1] leaves not None,
        const uint8_t[::1] foreign not None,
    ):
        cdef Question question
        cdef Py_ssize_t tree, level
        super().__init__(features.steps, foreign)
        self.features, self.leaves, self.depth = features, leaves, asked.shape[1]
        for tree in range(asked.shape[0]):
            for level in range(self.depth):
                memset(question.thresholds, thresholds[tree, level], LANES)
                question.place = asked[tree, level] // 3 * WIDTH + asked[tree, level] % 3 - 1
                self.questions.push_back(question)

    cdef int score_gaps(self, const uint32_t* codes, int size, vector[float]& room, float* scores) except -1 nogil:
        cdef Clues clues
        cdef int gap = 1
        self.features.gather(codes, size, room, &clues)
        while gap < size:
            self.add_trees(&clues, gap, min(size - gap, <int>LANES), scores)
            gap += LANES
        return 0

    cdef void add_trees(self, const Clues* clues, int first, int count, float* scores) noexcept nogil:
        """Score `count` gaps from `first` on."""
        cdef const Question* question = self.questions.data()
        cdef const int8_t* gaps = <const int8_t*>clues.columns + first
        cdef const int8_t* column
        cdef const float* values
        cdef uint8_t leaf[LANES]
        cdef float sums[LANES]
        cdef int tree, _level, lane
        memset(sums, 0, sizeof(sums))
        for tree in range(self.leaves.shape[0]):
            memset(leaf, 0, LANES)
            for _level in range(self.depth):
                column = gaps + question.place
                for lane in range(LANES):
                    leaf[lane] = 2 * leaf[lane] + (column[lane] > question.thresholds[lane])
                question += 1
            values = &self.leaves[tree, 0]
            for lane in range(count):
                sums[lane] += values[leaf[lane]]
        for lane in range(count):
            scores[first + lane] = sums[lane] + clues.grams[first + lane]
