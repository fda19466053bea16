"""The text files of a folder, in an order that is the same on every system."""

import codecs
import os
import re
import unicodedata
from pathlib import Path

from morphseg.files.encodings import unicode_encoding
from morphseg.files.lines import read_blocks
from morphseg.log import notice

_SKIPPED = re.compile(r"(?i)^(\.|~\$|__MACOSX$|desktop\.ini$|(readme|licen[cs]e)(\.\w+)?$)|~$")
_BINARY = (b"%PDF", b"PK\x03\x04", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"RIFF", b"ID3", b"OggS", b"\xd0\xcf\x11\xe0")
_SPREADSHEETS = {".xlsx", ".xlsm", ".ods"}
_MAX_NAMED = 10


def relative_name(path: Path, folder: Path) -> str:
    return unicodedata.normalize("NFC", path.relative_to(folder).as_posix())


def _fail(error: OSError) -> None:
    raise error


def files_in(folder: Path) -> list[Path]:
    """Return the files at any depth, without hidden files, backups, READMEs and licences.

    Links to folders are not followed.
    """
    found = []
    for parent, folders, names in os.walk(folder, onerror=_fail):
        folders[:] = [name for name in folders if not _SKIPPED.search(name)]
        found += [Path(parent, name) for name in names if not _SKIPPED.search(name)]
    return sorted(filter(Path.is_file, found), key=lambda path: (relative_name(path, folder).split("/"), path))


def is_binary(path: Path) -> bool:
    head = next(read_blocks(path), b"")
    if path.suffix.lower() in _SPREADSHEETS:
        return False
    return head.startswith(_BINARY) or (b"\0" in head[:4096] and not unicode_encoding(head))


def encoding_for(path: Path, encoding: str | None) -> str | None:
    """Return the encoding that the user named, or None if this file is clearly UTF-8: a folder may mix them."""
    if not encoding or (head := next(read_blocks(path), b"")).isascii():
        return encoding
    try:
        codecs.utf_8_decode(head, "strict", False)
    except UnicodeDecodeError:
        return encoding
    return None


def report_left_out(folder: Path, paths: list[Path], cause: str) -> None:
    if paths:
        names = ", ".join(relative_name(path, folder) for path in paths[:_MAX_NAMED])
        more = f" and {len(paths) - _MAX_NAMED:,} more" if len(paths) > _MAX_NAMED else ""
        notice.info("%s: ignoring %s%s: %s", folder, names, more, cause)


def text_files(folder: Path) -> list[Path]:
    binary = {path: is_binary(path) for path in files_in(folder)}
    report_left_out(folder, [path for path in binary if binary[path]], "not text")
    return [path for path in binary if not binary[path]]
