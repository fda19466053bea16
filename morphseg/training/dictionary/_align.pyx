"""Finds what a form and its lemma have in common."""

import numpy as np

from libc.stdint cimport int64_t, uint32_t


cdef enum:
    SHORTEST_INNER = 3  # or else `häuser` would keep the `us` of `haus`, and rewrite both its ends


def common_stretches(
    const uint32_t[::1] codes, const int64_t[::1] offsets, const int64_t[::1] forms, const int64_t[::1] lemmas
):
    """Return three rows: where the shared letters start in each form, where in its lemma, and how many they are.

    They are the common beginning, unless a stretch further in is clearly longer: `kauf` in `gekauft` and `kaufen`.
    """
    cdef int64_t[:, ::1] found = np.zeros((3, forms.shape[0]), np.int64)
    cdef const uint32_t* form
    cdef const uint32_t* lemma
    cdef Py_ssize_t pair, i, j, run, needed, form_size, lemma_size
    with nogil:
        for pair in range(forms.shape[0]):
            form, form_size = &codes[offsets[forms[pair]]], offsets[forms[pair] + 1] - offsets[forms[pair]]
            lemma, lemma_size = &codes[offsets[lemmas[pair]]], offsets[lemmas[pair] + 1] - offsets[lemmas[pair]]
            needed, i = 0, 0
            while i + needed <= form_size:
                j = 0
                while j + needed <= lemma_size:
                    run = 0
                    while i + run < form_size and j + run < lemma_size and form[i + run] == lemma[j + run]:
                        run += 1
                    if run >= needed:
                        found[0, pair], found[1, pair], found[2, pair] = i, j, run
                        needed = run + 1 if i or j else max(run + 2, <Py_ssize_t>SHORTEST_INNER)
                    j += 1
                i += 1
    return np.asarray(found)
