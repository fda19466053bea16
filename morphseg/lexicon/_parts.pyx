"""What the kernel for `parts` offers, whatever the model's format."""

from cpython.unicode cimport PyUnicode_AsUCS4

from morphseg.text._strings cimport MAX_LENGTH

ALONE = "_"  # marks the second term of a word that has no parts


cdef class Parts:
    cdef list terms(self, const uint32_t* letters, Py_ssize_t size):
        """Return a folded host's stem, and then its members, or its base, or the stem again with `ALONE`."""
        raise NotImplementedError

    def terms_many(self, words):
        cdef uint32_t letters[MAX_LENGTH]
        cdef list found = []
        cdef str word
        for word in words:
            if len(word) > MAX_LENGTH:
                found.append([word])
            else:
                PyUnicode_AsUCS4(word, <Py_UCS4*>letters, MAX_LENGTH, False)
                found.append(self.terms(letters, len(word)))
        return found
