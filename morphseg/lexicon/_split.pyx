"""Splits a stem into a compound's members. Saved models depend on every step and constant here.

It gathers the ways to read the stem as two known words, and a small network picks one, or leaves the stem whole. For
`zeitspanne` they are `zeit|spanne`, and `zeits|panne` with the link `s`.
"""

import numpy as np

from morphseg.lexicon._parts import ALONE
from morphseg.lexicon.compounds import Member

cimport cython
from cpython.unicode cimport PyUnicode_AsUCS4
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy, memset
from libcpp.vector cimport vector

from morphseg.lexicon._apply cimport Lookup
from morphseg.lexicon._guess cimport Letters
from morphseg.lexicon._network cimport Layers, bytes_of, layers_of, score
from morphseg.lexicon._parts cimport Parts, entry_text, has_digit, text_of
from morphseg.text._strings cimport MAX_LENGTH, hash_edges, hash_of
from morphseg.text._table cimport StringTable, find, first_place, prefetch


cdef enum:  # the places of compounds.FEATURES
    WHOLE
    WORD_LENGTH
    WORD_COMMONNESS
    WORD_STANDING
    LANGUAGE = 4
    LINK_COST = 6
    LEMMA_GROWS
    STRIPPED
    SEAM
    FRONT = 11
    HEAD = 19
    FEATURES = 27

cdef enum:  # after FRONT and HEAD
    LENGTH
    IS_FORM
    COMMONNESS
    IN_DICTIONARY
    FORMS
    FACTS
    FACT_COUNT = 3

cdef enum:  # guesser.Standing
    HIDDEN = 0
    DICTIONARY_WORD = 2

cdef enum:
    YES = 24  # a feature that holds
    A_LETTER = 6
    SHORTEST = 2  # member
    LONGEST = 60  # stem that is split
    SHORTEST_OF_THREE = 3  # first member, where the rest is no word
    SHORTEST_REST = 7
    SHORTEST_GUESSED = 5  # head
    FAMILIAR = 20  # the commonness of the 57,000th stem
    LONG_MEMBER = 5
    MAX_READINGS = 32
    MAX_MEMBERS = 8
    SEAM_PLACES = 65521  # compounds.SEAM_PLACES
    GAINED = 4  # compounds.LONGEST_LINK

# In log odds
cdef float LONG_MEMBERS_BENEFIT = 1.75  # `mittag` and `essen` are too long to meet by chance
cdef float AFFIX_DOUBT = 4  # an annotation has `less` as a suffix, so `powerless` is no compound

cdef struct Piece:
    Py_ssize_t start
    int64_t form  # an entry. Below 0 it is -1 less the number of an annotated member

cdef struct Pieces:
    Py_ssize_t size  # 0 for a stem that is no compound
    Piece at[MAX_MEMBERS]

cdef struct Reading:
    Py_ssize_t cut
    int64_t front, head  # entries
    float benefit  # added to the network's score
    int8_t features[FEATURES]

cdef struct Readings:
    Py_ssize_t size
    Reading at[MAX_READINGS]  # the first leaves the word whole

cdef struct Stem:
    const uint32_t* letters
    Py_ssize_t size
    int64_t entry  # or -1


cdef inline int8_t length_feature(Py_ssize_t letters, Py_ssize_t most) noexcept nogil:
    return A_LETTER * max(min(letters, most), -most)


cdef inline bint has(StringTable strings, const uint32_t* letters, Py_ssize_t size) noexcept nogil:
    return find(&strings.table, hash_of(letters, size), letters, size) >= 0


@cython.final
cdef class Side:
    """`compounds.Sides`."""

    cdef StringTable strings
    cdef const uint8_t[:, ::1] facts

    def __cinit__(self, sides):
        self.strings, self.facts = sides.strings.table, sides.facts

    cdef void describe(self, const uint32_t* letters, Py_ssize_t size, int8_t* features) noexcept nogil:
        cdef int64_t found = find(&self.strings.table, hash_of(letters, size), letters, size)
        features[LENGTH] = length_feature(size, 10)
        if 0 <= found < self.facts.shape[0]:
            memcpy(features + FACTS, &self.facts[found, 0], FACT_COUNT)


