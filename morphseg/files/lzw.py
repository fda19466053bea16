"""Files from Unix's `compress`, such as the `.z` and `.0z` of the TREC disks."""

from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from morphseg.errors import InputError

MAGIC = b"\x1f\x9d"
_IN_MEMORY = 1 << 24  # bytes


@contextmanager
def unpacked(file: IO[bytes], name: str) -> Iterator[Any]:
    """The library unpacks a whole file in one call, so a large one goes to a temporary file."""
    import ncompress

    with SpooledTemporaryFile(_IN_MEMORY) as plain:
        try:
            ncompress.decompress(file, plain)
        except ValueError:
            raise InputError(f"{name} is damaged or cut short (not valid LZW data). Copy it again.") from None
        plain.seek(0)
        yield plain
