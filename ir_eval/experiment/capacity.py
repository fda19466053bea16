"""Tells, before the long work, when a collection is too large for an index in memory."""

import math
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from ir_eval.collections.stored import size_of
from ir_eval.experiment.systems import System, scheme_of
from morphseg.errors import InputError
from morphseg.log import notice

_GB = 10**9
_LARGE = 1 * _GB  # of text: a little more than benchmarks/bm25.py measures
# Bytes of memory for a byte of text, estimated from that benchmark. Finnish has many words, so most text needs less.
_MEMORY_A_BYTE, _MEMORY_A_BYTE_WITH_GRAMS = 5, 10
_WITH_GRAMS = ("4grams", "hybrid")
_VARIABLE = "MORPHSEG_MEMORY_GB"
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_PISA = "PISA keeps its index on disk and takes the same terms: see PISA in docs/pyterrier.md."


def _memory() -> float:
    """Return the bytes that the user allows, or else the machine's or its container's.

    Infinite where none can be told.
    """
    if given := os.environ.get(_VARIABLE):
        with suppress(ValueError):
            if float(given) > 0:
                return float(given) * _GB
        raise InputError(f"{_VARIABLE} is a number of gigabytes, such as 64, not {given!r}.")
    limits = [math.inf]
    with suppress(AttributeError, ValueError, OSError):  # Windows has no sysconf
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for path in _CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            limits.append(int(Path(path).read_text("ascii")))
    return min(limit for limit in limits if limit > 0)


def check_capacity(documents: Mapping[str, str], systems: Iterable[System]) -> None:
    """Refuse what is unlikely to fit, and warn of what is larger than we have measured."""
    schemes = [scheme_of(system) for system in systems if not system.run]  # a finished run needs no index
    if not schemes:
        return
    size, memory = size_of(documents), _memory()
    needed = size * max(_MEMORY_A_BYTE_WITH_GRAMS if each in _WITH_GRAMS else _MEMORY_A_BYTE for each in schemes)
    estimate = f"Indexing {size / _GB:.1f} GB of text may take {needed / _GB:.1f} GB of memory"
    if needed > memory:
        raise InputError(
            f"{estimate}, and there is {memory / _GB:.1f} GB. {_PISA} To go on anyway, set"
            f" {_VARIABLE}={math.ceil(needed / _GB)}."
        )
    if size > _LARGE:
        notice.warning("%s. %s", estimate, _PISA)
