"""x log x and log x!, by table. The Morfessor costs are sums of these."""

from libc.math cimport log
from libc.stdint cimport int64_t
from libcpp.vector cimport vector


cdef struct Logs:
    vector[double] xlogx, factorial
    int64_t size


cdef inline int fill(Logs* logs, int64_t size) except -1 nogil:
    cdef int64_t x
    logs.size = size = min(max(size, 100), 1 << 22)
    logs.xlogx.resize(size)
    logs.factorial.resize(size)
    for x in range(2, size):
        logs.factorial[x] = log(x)
        logs.xlogx[x] = x * logs.factorial[x]
        logs.factorial[x] += logs.factorial[x - 1]
    return 0


cdef inline double xlogx(Logs* logs, int64_t x) noexcept nogil:
    return logs.xlogx[x] if x < logs.size else x * log(x)


cdef inline double log_factorial(Logs* logs, int64_t x) noexcept nogil:
    if x < logs.size:
        return logs.factorial[max(x, 0)]
    return (x + 0.5) * log(x) - x + 0.9189385332046727 + 1 / (12.0 * x)  # Stirling's series


cdef inline double size_cost(
    Logs* logs, int64_t tokens, int64_t types, int64_t symbols, int64_t alphabet
) noexcept nogil:
    """The terms of `morfessor.frequency_cost` and `morfessor.form_cost` that depend only on totals."""
    return (
        log_factorial(logs, tokens - 1) - log_factorial(logs, types - 1) - log_factorial(logs, tokens - types)
        + xlogx(logs, symbols) - xlogx(logs, types) - log_factorial(logs, types)
        + log_factorial(logs, symbols - 1) - log_factorial(logs, alphabet)
        - log_factorial(logs, symbols - alphabet - 1)
    )
