"""Values by spaCy's string hash. A dict would cost a cache miss or three a token; arrays fetch theirs together."""

from threading import Lock
from typing import Generic, TypeVar

import numpy as np

from morphseg.text._strings import Index
from morphseg.text.strings import Array

T = TypeVar("T")


class Cache(Generic[T]):
    def __init__(self) -> None:
        self._index, self._values, self._lock = Index(), np.empty(1024, object), Lock()

    def __len__(self) -> int:
        return len(self._index)

    def get(self, orths: Array) -> list[T] | None:
        """None unless all are known."""
        with self._lock:
            ids = self._index.find(orths)
            return None if ids.min(initial=0) < 0 else self._values.take(ids).tolist()

    def missing(self, orths: Array) -> Array:
        with self._lock:
            return np.unique(orths[self._index.find(orths) < 0])

    def put(self, orths: Array, values: list[T]) -> None:
        with self._lock:
            ids = self._index.add(orths)
            if len(self) > len(self._values):
                self._values = np.append(self._values, np.empty(len(self), object))
            self._values[ids] = np.fromiter(values, object, len(values))
