"""The word scanner, and a cache that maps the words of a text without making strings of them."""

import secrets

cimport cython
from cpython.object cimport PyObject
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND, PyUnicode_Substring
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from morphseg.text._strings cimport MAX_LENGTH, Index, add, find

ctypedef fused Unit:
    uint8_t
    uint16_t
    uint32_t

cdef struct Text:
    const void* data
    int kind
    Py_ssize_t size

cdef struct Span:
    Py_ssize_t start, end
    uint64_t key
    PyObject* value

# Texts come from anyone. With a secret seed, nobody can write a word that collides with another.
cdef uint64_t SEED = secrets.randbits(64)


cdef int scan_units(const Unit* text, Py_ssize_t size, const uint8_t* classes, vector[Span]& found) except -1 nogil:
    cdef Py_ssize_t at = 0
    cdef Span span
    cdef uint64_t key
    span.value = NULL
    while at < size:
        if classes[text[at]] & (LETTER | DIGIT):
            span.start, key = at, SEED
            while at < size and classes[text[at]] & (LETTER | DIGIT | MARK | INVISIBLE):
                key = ((key << 23 | key >> 41) ^ text[at]) * 0x9E3779B97F4A7C15ULL
                at += 1
            span.end, span.key = at, key
            while classes[text[span.end - 1]] & INVISIBLE:
                span.end -= 1
            found.push_back(span)
        at += 1
    return 0


cdef int scan(Text text, const uint8_t* classes, vector[Span]& found) except -1 nogil:
    if text.kind == 1:
        return scan_units(<const uint8_t*>text.data, text.size, classes, found)
    if text.kind == 2:
        return scan_units(<const uint16_t*>text.data, text.size, classes, found)
    return scan_units(<const uint32_t*>text.data, text.size, classes, found)


cdef Text view(text) except *:
    if not isinstance(text, str):
        raise TypeError(f"Expected a text as a str, not {type(text).__name__}.")
    cdef Py_ssize_t size = len(<str>text)
    return Text(PyUnicode_DATA(text), PyUnicode_KIND(text), size)


def spans(text, const uint8_t[::1] classes):
    cdef vector[Span] found
    scan(view(text), &classes[0], found)
    return [(span.start, span.end) for span in found]


def split(text, const uint8_t[::1] classes):
    cdef vector[Span] found
    scan(view(text), &classes[0], found)
    return [PyUnicode_Substring(text, span.start, span.end) for span in found]


@cython.final
cdef class WordCache:
    """Remembers what `resolve` gives for each word. When it is full, it starts afresh."""

    cdef object resolve
    cdef const uint8_t[::1] classes
    cdef Py_ssize_t capacity
    cdef Index index
    cdef list values

    def __init__(self, resolve, classes, capacity):
        self.resolve, self.classes, self.capacity = resolve, classes, capacity
        self.index, self.values = Index(), []

    def __len__(self):
        return len(self.values)

    cdef object look_up(self, tuple texts, vector[Span]& found, vector[Py_ssize_t]& ends):
        """Fill in the words of all texts. Their values live as long as the returned object does."""
        cdef vector[Text] views
        cdef vector[Py_ssize_t] missed
        cdef Py_ssize_t i, t, size = 0
        cdef int64_t id
        for text in texts:
            views.push_back(view(text))
            size += views.back().size
        found.reserve(size // 6 + 1)
        if size < 20_000:  # handing over the GIL would cost more than the scan
            for t in range(len(texts)):
                scan(views[t], &self.classes[0], found)
                ends.push_back(found.size())
        else:
            with nogil:
                for t in range(<Py_ssize_t>views.size()):
                    scan(views[t], &self.classes[0], found)
                    ends.push_back(found.size())
        # No Python code runs in this loop, so no other thread can empty the cache under it.
        cdef list values = self.values
        for i in range(<Py_ssize_t>found.size()):
            id = find(&self.index.table, found[i].key)
            if id < 0:
                missed.push_back(i)
            else:
                found[i].value = <PyObject*>values[id]
        if missed.empty():
            return values
        cdef Index new = Index()
        cdef list words = []
        t = 0
        for i in missed:
            while ends[t] <= i:
                t += 1
            if add(&new.table, found[i].key) == len(words):
                words.append(PyUnicode_Substring(texts[t], found[i].start, found[i].end))
        cdef list resolved = list(self.resolve(words))
        if len(resolved) != len(words):
            raise ValueError("resolve must give one value a word")
        if len(self.values) + len(words) > self.capacity:
            self.index, self.values = Index(), []
        for i in missed:
            value = resolved[find(&new.table, found[i].key)]
            found[i].value = <PyObject*>value
            if found[i].end - found[i].start <= MAX_LENGTH and len(self.values) < self.capacity:
                if add(&self.index.table, found[i].key) == len(self.values):
                    self.values.append(value)
        return values, resolved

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
