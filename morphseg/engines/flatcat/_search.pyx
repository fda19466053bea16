"""FlatCat's local search (thesis 4.3).

Split, join and shift all move one cut within a stretch of letters. The categories outside the stretch
are frozen, so its occurrences are priced in at most 16 groups, by their neighbours' categories.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY, log
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy, memset
from libcpp.vector cimport vector

from morphseg.text._strings cimport MAX_LENGTH, check_lengths, extend, hash_of
from morphseg.text._table cimport StringTable, add, find
from morphseg.engines.shared._logs cimport Logs, fill, size_cost, xlogx
from morphseg.engines.flatcat._hmm cimport BOUNDARY, PRE, SUF, Edge, Sigmoids, best_path, categorize

cdef double GAIN = 1e-6  # a change must save more than rounding error could

cdef struct Morph:
    int64_t count
    double log_count
    double left, right  # perplexities
    double usage  # the cost of storing them
    double annotated  # beta times its uses in the annotations
    double chances[4]
    double costs[4]  # -log of the chances
    int32_t start, size

cdef struct Totals:
    int64_t tokens, types, symbols
    int64_t transitions[25]
    double mass[4]  # the sum of count * chance: the denominators of equation 4.5
    double separable  # the terms of the cost that belong to one morph, letter or token

cpdef enum Operator:
    SPLIT  # cut a morph in two, anywhere
    JOIN  # remove the cut between two morphs
    SHIFT  # move the cut between two morphs

cdef struct Unit:  # a morph or a pair of morphs, whose occurrences all change together
    int64_t first, end  # the range of its occurrences
    int64_t size  # in letters
    int64_t cut  # the letters of a pair's first morph, or 0 for a single morph

UNIT = np.dtype([("first", np.int64), ("end", np.int64), ("size", np.int64), ("cut", np.int64)])

cdef struct Occurrence:
    int64_t start, count
    int previous, next


@cython.final
cdef class Search:
    cdef const uint32_t[::1] letters
    cdef const int64_t[::1] offsets, counts
    cdef uint8_t[::1] tags
    cdef vector[int32_t] ids  # at a morph's first letter
    cdef StringTable strings
    cdef vector[Morph] morphs
    cdef vector[int64_t] letter_counts
    cdef Logs logs
    cdef Sigmoids sigmoids
    cdef Totals totals
    cdef double alpha, current
    cdef double annotated[25]  # beta times the annotations' transitions
    cdef double steps[25]  # the transitions' costs, as of the last change
    cdef double log_mass[4]

    def __init__(
        self, letters, offsets, counts, tags, const double[::1] left, const double[::1] right, sigmoids, alpha
    ):
        """Count a tagged corpus.

        Args:
            letters: Shape (letters,). All the words end to end, with the alphabet numbered from 0.
            offsets: Shape (words + 1,). Word `w` is `offsets[w]:offsets[w + 1]` of `letters`.
            counts: Shape (words,). How often each occurs.
            tags: Shape (letters,). A morph's category plus one at its first letter, else 0. Changed in place.
            left, right: Shape (morph tokens,). Their perplexities, in the order of `letters`.
            sigmoids: The thresholds and slopes of equation 4.4.
            alpha: The weight of the corpus in the cost.
        """
        check_lengths(offsets)
        self.letters, self.offsets, self.counts, self.tags = letters, offsets, counts, tags
        self.sigmoids, self.alpha, self.strings = sigmoids, alpha, StringTable(letters)
        self.letter_counts.resize(int(letters.max()) + 1)
        self.ids.resize(len(letters))
        fill(&self.logs, 3 * int(counts.sum()))
        cdef Py_ssize_t w, at, end, token = 0
        with nogil:
            for w in range(self.counts.shape[0]):
                at = self.offsets[w]
                while at < self.offsets[w + 1]:
                    end = self.morph_end(at, w)
                    self.ids[at] = self.intern(at, end - at, left[token], right[token])
                    at, token = end, token + 1
                self.count_word(w, self.counts[w])
            self.accept(self.total())

    cdef inline Py_ssize_t morph_end(self, Py_ssize_t at, Py_ssize_t w) noexcept nogil:
        at += 1
        while at < self.offsets[w + 1] and not self.tags[at]:
            at += 1
        return at

    cdef Morph new_morph(self, int32_t start, int32_t size, double left, double right) noexcept nogil:
        cdef Morph morph
        cdef int category
        morph.count, morph.log_count, morph.annotated = 0, 0, 0
        morph.start, morph.size, morph.left, morph.right = start, size, left, right
        morph.usage = log(2.865 * 2.865 * left * right)  # Rissanen's universal prior, twice
        categorize(&self.sigmoids, size, left, right, morph.chances)
        for category in range(4):
            morph.costs[category] = -log(morph.chances[category])
        return morph

    cdef inline int64_t id_of(self, int32_t start, int32_t size) noexcept nogil:
        return find(&self.strings.table, hash_of(&self.letters[start], size), &self.letters[start], size)

    cdef int32_t intern(self, int32_t start, int32_t size, double left, double right) except -1 nogil:
        cdef int64_t id = add(&self.strings.table, hash_of(&self.letters[start], size), start, size)
        if id == <int64_t>self.morphs.size():
            self.morphs.push_back(self.new_morph(start, size, left, right))
        return id

    cdef void use(self, Morph* morph, int64_t delta) noexcept nogil:
        """Change a morph's count, and all that follows from it except its tokens' categories."""
        cdef Totals* totals = &self.totals
        cdef int64_t* count
        cdef int64_t old = morph.count
        cdef int i, step = (old + delta > 0) - (old > 0)
        morph.count += delta
        totals.tokens += delta
        totals.separable += self.alpha * xlogx(&self.logs, old) + morph.annotated * morph.log_count
        morph.log_count = xlogx(&self.logs, morph.count) / max(morph.count, 1)
        totals.separable -= (self.alpha * morph.count + morph.annotated) * morph.log_count
        for i in range(4):
            totals.mass[i] += delta * morph.chances[i]
        if step:
            totals.types += step
            totals.symbols += step * (morph.size + 1)
            totals.separable += step * morph.usage
            for i in range(morph.start, morph.start + morph.size):
                count = &self.letter_counts[self.letters[i]]
                totals.separable += xlogx(&self.logs, count[0]) - xlogx(&self.logs, count[0] + step)
                count[0] += step

    cdef inline void emit(self, Morph* morph, int previous, int category, int64_t delta) noexcept nogil:
        self.totals.transitions[previous * 5 + category] += delta
        self.totals.separable += self.alpha * delta * morph.costs[category]

    cdef void count_word(self, Py_ssize_t w, int64_t delta) noexcept nogil:
        cdef int previous = BOUNDARY
        cdef Py_ssize_t at
        for at in range(self.offsets[w], self.offsets[w + 1]):
            if self.tags[at]:
                self.use(&self.morphs[self.ids[at]], delta)
                self.emit(&self.morphs[self.ids[at]], previous, self.tags[at] - 1, delta)
                previous = self.tags[at] - 1
        self.totals.transitions[previous * 5 + BOUNDARY] += delta

    cdef double total(self) noexcept nogil:
        """Equation 4.1."""
        cdef Totals* totals = &self.totals
        cdef double cost = totals.separable, weight, row_weight
        cdef int64_t count, row
        cdef int a, b
        cost += size_cost(&self.logs, totals.tokens, totals.types, totals.symbols, self.letter_counts.size())
        for a in range(5):
            row, row_weight = 0, 0
            for b in range(5):
                count = totals.transitions[a * 5 + b]
                if count:
                    weight = self.alpha * count + self.annotated[a * 5 + b]
                    cost -= weight * xlogx(&self.logs, count) / count
                    row, row_weight = row + count, row_weight + weight
            if row:
                cost += row_weight * log(row if a == BOUNDARY else row * max(totals.mass[a], 1e-9))
        return cost

    cdef void accept(self, double cost) noexcept nogil:
        """Take the counts as they stand for the model by which categories are chosen."""
        cdef int a, b
        cdef double row
        self.current = cost
        for a in range(5):
            row = 0.05
            for b in range(5):
                row += self.totals.transitions[a * 5 + b]
            for b in range(5):  # a transition not seen yet is dear, but can come into use
                self.steps[a * 5 + b] = log(row / (self.totals.transitions[a * 5 + b] + 0.01))
        for a in range(4):
            self.log_mass[a] = log(max(self.totals.mass[a], 1e-9))
        self.steps[BOUNDARY * 5 + SUF] = self.steps[PRE * 5 + BOUNDARY] = self.steps[PRE * 5 + SUF] = INFINITY

    cdef void best_categories(self, Morph* first, Morph* second, int previous, int next, uint8_t* best) noexcept nogil:
        cdef double cost, start, least = INFINITY
        cdef int a, b
        for a in range(4):
            start = self.steps[previous * 5 + a] + first.costs[a] + self.log_mass[a]
            for b in range(4 if second != NULL else 1):
                if second != NULL:
                    cost = self.steps[a * 5 + b] + second.costs[b] + self.log_mass[b] + self.steps[b * 5 + next]
                else:
                    cost = self.steps[a * 5 + next]
                if start + cost < least:
                    least, best[0], best[1] = start + cost, a, b

    cdef inline void count_stretch(
        self, Morph* first, Morph* second, int previous, int next, int a, int b, int64_t delta
    ) noexcept nogil:
        self.emit(first, previous, a, delta)
        if second != NULL:
            self.emit(second, a, b, delta)
        self.totals.transitions[(b if second != NULL else a) * 5 + next] += delta

    cdef inline void use_both(self, Morph* first, Morph* second, int64_t delta) noexcept nogil:
        self.use(first, delta)
        if second != NULL:
            self.use(second, delta)

    cdef double add_groups(
        self, Morph* first, Morph* second, int64_t* groups, int64_t count, uint8_t* categories
    ) noexcept nogil:
        cdef int group
        cdef uint8_t* best
        self.use_both(first, second, count)
        for group in range(25):
            if groups[group]:
                best = categories + 2 * group
                self.best_categories(first, second, group // 5, group % 5, best)
                self.count_stretch(first, second, group // 5, group % 5, best[0], best[1], groups[group])
        return self.total()

    cdef Morph* candidate(self, Morph* spare, int32_t start, int32_t size, double left, double right) noexcept nogil:
        cdef int64_t id = self.id_of(start, size)
        if id >= 0:
            return &self.morphs[id]
        spare[0] = self.new_morph(start, size, left, right)
        return spare

    cdef int recut_unit(self, vector[Occurrence]& found, int size, int old, int low, int high) except -1 nogil:
        """Move the cut of every occurrence from `old` to the best of `low` to `high`. 0 is no cut."""
        cdef int32_t start = found[0].start, first_id = self.ids[start], second_id = self.ids[start + old]
        cdef Morph* first = &self.morphs[first_id]
        cdef Morph* second = &self.morphs[second_id] if old else NULL
        cdef Morph spares[2]
        cdef int64_t groups[25]
        cdef uint8_t categories[50]
        cdef int64_t count = 0
        cdef int cut, best = old, group
        cdef Occurrence each
        cdef Totals before = self.totals, without
        cdef double cost, least = self.current - GAIN
        # A new morph inherits the perplexities at the stretch's ends. Its inner side is predictable.
        cdef double left = first.left, right = self.morphs[second_id].right
        memset(groups, 0, sizeof(groups))
        for each in found:
            groups[each.previous * 5 + each.next] += each.count
            count += each.count
            self.count_stretch(
                first, second, each.previous, each.next, self.tags[each.start] - 1,
                self.tags[each.start + old] - 1, -each.count,
            )
        self.use_both(first, second, -count)
        without = self.totals
        for cut in range(low, high + 1):
            if cut == old:
                continue
            first = self.candidate(&spares[0], start, cut if cut else size, left, 1 if cut else right)
            second = self.candidate(&spares[1], start + cut, size - cut, 1, right) if cut else NULL
            if 2 * cut == size and not memcmp(&self.letters[start], &self.letters[start + cut], 4 * cut):
                second = first
            cost = self.add_groups(first, second, groups, count, categories)
            self.use_both(first, second, -count)
            self.totals = without
            if cost < least:
                least, best = cost, cut
        if best == old:
            self.use_both(&self.morphs[first_id], &self.morphs[second_id] if old else NULL, count)
            self.totals = before
            return 0
        first_id = self.intern(start, best if best else size, left, 1 if best else right)
        second_id = self.intern(start + best, size - best, 1, right) if best else first_id
        second = &self.morphs[second_id] if best else NULL
        self.accept(self.add_groups(&self.morphs[first_id], second, groups, count, categories))
        for each in found:
            group = each.previous * 5 + each.next
            self.tags[each.start + old] = 0
            self.tags[each.start + best], self.ids[each.start + best] = categories[2 * group + 1] + 1, second_id
            self.tags[each.start], self.ids[each.start] = categories[2 * group] + 1, first_id
        return 0

    cdef bint still_stands(self, Unit unit, Py_ssize_t at, Py_ssize_t w) noexcept nogil:
        """Whether word `w` is still cut as the unit is, at letter `at`. An earlier unit may have changed it."""
        if not self.tags[at] or (unit.cut and self.morph_end(at, w) != at + unit.cut):
            return False
        return self.morph_end(at + unit.cut, w) == at + unit.size

    cdef Occurrence occurrence(self, Py_ssize_t start, Py_ssize_t end, Py_ssize_t w) noexcept nogil:
        """A stretch of word `w`, with the categories on either side."""
        cdef Occurrence each
        cdef Py_ssize_t before = start - 1
        while before >= self.offsets[w] and not self.tags[before]:
            before -= 1
        each.start, each.count = start, self.counts[w]
        each.previous = self.tags[before] - 1 if before >= self.offsets[w] else BOUNDARY
        each.next = self.tags[end] - 1 if end < self.offsets[w + 1] else BOUNDARY
        return each

    def recut(
        self,
        Operator operator,
        const Unit[::1] units,
        const int64_t[::1] places,
        const int64_t[::1] words,
        *,
        int max_shift,
        int min_remainder,
    ):
        """Apply the operator to each unit in turn, where that lowers the cost.

        Args:
            operator: `SPLIT` takes single morphs, and `JOIN` and `SHIFT` take pairs.
            units: Shape (units,), of dtype `UNIT`. A unit's occurrences are `first:end` of the next two arrays.
            places: Shape (occurrences,). The index in `letters` at which each starts, rising within a unit.
            words: Shape (occurrences,). The word that each is in.
            max_shift: How many letters `SHIFT` may move a cut.
            min_remainder: How many letters `SHIFT` must leave to each morph.
        """
        cdef vector[Occurrence] found
        cdef Unit unit
        cdef Py_ssize_t u, i, w, at, last_end
        cdef int low, high  # the cuts to try
        with nogil:
            for u in range(units.shape[0]):
                unit = units[u]
                if operator == SPLIT:
                    low, high = 1, unit.size - 1
                elif operator == JOIN:
                    low, high = 0, 0
                else:
                    low = max(unit.cut - max_shift, min_remainder)
                    high = min(unit.cut + max_shift, unit.size - min_remainder)
                found.clear()
                last_end = -1
                for i in range(unit.first, unit.end):
                    at, w = places[i], words[i]
                    if self.offsets[w] < at <= last_end:  # two that touch would share a transition
                        continue
                    if self.still_stands(unit, at, w):
                        last_end = at + unit.size
                        found.push_back(self.occurrence(at, last_end, w))
                if low <= high and not found.empty():
                    self.recut_unit(found, unit.size, unit.cut, low, high)

    cdef void set_word(self, Py_ssize_t w, const uint8_t* tags) noexcept nogil:
        cdef Py_ssize_t at, start = self.offsets[w]
        self.count_word(w, -self.counts[w])
        memcpy(&self.tags[start], tags, self.offsets[w + 1] - start)
        for at in range(start, self.offsets[w + 1]):
            if self.tags[at]:
                self.ids[at] = self.id_of(at, self.morph_end(at, w) - at)
        self.count_word(w, self.counts[w])

    def resegment(self, const int64_t[::1] words):
        """Give each word its Viterbi analysis, if that lowers the cost."""
        cdef vector[Edge] edges
        cdef Edge edge
        cdef uint8_t old[MAX_LENGTH]
        cdef uint8_t new[MAX_LENGTH]
        cdef Totals before
        cdef Morph* morph
        cdef Py_ssize_t i, at
        cdef int size, start, end, category
        cdef int64_t id
        cdef uint64_t key
        cdef double cost
        with nogil:
            for i in range(words.shape[0]):
                at = self.offsets[words[i]]
                size = self.offsets[words[i] + 1] - at
                edges.clear()
                for start in range(size):
                    key = 0
                    for end in range(start + 1, size + 1):
                        key = extend(key, self.letters[at + end - 1])
                        id = find(&self.strings.table, key, &self.letters[at + start], end - start)
                        if id >= 0 and self.morphs[id].count:
                            morph = &self.morphs[id]
                            edge.start, edge.end = start, end
                            for category in range(4):
                                edge.costs[category] = morph.costs[category] + self.log_mass[category] - morph.log_count
                            edges.push_back(edge)
                cost = best_path(edges, size, self.steps, new)
                if cost == INFINITY or not memcmp(new, &self.tags[at], size):
                    continue
                memcpy(old, &self.tags[at], size)
                before = self.totals
                self.set_word(words[i], new)
                cost = self.total()
                if cost < self.current - GAIN:
                    self.accept(cost)
                else:
                    self.set_word(words[i], old)
                    self.totals = before

    def annotate(self, const int64_t[::1] words, double beta):
        """Add the words' likelihood to the cost with weight beta. No operator may be given them after this."""
        cdef Morph* morph
        cdef Py_ssize_t i, at
        cdef int previous, category
        for i in range(words.shape[0]):
            previous = BOUNDARY
            for at in range(self.offsets[words[i]], self.offsets[words[i] + 1]):
                if self.tags[at]:
                    morph, category = &self.morphs[self.ids[at]], self.tags[at] - 1
                    morph.annotated += beta
                    self.totals.separable += beta * (morph.costs[category] - morph.log_count)
                    self.annotated[previous * 5 + category] += beta
                    previous = category
            self.annotated[previous * 5 + BOUNDARY] += beta
        self.accept(self.total())

    def cost(self):
        return self.current

    def perplexities(self, const int64_t[::1] places):
        """The left and right perplexities that the search assumes for the morphs that start there."""
        return (
            np.array([self.morphs[self.ids[at]].left for at in places]),
            np.array([self.morphs[self.ids[at]].right for at in places]),
        )
