from libc.stdint cimport int8_t
from libc.string cimport memcpy


cdef enum:  # guesser.HIDDEN
    WIDE = 24
    NARROW = 8

cdef struct Layers:  # each has a row for each of its inputs, and then one of biases
    const float* first
    const float* second
    const float* last


cdef inline Layers layers_of(const float[:, ::1] first, const float[:, ::1] second, const float[:, ::1] last):
    """The caller must keep the arrays."""
    return Layers(&first[0, 0], &second[0, 0], &last[0, 0])


cdef inline float score(const Layers* layers, const int8_t* features, Py_ssize_t size) noexcept nogil:
    """Return the network's output for `size` features."""
    cdef float wide[WIDE]
    cdef float narrow[NARROW]
    cdef const float* row
    cdef float value
    cdef Py_ssize_t i, j
    memcpy(wide, layers.first + size * WIDE, sizeof(wide))
    memcpy(narrow, layers.second + <int>WIDE * <int>NARROW, sizeof(narrow))
    for i in range(size):
        value, row = features[i], layers.first + i * WIDE
        for j in range(WIDE):
            wide[j] += value * row[j]
    for j in range(WIDE):
        wide[j] = wide[j] if wide[j] > 0 else <float>0
    for i in range(WIDE):
        value, row = wide[i], layers.second + i * NARROW
        for j in range(NARROW):
            narrow[j] += value * row[j]
    value = 0
    for i in range(NARROW):
        value += (narrow[i] if narrow[i] > 0 else <float>0) * layers.last[i]
    return value


cdef inline bytes bytes_of(const void* data, Py_ssize_t size):
    """Return a copy of a vector's content, for `numpy.frombuffer`. An empty vector has no data."""
    return (<const char*>data)[:size] if size else b""
