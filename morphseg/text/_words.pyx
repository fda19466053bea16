"""The word scanner, and a cache that maps the words of a text without making strings of them."""

import secrets

import numpy as np

cimport cython
from cpython.list cimport PyList_GET_ITEM
from cpython.object cimport PyObject
from cpython.sequence cimport PySequence_Fast_ITEMS
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND, PyUnicode_READ, PyUnicode_Substring
from libc.stdint cimport UINT32_MAX, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.algorithm cimport binary_search
from libcpp.vector cimport vector

from morphseg.text._strings cimport MAX_LENGTH
from morphseg.text._table cimport (
    StringTable,
    Table,
    Unit,
    add,
    entry_of,
    first_place,
    likely_entry,
    prefer_huge_pages,
)


cdef extern from "Python.h":
    Py_UCS4 lower "Py_UNICODE_TOLOWER"(Py_UCS4) noexcept nogil

ctypedef vector[uint32_t] Letters

cdef cppclass Join:  # see rules.Join
    Letters marks
    uint8_t before, after  # the class bits, of which each neighbour needs one
    Letters script  # the first and the last letter of each range
    vector[Letters] heads, endings, elided  # sorted

cdef enum:
    IN_WORD = LETTER | DIGIT | MARK
    CHUNKS = 3
    SHORT = 8 * CHUNKS  # bytes

cdef struct ShortWord:  # a short word's bytes as they stand in a text, padded with zeros
    uint64_t chunks[CHUNKS]
    int64_t kind  # the text's bytes a letter; 0 for no spelling

cdef struct Text:
    void* data
    int kind
    Py_ssize_t size

cdef struct Span:
    Py_ssize_t start, end
    uint64_t key
    int64_t guess  # the id that it most likely has, or -1
    PyObject* value

cdef struct Miss:
    Span* word
    Py_ssize_t text
    int64_t id  # among the new words

# Texts come from anyone. With a secret seed, nobody can slow the cache down with words that collide.
cdef uint64_t SEED = secrets.randbits(64)

cdef object new_tuple = tuple.__new__  # a named tuple's own constructor is Python code

cdef uint8_t MASKS[2 * SHORT]  # read from SHORT - n on, it keeps n bytes
memset(MASKS, 0xFF, SHORT)


