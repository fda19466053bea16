from libc.stdint cimport int8_t, uint32_t, uint64_t


cdef enum:
    FEATURES = 31
    STEPS = 64  # a stored weight is a whole number of steps, and this many make 1

ctypedef uint32_t[FEATURES] Slots  # where a gap's weights stand


# Scoring by stored weights takes two calls, so that the caller can do other work while memory answers.
cdef void fetch_steps(const uint32_t* codes, int size, const int8_t* steps, uint64_t count, Slots* slots) noexcept nogil


cdef inline float sum_steps(const int8_t* steps, const uint32_t* slots) noexcept nogil:
    """The log odds of a boundary at a gap."""
    cdef int i, total = 0
    for i in range(FEATURES):
        total += steps[slots[i]]
    return total / <float>STEPS
