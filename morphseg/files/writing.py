"""Writes files: checks the place first, compresses by name, and replaces atomically."""

import bz2
import codecs
import gzip
import lzma
import os
import secrets
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any, cast

from morphseg.errors import InputError
from morphseg.files.paths import FilePath, split_sheet

_COMPRESSIONS: dict[str, Any] = {".gz": gzip, ".bz2": bz2, ".xz": lzma}


def check_output(path: FilePath) -> None:
    """Refuse a path that cannot be written, before long work is spent on it."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{path} is a folder. Give the name of a file to write.")
    if not target.parent.is_dir():
        raise InputError(f"{path} cannot be written: there is no folder {target.parent}. Create it first.")


def check_not_inputs(outputs: Iterable[FilePath], inputs: Iterable[FilePath | None]) -> None:
    sources = [file for path in inputs if path and Path(file := split_sheet(path)[0]).is_file()]
    for output in map(Path, outputs):
        if output.is_file() and any(map(output.samefile, sources)):
            raise InputError(f"{output} is also an input, and would be lost. Choose another place with -o.")


@contextmanager
def write_binary(path: FilePath) -> Iterator[IO[bytes]]:
    """Write beside the file and rename at the end, so that a failure leaves the old file whole."""
    check_output(path)
    target = Path(path)
    if target.exists() and not target.is_file():  # a pipe or a device must not be renamed over
        with target.open("wb") as file:
            yield file
        return
    target = target.resolve()
    temporary = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")
    try:
        with temporary.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            temporary.chmod(stat.S_IMODE(target.stat().st_mode))
        temporary.replace(target)
    except OSError as error:
        if error.errno and error.filename in (None, str(temporary)):
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        raise
    finally:
        temporary.unlink(missing_ok=True)


@contextmanager
def write_text(path: FilePath) -> Iterator[IO[str]]:
    """Write UTF-8 atomically, compressed if the name ends in .gz, .bz2 or .xz. `-` is standard output."""
    if os.fspath(path) == "-":
        yield sys.stdout
        return
    with write_binary(path) as file, ExitStack() as stack:
        module = _COMPRESSIONS.get(Path(path).suffix)
        if module is gzip:  # with no name or time in the header, equal text gives equal bytes
            file = cast(IO[bytes], stack.enter_context(gzip.GzipFile("", "wb", 6, file, mtime=0)))
        elif module:
            file = stack.enter_context(module.open(file, "wb"))
        yield cast(IO[str], codecs.getwriter("utf-8")(file, "backslashreplace"))
