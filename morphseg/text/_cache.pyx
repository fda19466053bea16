"""Maps each word of a text to a remembered value, such as its stem, without making a string of the word."""

cimport cython
from cpython.list cimport PyList_GET_ITEM
from cpython.object cimport PyObject
from cpython.sequence cimport PySequence_Fast_ITEMS
from cpython.unicode cimport PyUnicode_READ, PyUnicode_Substring
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from morphseg.text._scanner cimport Scanner, Span, Text, view
from morphseg.text._strings cimport MAX_LENGTH
from morphseg.text._table cimport prefetch

include "_word_table.pxi"

cdef struct Miss:
    Span* word
    Py_ssize_t text
    int64_t id  # among the new words

cdef object new_tuple = tuple.__new__  # a named tuple's own constructor is Python code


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