cdef bint in_ranges(uint32_t letter, const Letters& ranges) noexcept nogil:
    cdef size_t i
    for i in range(ranges.size() // 2):
        if ranges[2 * i] <= letter <= ranges[2 * i + 1]:
            return True
    return False


cdef int is_listed(const Unit* text, Py_ssize_t start, Py_ssize_t end, vector[Letters]& listed) except -1 nogil:
    """Whether `text[start:end]`, in lower case, is among the listed strings."""
    cdef Letters letters
    cdef Py_ssize_t at
    letters.resize(end - start)
    for at in range(start, end):
        letters[at - start] = lower(text[at])
    return binary_search(listed.begin(), listed.end(), letters)


cdef int holds(Join* join, const Unit* text, Py_ssize_t size, Py_ssize_t at, const uint8_t* classes) except -1 nogil:
    """Whether the rule joins what stands on the two sides of `text[at]`."""
    cdef Py_ssize_t start = at, end = at + 1
    if not binary_search(join.marks.begin(), join.marks.end(), <uint32_t>text[at]):
        return False
    if not (classes[text[at - 1]] & join.before and classes[text[at + 1]] & join.after):
        return False
    if not join.script.empty() and not in_ranges(text[at + 1], join.script):
        return False
    if not (join.heads.empty() and join.elided.empty()):
        while start > 0 and classes[text[start - 1]] & (IN_WORD | UNSPACED):  # a kana's accent may be a mark
            start -= 1
        if is_listed(text, start, at, join.elided):
            return False
        if not join.heads.empty() and not is_listed(text, start, at, join.heads):
            return False
    if join.endings.empty():
        return True
    while end < size and classes[text[end]] & IN_WORD:
        end += 1
    return is_listed(text, at + 1, end, join.endings)


cdef int is_joined(
    vector[Join]& joins, const Unit* text, Py_ssize_t size, Py_ssize_t at, const uint8_t* classes
) except -1 nogil:
    cdef size_t i
    if at + 1 < size and classes[text[at + 1]] & (LETTER | DIGIT):
        for i in range(joins.size()):
            if holds(&joins[i], text, size, at, classes):
                return True
    return False


cdef inline uint64_t mixed(uint64_t key, uint32_t letter) noexcept nogil:
    return ((key << 23 | key >> 41) ^ letter) * 0x9E3779B97F4A7C15ULL


cdef int scan_units(
    const Unit* text, Py_ssize_t size, const uint8_t* classes, vector[Join]& joins, vector[Span]& found
) except -1 nogil:
    cdef Py_ssize_t start, end = 0, at = 0
    cdef uint64_t key
    cdef uint8_t kind, inside
    while at < size:
        kind = classes[text[at]]
        if not kind & (LETTER | DIGIT | UNSPACED):
            at += 1
            continue
        inside = (UNSPACED | MARK | INVISIBLE) if kind & UNSPACED else (IN_WORD | INVISIBLE)
        start, key = at, SEED
        while start > end and classes[text[start - 1]] & LEADING:
            start -= 1
        while True:
            key = mixed(key, text[at])
            at += 1
            while at < size and classes[text[at]] & inside:
                key = mixed(key, text[at])
                at += 1
            kind = classes[text[at]] if at < size else 0
            if not (kind & JOINING and inside & LETTER and is_joined(joins, text, size, at, classes)):
                break
        end = at
        while classes[text[end - 1]] & INVISIBLE:
            end -= 1
        found.emplace_back()  # filled in place, since copying a struct that was just written stalls
        found.back().start, found.back().end, found.back().key = start, end, key
        if not kind & (LETTER | DIGIT | UNSPACED):  # or else the next word starts here, in another script
            at += 1
    return 0


cdef Text view(text) except *:
    if not isinstance(text, str):
        raise TypeError(f"Expected a text as a str, not {type(text).__name__}.")
    cdef Py_ssize_t size = len(<str>text)
    return Text(PyUnicode_DATA(text), PyUnicode_KIND(text), size)


cdef list sorted_codes(texts):
    return sorted([[ord(letter) for letter in text] for text in texts])


@cython.final
cdef class Scanner:
    """Finds words, by one class for each code point and by the joins. Add those before any scan."""

    cdef const uint8_t[::1] classes
    cdef vector[Join] joins

    def __cinit__(self, const uint8_t[::1] classes not None):
        if classes.shape[0] != 0x110000:
            raise ValueError("each code point needs a class")
        self.classes = classes

    def add_join(self, marks, before, after, script, heads, endings, elided):
        cdef Join join
        join.marks, join.script = sorted(map(ord, marks)), list(map(ord, script))
        join.before, join.after = before, after
        join.heads, join.endings, join.elided = sorted_codes(heads), sorted_codes(endings), sorted_codes(elided)
        self.joins.push_back(join)

    cdef int scan(self, Text text, vector[Span]& found) except -1 nogil:
        if text.kind == 1:
            return scan_units(<const uint8_t*>text.data, text.size, &self.classes[0], self.joins, found)
        if text.kind == 2:
            return scan_units(<const uint16_t*>text.data, text.size, &self.classes[0], self.joins, found)
        return scan_units(<const uint32_t*>text.data, text.size, &self.classes[0], self.joins, found)

    def spans(self, text):
        cdef vector[Span] found
        self.scan(view(text), found)
        return [(span.start, span.end) for span in found]

    def split(self, text):
        cdef vector[Span] found
        self.scan(view(text), found)
        return [PyUnicode_Substring(text, span.start, span.end) for span in found]


cdef inline bint spell(const Text* text, const Span* word, ShortWord* spelling) noexcept:
    """False if the word is too long, or too near the text's end for whole chunks to be read."""
    cdef Py_ssize_t i, size = (word.end - word.start) * text.kind
    cdef uint64_t chunk = 0, mask = 0
    if size > SHORT or (text.size - word.start) * text.kind < SHORT:
        return False
    for i in range(CHUNKS):
        memcpy(&chunk, <const uint8_t*>text.data + word.start * text.kind + 8 * i, 8)
        memcpy(&mask, &MASKS[SHORT - size + 8 * i], 8)
        spelling.chunks[i] = chunk & mask
    spelling.kind = text.kind
    return True


cdef inline bint same_spelling(const ShortWord* first, const ShortWord* second) noexcept:
    cdef uint64_t differences = first.kind ^ second.kind
    cdef int i
    for i in range(CHUNKS):
        differences |= first.chunks[i] ^ second.chunks[i]
    return differences == 0


cdef int add_spelling(vector[ShortWord]& spellings) except -1:
    """Append a blank one."""
    cdef vector[ShortWord] larger
    if spellings.size() == spellings.capacity():
        larger.reserve(4 * spellings.size() + 1)  # room that is never written costs no memory
        prefer_huge_pages(larger.data(), larger.capacity() * sizeof(ShortWord))
        larger.assign(spellings.begin(), spellings.end())
        spellings.swap(larger)
    spellings.resize(spellings.size() + 1)
    return 0


@cython.final
cdef class WordTable:
    """Numbers the words of texts. It keeps a copy of their letters, since the texts do not last.

    A loop over a word's letters ends unpredictably, which costs as much as the rest of a look-up. So a short
    word is also kept as it was last spelled, to be compared in a fixed number of steps.
    """

    cdef StringTable strings
    cdef Table* table
    cdef vector[uint32_t] letters
    cdef vector[ShortWord] narrow, wide  # by id: in texts of one byte a letter, and in others

    def __cinit__(self):
        self.strings = StringTable(np.empty(0, np.uint32))
        self.table = &self.strings.table

    cdef inline ShortWord* spellings(self, const Text* text) noexcept:
        return self.narrow.data() if text.kind == 1 else self.wide.data()

    cdef void guess(self, const Text* text, Span* words, Py_ssize_t count, PyObject** values) noexcept:
        """Note the first id with each word's hash. In loops of their own, the cache misses overlap."""
        cdef const ShortWord* spellings = self.spellings(text)
        cdef Py_ssize_t i
        for i in range(count):
            prefetch(first_place(self.table, words[i].key))
        for i in range(count):
            words[i].guess = likely_entry(self.table, words[i].key).id
            prefetch(spellings + max(words[i].guess, 0))
            prefetch(values + max(words[i].guess, 0))

    cdef inline int64_t find(self, const Text* text, const Span* word) noexcept:
        """The id of a word whose guess comes from this table, or -1."""
        cdef ShortWord spelling
        if word.guess < 0:
            return -1
        cdef bint is_short = spell(text, word, &spelling)
        if is_short and same_spelling(&spelling, &self.spellings(text)[word.guess]):
            return word.guess
        cdef int64_t id = self.search(text, word)
        if is_short and id >= 0:
            self.spellings(text)[id] = spelling
        return id

    cdef int64_t search(self, const Text* text, const Span* word) noexcept:
        cdef Py_ssize_t size = word.end - word.start
        if text.kind == 1:
            return entry_of(self.table, word.key, <const uint8_t*>text.data + word.start, size).id
        if text.kind == 2:
            return entry_of(self.table, word.key, <const uint16_t*>text.data + word.start, size).id
        return entry_of(self.table, word.key, <const uint32_t*>text.data + word.start, size).id

    cdef int64_t number(self, const Text* text, const Span* word) except -1:
        cdef int64_t id = self.search(text, word)
        cdef Py_ssize_t i, start = self.letters.size(), size = word.end - word.start
        if id >= 0:
            return id
        if start + size > UINT32_MAX:
            raise ValueError("there are too many letters for one table")
        add_spelling(self.narrow)
        add_spelling(self.wide)
        spell(text, word, &self.spellings(text)[self.table.size])
        self.letters.resize(start + size)
        self.table.letters = self.letters.data()
        for i in range(size):
            self.letters[start + i] = PyUnicode_READ(text.kind, text.data, word.start + i)
        return add(self.table, word.key, start, size)


cdef void copy_word(const Text* text, const Span* span, Word* word) noexcept:
    """One that is too long gets size 0."""
    cdef Py_ssize_t i
    word.size = span.end - span.start if span.end - span.start <= MAX_LENGTH else 0
    for i in range(word.size):
        word.letters[i] = PyUnicode_READ(text.kind, text.data, span.start + i)


cdef class Shortcut:
    """Gives a `WordCache` the values of most new words, without a call to Python."""

    cdef list values(self, Word* words, Py_ssize_t count):
        """Of words as they are written, which it may overwrite. None leaves a word to `resolve`, as size 0 must."""
        return [None] * count


@cython.final
cdef class WordCache:
    """Remembers what `shortcut`, or else `resolve`, gives for each word. When it is full, it starts afresh."""

    cdef object resolve
    cdef Shortcut shortcut
    cdef Scanner scanner
    cdef Py_ssize_t capacity
    cdef WordTable known
    cdef list values
    cdef dict shared  # the strings in the tuples from `resolve`: grams and morphs recur in many words

    def __init__(self, resolve, Scanner scanner not None, capacity, Shortcut shortcut=None):
        self.resolve, self.scanner, self.capacity, self.shortcut = resolve, scanner, capacity, shortcut
        self.known, self.values, self.shared = WordTable(), [], {}

    def __len__(self):
        return len(self.values)

    cdef tuple with_shared_strings(self, tuple items):
        return tuple([self.shared.setdefault(item, item) if type(item) is str else item for item in items])

    cdef int remember(self, const Text* text, const Span* word, value) except -1:
        if word.end - word.start > MAX_LENGTH or not self.capacity:
            return 0
        if len(self.values) >= self.capacity:
            self.known, self.values, self.shared = WordTable(), [], {}
        # No Python code runs between these two lines, so the ids and the values stay in step among threads.
        if self.known.number(text, word) == len(self.values):
            self.values.append(value)
        return 0

    cdef list take_shortcuts(self, const Text* views, vector[Miss]& missed):
        """Fill in the words that the shortcut knows, and leave the others in `missed`. Returns the values."""
        cdef Word words[GROUP]
        cdef Miss miss
        cdef list group, values = []
        cdef Py_ssize_t i, count, first = 0, left = 0, total = missed.size()
        while first < total:
            count = min(<Py_ssize_t>GROUP, total - first)
            for i in range(count):
                copy_word(&views[missed[first + i].text], missed[first + i].word, &words[i])
            group = self.shortcut.values(words, count)
            values.append(group)
            for i in range(count):
                miss, value = missed[first + i], group[i]
                if value is None:
                    missed[left] = miss
                    left += 1
                else:
                    miss.word.value = <PyObject*>value
                    self.remember(&views[miss.text], miss.word, value)
            first += count
        missed.resize(left)
        return values

    cdef list resolve_missed(self, tuple texts, const Text* views, vector[Miss]& missed):
        """Fill in the words, by one call of `resolve`. Returns the values."""
        cdef WordTable new = WordTable()
        cdef list words = []
        cdef Span* word
        cdef Py_ssize_t i, t, kept = 0
        for i in range(<Py_ssize_t>missed.size()):
            word, t = missed[i].word, missed[i].text
            missed[i].id = new.number(&views[t], word)
            if missed[i].id == len(words):
                words.append(PyUnicode_Substring(texts[t], word.start, word.end))
        cdef list values = list(self.resolve(words))
        if len(values) != len(words):
            raise ValueError("resolve must give one value a word")
        for i in range(<Py_ssize_t>missed.size()):
            if missed[i].id == kept:  # the word's first occurrence
                if type(values[kept]) is tuple and self.capacity:
                    values[kept] = self.with_shared_strings(values[kept])
                self.remember(&views[missed[i].text], missed[i].word, values[kept])
                kept += 1
            missed[i].word.value = PyList_GET_ITEM(values, missed[i].id)
        return values

    cdef object look_up(self, tuple texts, vector[Span]& found, vector[Py_ssize_t]& ends):
        """Fill in the words of all texts. Their values live as long as the returned object does."""
        cdef vector[Text] views
        cdef vector[Miss] missed
        cdef Py_ssize_t i, t, first, size = 0
        cdef int64_t id
        for text in texts:
            views.push_back(view(text))
            size += views.back().size
        found.reserve(size // 6 + 1)
        if size < 20_000:  # handing over the GIL would cost more than the scan
            for t in range(len(texts)):
                self.scanner.scan(views[t], found)
                ends.push_back(found.size())
        else:
            with nogil:
                for t in range(<Py_ssize_t>views.size()):
                    self.scanner.scan(views[t], found)
                    ends.push_back(found.size())
        # No Python code runs in this loop, so no other thread can empty the cache under it.
        cdef list values = self.values
        for t in range(<Py_ssize_t>views.size()):
            first = ends[t - 1] if t else 0
            self.known.guess(&views[t], found.data() + first, ends[t] - first, PySequence_Fast_ITEMS(values))
            for i in range(first, ends[t]):
                id = self.known.find(&views[t], &found[i])
                if id < 0:
                    missed.push_back(Miss(&found[i], t, -1))
                else:
                    found[i].value = PyList_GET_ITEM(values, id)
                    prefetch(found[i].value)
        if missed.empty():
            return values
        quick = None if self.shortcut is None else self.take_shortcuts(views.data(), missed)
        resolved = None if missed.empty() else self.resolve_missed(texts, views.data(), missed)
        return values, quick, resolved

    def expand(self, list texts not None):
        """For each text, its words' values in one list. A tuple stands for its items."""
        cdef vector[Span] found
        cdef vector[Py_ssize_t] ends
        cdef Py_ssize_t i, start = 0
        cdef list items, results = []
        _alive = self.look_up(tuple(texts), found, ends)
        for end in ends:
            items = []
            for i in range(start, end):
                value = <object>found[i].value
                if type(value) is tuple:
                    for item in <tuple>value:
                        items.append(item)
                else:
                    items.append(value)
            results.append(items)
            start = end
        return results

    def locate(self, text, type row not None):
        """The items of `expand`, each as a `row`: a named tuple of the item and its word's number, start and end."""
        cdef vector[Span] found
        cdef vector[Py_ssize_t] ends
        cdef Py_ssize_t i
        cdef list rows = []
        _alive = self.look_up((text,), found, ends)
        for i in range(ends[0]):
            value = <object>found[i].value
            position, start, end = <object>i, <object>found[i].start, <object>found[i].end
            for item in <tuple>value if type(value) is tuple else (value,):
                rows.append(new_tuple(row, (item, position, start, end)))
        return rows

    def rewrite(self, list texts not None):
        """Each text with its words replaced by their values, which are strings."""
        cdef vector[Span] found
        cdef vector[Py_ssize_t] ends
        cdef Py_ssize_t i, t, done, start = 0
        cdef list pieces, results = []
        cdef tuple fixed = tuple(texts)
        _alive = self.look_up(fixed, found, ends)
        for t, text in enumerate(fixed):
            pieces, done = [], 0
            for i in range(start, ends[t]):
                pieces.append(PyUnicode_Substring(text, done, found[i].start))
                pieces.append(<object>found[i].value)
                done = found[i].end
            pieces.append(text[done:])
            results.append("".join(pieces))
            start = ends[t]
        return results