@cython.final
cdef class Splitter(Parts):
    """Takes four arrays by entry: its `Standing`, whether it is a lemma, the log of its forms, and its base or -1."""

    cdef const uint8_t[::1] standing, is_lemma, seam_shares, commonness, forms, language, link_costs, given_starts
    cdef const int32_t[::1] bases
    cdef const uint32_t[::1] lost, gained
    cdef const int64_t[::1] lost_offsets, gained_offsets, given_offsets
    cdef Side fronts, heads
    cdef StringTable given, prefixes, suffixes
    cdef list given_members
    cdef tuple weights
    cdef Layers layers
    cdef float caution

    def __cinit__(self, Lookup lookup not None, compounds, standing, is_lemma, forms, bases):
        self.is_lemma, self.seam_shares = is_lemma, compounds.seams
        self.lookup, self.standing, self.forms, self.bases = lookup, standing, forms, bases
        self.commonness, self.language = compounds.commonness, compounds.language
        self.fronts, self.heads = Side(compounds.fronts), Side(compounds.heads)
        lost, gained, self.link_costs = compounds.links
        self.lost, self.lost_offsets, self.gained, self.gained_offsets = (
            lost.codes, lost.offsets, gained.codes, gained.offsets
        )
        stems, sizes, self.given_starts, members = compounds.given
        self.prefixes, self.suffixes = compounds.prefixes.table, compounds.suffixes.table
        self.given, self.given_members = stems.table, list(members)
        self.given_offsets = np.append(0, np.cumsum(sizes, dtype=np.int64))
        self.weights, self.caution = compounds.layers, compounds.caution
        self.layers = layers_of(self.weights[0], self.weights[1], self.weights[2])

    cdef int64_t word(self, uint64_t key, const uint32_t* letters, Py_ssize_t size) noexcept nogil:
        """Return the entry of a word that may be a member, or -1."""
        cdef int64_t entry = find(&self.lookup.table.table, key, letters, size)
        return entry if entry >= 0 and self.standing[entry] != HIDDEN else -1

    cdef Stem stem_of(self, int64_t entry) noexcept nogil:
        return self.letters_of(self.lookup.stem_of[entry])

    cdef Stem letters_of(self, int64_t entry) noexcept nogil:
        cdef int64_t start = self.lookup.offsets[entry]
        return Stem(&self.lookup.codes[start], self.lookup.offsets[entry + 1] - start, entry)

    cdef void describe(self, int64_t entry, int8_t* features) noexcept nogil:
        cdef int64_t lemma = self.lookup.stem_of[entry]
        features[IS_FORM] = 0 if self.is_lemma[entry] else YES
        features[COMMONNESS], features[FORMS] = self.commonness[lemma], self.forms[lemma]
        features[IN_DICTIONARY] = YES if self.standing[lemma] == DICTIONARY_WORD else 0

    cdef void start(self, Stem word, Readings* found) noexcept nogil:
        """Begin with the reading that leaves the word whole."""
        cdef int8_t* features = found.at[0].features
        memset(features, 0, FEATURES)
        features[WHOLE], features[WORD_LENGTH] = YES, length_feature(word.size, 16)
        if word.entry >= 0:
            features[WORD_COMMONNESS] = self.commonness[self.lookup.stem_of[word.entry]]
            features[WORD_STANDING] = YES // 2 * self.standing[word.entry]
        memcpy(features + LANGUAGE, &self.language[0], <int>LINK_COST - <int>LANGUAGE)
        found.at[0].benefit = self.caution
        found.at[0].cut, found.at[0].front, found.at[0].head, found.size = 0, -1, -1, 1

    cdef void offer(self, Stem word, Reading* draft, int64_t front, int cost, Readings* found) noexcept nogil:
        """Keep the draft with this first member, unless an earlier reading has the same cut and lemma."""
        cdef int64_t lemma = self.lookup.stem_of[front]
        cdef Py_ssize_t i
        if found.size == MAX_READINGS or (word.entry >= 0 and lemma == self.lookup.stem_of[word.entry]):
            return
        for i in range(1, found.size):
            if found.at[i].cut == draft.cut and self.lookup.stem_of[found.at[i].front] == lemma:
                return
        draft.front, draft.features[LINK_COST] = front, cost
        draft.features[LEMMA_GROWS] = length_feature(self.letters_of(lemma).size - draft.cut, 5)
        self.describe(front, draft.features + FRONT)
        self.fronts.describe(word.letters, draft.cut, draft.features + FRONT)
        found.at[found.size] = draft[0]
        found.size += 1

    cdef void offer_fronts(self, Stem word, Reading* draft, Readings* found) noexcept nogil:
        """Offer what stands before the draft's cut: as it is, and as each link would have it."""
        cdef uint32_t letters[LONGEST + GAINED]
        cdef Py_ssize_t link, lost, gained, kept, cut = draft.cut
        cdef int64_t front = self.word(hash_of(word.letters, cut), word.letters, cut)
        if front >= 0:
            self.offer(word, draft, front, 0, found)
        for link in range(self.link_costs.shape[0]):
            lost = self.lost_offsets[link + 1] - self.lost_offsets[link]
            gained, kept = self.gained_offsets[link + 1] - self.gained_offsets[link], cut - lost
            if kept < SHORTEST or (lost and memcmp(word.letters + kept, &self.lost[self.lost_offsets[link]], 4 * lost)):
                continue
            memcpy(letters, word.letters, 4 * kept)
            if gained:
                memcpy(letters + kept, &self.gained[self.gained_offsets[link]], 4 * gained)
            front = self.word(hash_of(letters, kept + gained), letters, kept + gained)
            if front >= 0 and (self.lookup.stem_of[front] == front or self.standing[front] == DICTIONARY_WORD):
                self.offer(word, draft, front, self.link_costs[link], found)

    cdef void offer_cut(self, Stem word, Py_ssize_t cut, int64_t head, Py_ssize_t end, Readings* found) noexcept nogil:
        """Offer the readings whose head is that entry, which stands from `cut` to `end`."""
        cdef Reading draft = found.at[0]
        cdef Py_ssize_t reach, at
        if word.entry >= 0 and self.lookup.stem_of[head] == self.lookup.stem_of[word.entry]:
            return
        draft.cut, draft.head, draft.features[WHOLE] = cut, head, 0
        draft.benefit = LONG_MEMBERS_BENEFIT if min(cut, end - cut) >= LONG_MEMBER else 0
        if has(self.prefixes, word.letters, cut) or has(self.suffixes, word.letters + cut, end - cut):
            draft.benefit = -AFFIX_DOUBT
        draft.features[STRIPPED] = length_feature(word.size - end, 6)
        for reach in range(1, SHORTEST + 1):
            at = hash_of(word.letters + cut - reach, 2 * reach) % <uint64_t>SEAM_PLACES
            draft.features[SEAM + reach - 1] = self.seam_shares[at]
        self.describe(head, draft.features + HEAD)
        self.heads.describe(word.letters + cut, end - cut, draft.features + HEAD)
        self.offer_fronts(word, &draft, found)

    cdef int64_t unlisted_head(self, Stem word, Py_ssize_t cut, Py_ssize_t* end) noexcept nogil:
        """Return the entry that the rules find for a head which the table lacks, or -1. Sets how much of it stays."""
        cdef Py_ssize_t start = 0
        cdef Letters room
        cdef int64_t head
        if self.lookup.guess is None:
            head = self.lookup.search(word.letters + cut, &start, end)
        elif cut >= SHORTEST_OF_THREE and end[0] >= SHORTEST_GUESSED and self.may_start(word.letters, cut):
            head = self.lookup.guess.guess(word.letters + cut, end[0], &room)
            if head >= 0:
                end[0] = min(end[0], self.stem_of(head).size)
                start = self.stem_of(head).letters[0] != word.letters[cut]
        else:
            return -1
        return -1 if head < 0 or start or self.standing[self.lookup.stem_of[head]] == HIDDEN else head

    cdef void gather(self, Stem word, Readings* found) noexcept nogil:
        """Find the ways to read the word as two known ones."""
        cdef uint64_t left[LONGEST + 1]
        cdef uint64_t right[LONGEST + 1]
        cdef Py_ssize_t cut, end
        cdef int64_t head
        self.start(word, found)
        if word.size > LONGEST or has_digit(self.lookup, word.letters, word.size):
            return
        hash_edges(word.letters, word.size, left, right)
        for cut in range(SHORTEST, word.size - SHORTEST + 1):
            prefetch(first_place(&self.lookup.table.table, right[cut]))
        for cut in range(SHORTEST, word.size - SHORTEST + 1):
            end = word.size - cut
            head = self.word(right[cut], word.letters + cut, end)
            if head < 0 and word.entry < 0:
                head = self.unlisted_head(word, cut, &end)
            if head >= 0:
                self.offer_cut(word, cut, head, cut + end, found)

    cdef Py_ssize_t best(self, const Readings* found) noexcept nogil:
        cdef Py_ssize_t i, best = 0
        cdef float value, most = 0
        for i in range(found.size if found.size > 1 else 0):
            value = score(&self.layers, found.at[i].features, FEATURES) + found.at[i].benefit
            if i == 0 or value > most:
                best, most = i, value
        return best

    cdef bint as_given(self, Stem word, Pieces* pieces) noexcept nogil:
        """Return whether an annotation decides the stem's members, and set them if so."""
        cdef int64_t at, found = find(&self.given.table, hash_of(word.letters, word.size), word.letters, word.size)
        pieces.size = 0
        if found >= 0:
            for at in range(self.given_offsets[found], self.given_offsets[found + 1]):
                if pieces.size < MAX_MEMBERS:
                    pieces.at[pieces.size] = Piece(self.given_starts[at], -1 - at)
                    pieces.size += 1
        return found >= 0

    cdef void split(self, Stem word, int more, Pieces* pieces) noexcept nogil:
        """Set the stem's members, but not theirs. If two words do not make it, `more` further cuts may."""
        cdef Readings found
        cdef Reading* reading
        if self.as_given(word, pieces):
            return
        self.gather(word, &found)
        reading = &found.at[self.best(&found)]
        if reading.cut and self.has_plain_base(word, reading.cut):
            return
        if reading.cut:
            pieces.size, pieces.at[0], pieces.at[1] = 2, Piece(0, reading.front), Piece(reading.cut, reading.head)
        elif more and word.size <= LONGEST and not has_digit(self.lookup, word.letters, word.size):
            self.split_before_compound(word, more - 1, pieces)

    cdef bint has_plain_base(self, Stem word, Py_ssize_t cut) noexcept nogil:
        """Return whether the word derives from one that crosses the cut and is whole: `départe|mental`."""
        cdef Readings found
        cdef Stem base
        if word.entry < 0 or self.bases[word.entry] < 0:
            return False
        base = self.letters_of(self.bases[word.entry])
        if not fits(word, cut + 1, base.letters, base.size + 1):
            return False
        self.gather(base, &found)
        return self.best(&found) == 0

    cdef void split_before_compound(self, Stem word, int more, Pieces* pieces) noexcept nogil:
        """Read the word as a known one before an unknown compound: `donau|dampfschifffahrt`."""
        cdef Readings found
        cdef Reading* reading
        cdef Pieces rest
        cdef Py_ssize_t cut, i, size
        for cut in range(word.size - SHORTEST_REST, SHORTEST_OF_THREE - 1, -1):
            size = word.size - cut
            if not self.may_start(word.letters, cut):
                continue
            if self.word(hash_of(word.letters + cut, size), word.letters + cut, size) >= 0:
                continue  # the network has refused that cut
            self.split(Stem(word.letters + cut, size, -1), more, &rest)
            if not 0 < rest.size < MAX_MEMBERS or rest.at[0].form < 0 or rest.at[1].start < SHORTEST_OF_THREE:
                continue
            size = cut + rest.at[1].start
            self.start(Stem(word.letters, size, word.entry), &found)
            self.offer_cut(Stem(word.letters, size, word.entry), cut, rest.at[0].form, size, &found)
            reading = &found.at[self.best(&found)]
            if reading.cut:
                pieces.size, pieces.at[0] = rest.size + 1, Piece(0, reading.front)
                for i in range(rest.size):
                    pieces.at[i + 1] = Piece(cut + rest.at[i].start, rest.at[i].form)
                return

    cdef bint may_start(self, const uint32_t* letters, Py_ssize_t size) noexcept nogil:
        return self.word(hash_of(letters, size), letters, size) >= 0 or has(self.fronts.strings, letters, size)

    cdef bint split_members(self, Stem word, Pieces* pieces, bint common_too) noexcept nogil:
        """Put each member's own members in its place. Returns whether any had some."""
        cdef Pieces old = pieces[0], inner
        cdef Py_ssize_t i, j, start, end
        cdef Stem member
        pieces.size = 0
        for i in range(old.size):
            start, end = old.at[i].start, old.at[i + 1].start if i + 1 < old.size else word.size
            inner.size = 0
            if old.at[i].form >= 0:
                member = self.stem_of(old.at[i].form)
                if common_too or self.commonness[member.entry] < FAMILIAR:
                    self.split(member, 1, &inner)
            if inner.size and pieces.size + inner.size + old.size - i - 1 <= MAX_MEMBERS:
                if fits(member, inner.at[inner.size - 1].start, word.letters + start, end - start):
                    for j in range(inner.size):
                        pieces.at[pieces.size] = Piece(start + inner.at[j].start, inner.at[j].form)
                        pieces.size += 1
                    continue
            pieces.at[pieces.size] = old.at[i]
            pieces.size += 1
        return pieces.size > old.size

    cdef void find_members(self, Stem word, bint all_levels, Pieces* pieces) noexcept nogil:
        """Set the stem's members.

        Two familiar words stay whole, as in `fussball|spieler`. With more there are several ways to pair them, so
        each is taken apart.
        """
        self.split(word, 2, pieces)
        if pieces.size == 2 and not all_levels:
            self.split_members(word, pieces, False)
        if pieces.size > 2 or all_levels:
            while self.split_members(word, pieces, True):
                pass

    cdef Stem locate(self, const uint32_t* letters, Py_ssize_t size, Letters* room, Stem* to_split) noexcept nogil:
        """Return the host's stem. That is also what is split, unless the rules only cut the host short."""
        cdef const uint32_t* left = letters
        cdef Py_ssize_t start = 0, end = size
        cdef int64_t entry = self.lookup.locate(&left, &start, &end, room)
        cdef Stem stem = self.stem_of(entry) if entry >= 0 else Stem(left + start, end - start, -1)
        to_split[0] = stem if entry >= 0 or self.lookup.guess is not None else Stem(letters, size, -1)
        return stem

    cdef str stem_text(self, int64_t form):
        """Return the stem of a member's lemma: `brauchs` is from `Brauch`, which has the stem `brauchen`."""
        if form < 0:
            return self.given_members[-1 - form]
        return entry_text(self.lookup, self.lookup.stem_of[self.lookup.stem_of[form]])

    cdef list terms(self, const uint32_t* letters, Py_ssize_t size):
        cdef Letters room
        cdef Pieces pieces
        cdef Stem to_split
        cdef Stem stem = self.locate(letters, size, &room, &to_split)
        cdef list terms = [text_of(stem.letters, stem.size)]
        cdef Py_ssize_t i
        self.find_members(to_split, False, &pieces)
        for i in range(pieces.size):
            text = self.stem_text(pieces.at[i].form)
            if text not in terms:
                terms.append(text)
        if not pieces.size and stem.entry >= 0 and self.bases[stem.entry] >= 0:
            terms.append(entry_text(self.lookup, self.bases[stem.entry]))
        return terms if len(terms) > 1 else [terms[0], terms[0] + ALONE]

    def members(self, str host not None):
        """Return the members of a folded host's stem. Their starts are places in that stem."""
        cdef uint32_t letters[MAX_LENGTH]
        cdef Letters room
        cdef Pieces pieces
        cdef Stem to_split
        if len(host) > MAX_LENGTH:
            return []
        PyUnicode_AsUCS4(host, <Py_UCS4*>letters, MAX_LENGTH, False)
        self.locate(letters, len(host), &room, &to_split)
        self.find_members(to_split, False, &pieces)
        found = []
        for i in range(pieces.size):
            form, stem = pieces.at[i].form, self.stem_text(pieces.at[i].form)
            found.append(Member(pieces.at[i].start, stem if form < 0 else entry_text(self.lookup, form), stem))
        return found

    def seams(self, const uint32_t[::1] codes, const int64_t[::1] offsets):
        """Return for each letter of the hosts whether a member other than the first starts there, at any level."""
        cdef uint8_t[::1] found = np.zeros(codes.shape[0], np.uint8)
        cdef Letters room
        cdef Pieces pieces
        cdef Stem to_split
        cdef Py_ssize_t w, size
        with nogil:
            for w in range(offsets.shape[0] - 1):
                size = offsets[w + 1] - offsets[w]
                if 0 < size <= MAX_LENGTH:
                    self.locate(&codes[offsets[w]], size, &room, &to_split)
                    self.find_members(to_split, True, &pieces)
                    mark_seams(to_split, &pieces, &codes[offsets[w]], size, &found[offsets[w]])
        return np.asarray(found)

    def readings(self, const uint32_t[::1] codes, const int64_t[::1] offsets):
        """Return the readings of the hosts' stems: each one's host, first member and head, and its features."""
        cdef vector[int64_t] rows
        cdef vector[int8_t] features
        cdef Readings found
        cdef Letters room
        cdef Stem to_split
        cdef Py_ssize_t w, i
        for w in range(offsets.shape[0] - 1):
            if 0 < offsets[w + 1] - offsets[w] <= MAX_LENGTH:
                self.locate(&codes[offsets[w]], offsets[w + 1] - offsets[w], &room, &to_split)
                self.gather(to_split, &found)
                for i in range(found.size):
                    rows.push_back(w)
                    rows.push_back(found.at[i].front)
                    rows.push_back(found.at[i].head)
                    features.insert(features.end(), &found.at[i].features[0], &found.at[i].features[0] + FEATURES)
        hosts, fronts, heads = np.frombuffer(bytes_of(rows.data(), 8 * rows.size()), np.int64).reshape(-1, 3).T
        evidence = np.frombuffer(bytes_of(features.data(), features.size()), np.int8).reshape(-1, FEATURES)
        return hosts, fronts, heads, evidence


