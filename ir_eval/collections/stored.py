"""Texts that wait in a temporary file, so that a collection may be larger than memory."""

import hashlib
import os
import tempfile
import threading
import weakref
from array import array
from collections.abc import Iterator, Mapping
from typing import Any

from morphseg.errors import InputError

_ERRORS = "surrogatepass"  # JSON can hold half of a surrogate pair, and a text must come back as it was


def _record(id: str, text: bytes) -> bytes:
    """Return the bytes that are hashed for one text. They start with the sizes, so `ab`, `c` differs from `a`, `bc`."""
    name = id.encode("utf-8", _ERRORS)
    return b"%d %d %b%b" % (len(name), len(text), name, text)


def _no_room(error: OSError) -> InputError:
    return InputError(
        f"Cannot keep the documents in a temporary file in {tempfile.tempdir or 'any folder'}:"
        f" {error.strerror}. Make room there, or set TMPDIR to a folder with room for their text."
    )


class StoredTexts(Mapping[str, str]):
    """Texts by id, in the order of their adding. Only the ids are in memory.

    The file has no name, so it is gone when this object is, even if the process is killed.
    """

    def __init__(self) -> None:
        try:
            self._file = tempfile.TemporaryFile(buffering=0, prefix="morphseg-")  # noqa: SIM115 (it lives with self)
        except OSError as error:
            raise _no_room(error) from None
        weakref.finalize(self, self._file.close)
        self._numbers: dict[str, int] = {}
        self._offsets = array("q", [0])
        self._digest = hashlib.sha256()
        self._lock = threading.Lock()

    def setdefault(self, id: str, text: str) -> str:
        """Add the text if its id is new, and return the text that the id has."""
        if id in self._numbers:
            return self[id]
        encoded = unwritten = text.encode("utf-8", _ERRORS)
        try:
            while unwritten:  # a disk that is nearly full takes a part, and refuses the rest
                unwritten = unwritten[self._file.write(unwritten) :]
        except OSError as error:
            raise _no_room(error) from None
        self._numbers[id] = len(self._numbers)
        self._offsets.append(self._offsets[-1] + len(encoded))
        self._digest.update(_record(id, encoded))
        return text

    def __getitem__(self, id: str) -> str:
        number = self._numbers[id]
        start, end = self._offsets[number : number + 2]
        return self._read(start, end - start).decode("utf-8", _ERRORS)

    def _read(self, start: int, size: int) -> bytes:
        if hasattr(os, "pread"):  # it leaves the file's position alone, which forked processes share
            return os.pread(self._file.fileno(), size, start)
        with self._lock:
            self._file.seek(start)
            found = self._file.read(size)
            self._file.seek(0, os.SEEK_END)
        return found

    def __contains__(self, id: object) -> bool:
        return id in self._numbers

    def __iter__(self) -> Iterator[str]:
        return iter(self._numbers)

    def __len__(self) -> int:
        return len(self._numbers)

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle or a copy is a plain dict, since it may outlive the file."""
        return dict, (), None, None, iter(self.items())

    def __repr__(self) -> str:
        return f"<{len(self):,} texts on disk>"

    def digest(self) -> str:
        return self._digest.hexdigest()

    def size(self) -> int:
        return self._offsets[-1]


def digest_of(texts: Mapping[str, str]) -> str:
    """Return the SHA-256 of the ids and texts in their order, which is the same on disk as in memory."""
    if isinstance(texts, StoredTexts):
        return texts.digest()
    digest = hashlib.sha256()
    for id, text in texts.items():
        digest.update(_record(id, text.encode("utf-8", _ERRORS)))
    return digest.hexdigest()


def size_of(texts: Mapping[str, str]) -> int:
    """Return how many bytes the texts take in UTF-8."""
    if isinstance(texts, StoredTexts):
        return texts.size()
    return sum(len(text.encode("utf-8", _ERRORS)) for text in texts.values())
