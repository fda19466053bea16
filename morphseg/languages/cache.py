"""The folder of files that are slow to make. Any of them may be deleted at any time."""

import io
import os
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import IO, TypeVar

from morphseg.errors import InputError
from morphseg.files.writing import write_binary
from morphseg.log import announce, notice

VARIABLE = "MORPHSEG_CACHE"

T = TypeVar("T")
Read = Callable[[IO[bytes], str], T]  # takes a file and its name, and raises `InputError` if it is damaged


def folder() -> Path:
    """Return the folder that `MORPHSEG_CACHE` names, or else the system's place for the user's caches."""
    if chosen := os.environ.get(VARIABLE):
        return Path(os.path.expanduser(chosen)).absolute()  # noqa: PTH111 (Path raises if there is no home)
    import platformdirs

    with suppress(RuntimeError):
        if (usual := platformdirs.user_cache_path("morphseg", appauthor=False)).is_absolute():
            return usual
    return Path(os.devnull) / "morphseg"  # a user without a home: nothing can be read or written here


def has(name: str) -> bool:
    return os.path.isfile(folder() / name)  # noqa: PTH113 (Path raises in a folder that may not be read)


def find(name: str, read: Read[T]) -> T | None:
    """Return what `read` makes of the named file, or None if it is missing or damaged."""
    try:
        return _read(folder() / name, read)
    except (OSError, InputError):
        return None


def cached(name: str, what: str, read: Read[T], build: Callable[[IO[bytes]], None]) -> T:
    """Return what `read` makes of the named file. If it is missing or damaged, `build` writes it first.

    Of several processes, one builds and the others wait. Where the file cannot be kept, it is built in memory.
    """
    if (found := find(name, read)) is not None:
        return found
    path = folder() / name
    with _lock(path, what):
        try:
            return _read(path, read)  # another process may have built it meanwhile
        except InputError:
            notice.warning("%s is damaged, and will be built again", path)
        except OSError:
            pass
        announce(f"Building {what} for its first use")
        started, buffer = time.monotonic(), io.BytesIO()
        build(buffer)
        place = f", and kept it in {path.parent}" if _keep(path, buffer.getvalue()) else ""
        announce(f"Built {what} in {time.monotonic() - started:.0f} s{place}")
    buffer.seek(0)
    return read(buffer, name)  # so that the first use gets just what later ones will


def _read(path: Path, read: Read[T]) -> T:
    with path.open("rb") as file:
        return read(file, str(path))


@contextmanager
def _lock(path: Path, what: str) -> Iterator[None]:
    """Hold the file's lock, which the system frees if the process is killed.

    Where there is none to be had, go on without. Files are replaced atomically, so only time is lost.
    """
    import filelock

    with ExitStack() as stack:
        with suppress(OSError, NotImplementedError):
            path.parent.mkdir(parents=True, exist_ok=True)
            lock = filelock.FileLock(f"{path}.lock")
            try:
                stack.enter_context(lock.acquire(blocking=False))
            except filelock.Timeout:
                announce(f"Waiting for another process, which is building {what}")
                stack.enter_context(lock.acquire())
            for leftover in path.parent.glob(f".{path.name}.*.tmp"):  # of a process that was killed as it wrote
                leftover.unlink()
        yield


def _keep(path: Path, content: bytes) -> bool:
    """Write the file, and return whether that worked."""
    try:
        with write_binary(path) as file:
            file.write(content)
    except (OSError, InputError):
        _warn_of_unwritable(path.parent)
        return False
    return True


@cache
def _warn_of_unwritable(place: Path) -> None:
    notice.warning(
        "The cache %s cannot be written, so each process builds its ready models anew. Set %s to a folder that can.",
        place,
        VARIABLE,
    )