cdef bint fits(Stem stem, Py_ssize_t seam, const uint32_t* letters, Py_ssize_t size) noexcept nogil:
    """Return whether a form has its stem's letters up to the seam, and goes on."""
    return 0 < seam < size and seam <= stem.size and not memcmp(stem.letters, letters, 4 * seam)


cdef void mark_seams(
    Stem stem, const Pieces* pieces, const uint32_t* letters, Py_ssize_t size, uint8_t* marks
) noexcept nogil:
    """Carry the stem's seams over to a form of it.

    Each goes where the form has the letters before it, so that of `hand|haben` is found in `gehandhabt`. If the first
    member inflects too, it goes where the form has the letters after it, or else stays where it is.
    """
    cdef Py_ssize_t i, at, start, seam, done = 0
    for i in range(1, pieces.size):
        start, seam = pieces.at[i - 1].start, pieces.at[i].start
        if not start < seam < stem.size:
            return
        at = place(stem.letters + start, seam - start, letters, done, size - 1)
        if at >= 0:
            at += seam - start
        else:
            at = place(stem.letters + seam, min(stem.size - seam, 3), letters, done + 1, size)
        done = at if at >= 0 else done + seam - start
        if done >= size:
            return
        marks[done] = 1


cdef Py_ssize_t place(
    const uint32_t* part, Py_ssize_t size, const uint32_t* letters, Py_ssize_t start, Py_ssize_t end
) noexcept nogil:
    """Return where the part first stands in `letters[start:end]`, or -1."""
    cdef Py_ssize_t at
    for at in range(start, end - size + 1):
        if not memcmp(part, letters + at, 4 * size):
            return at
    return -1
