"""Reads a file as lines: decompresses, decodes and splits it. A spreadsheet's rows are lines with tabs."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from morphseg.errors import InputError
from morphseg.files import lzw, spreadsheet
from morphseg.files.encodings import legacy_encoding, looks_like_utf8, unicode_encoding
from morphseg.files.paths import FilePath as FilePath
from morphseg.files.paths import split_sheet
from morphseg.log import notice

MAX_LINE_LENGTH = 100_000_000  # characters
_BLOCK = 1 << 18
_MAGIC = {(b"\x1f\x8b",): gzip, tuple(b"BZh%d" % n for n in range(1, 10)): bz2, (b"\xfd7zXZ",): lzma}
_NOT_TEXT = {
    b"%PDF-": "a PDF file",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file",
}


def name_of(path: FilePath) -> str:
    return "standard input" if os.fspath(path) == "-" else os.fspath(path)


def line_error(path: FilePath, number: int, message: str) -> InputError:
    return InputError(f"{name_of(path)}, line {number}: {message}")


def excerpt(text: str) -> str:
    """Return the text quoted for a message, and cut short if it is long."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


@contextmanager
def open_binary(path: FilePath) -> Iterator[io.BufferedIOBase]:
    """Open a file, or standard input for `-`. Compression is known by content, not by name."""
    with ExitStack() as stack:
        if os.fspath(path) == "-":
            file: Any = sys.stdin.buffer
            file = file if hasattr(file, "peek") else io.BufferedReader(file)
        else:
            file = stack.enter_context(Path(split_sheet(path)[0]).open("rb"))
        head = file.peek(6)
        for magic, module in _MAGIC.items():
            if head.startswith(magic):
                file = stack.enter_context(module.open(file))
        if head.startswith(lzw.MAGIC):
            file = stack.enter_context(lzw.unpacked(file, name_of(path)))
        yield file


def read_blocks(path: FilePath) -> Iterator[bytes]:
    """Yield the bytes of a file as they arrive, so that a pipe is never waited on for more than it has."""
    with open_binary(path) as file:
        read = file.read if Path(path).is_file() else file.read1
        try:
            while block := read(_BLOCK):
                yield block
        except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
            raise InputError(f"{name_of(path)} is damaged or cut short ({error}). Copy it again.") from None


def _decoder(encoding: str) -> codecs.IncrementalDecoder:
    try:
        b"\n\0\0\0".decode(encoding, "ignore")  # also refuses codecs that are not for text
        return codecs.getincrementaldecoder(encoding)()
    except (LookupError, ValueError):
        raise InputError(f"Unknown encoding {encoding!r}. Try utf-8, utf-16, latin-1 or cp1254.") from None


def _undecoded(decoder: codecs.IncrementalDecoder, block: bytes, only_ascii: bool) -> bytes | None:
    """Move a UTF-8 decoder past the block, and give the bytes that it would have decoded.

    None if the block must be decoded after all. Otherwise the bytes hold a line feed, and are valid after the last.
    """
    data = decoder.getstate()[0] + block
    last = data.rfind(b"\n")
    if last < 0 or (only_ascii and not data.isascii()):
        return None
    try:
        end = last + codecs.utf_8_decode(data[last:], "strict", False)[1]
    except UnicodeDecodeError:
        return None
    decoder.setstate((data[end:], 0))
    return data[:end]


def _decode(path: FilePath, encoding: str | None, language: str | None, raw: bool) -> Iterator[str | bytes]:
    """Yield the text in pieces. Without a mark it is UTF-8, unless its first non-ASCII bytes say otherwise.

    With `raw`, most pieces of UTF-8 after the first line stay bytes.
    """
    name, blocks = name_of(path), read_blocks(path)
    head = next(blocks, b"")
    if head.startswith(spreadsheet.ZIP_MAGIC):
        yield from spreadsheet.lines(name, chain([head], blocks), split_sheet(path)[1])
        return
    for magic, kind in _NOT_TEXT.items():
        if head.startswith(magic):
            raise InputError(f"{name} is {kind}, not text. Check the arguments, or save it as text.")
    marked = unicode_encoding(head)
    if marked and marked != "utf-8" and not encoding:
        notice.info("%s: read as %s (--encoding overrides this)", name, marked)
    # A byte-order mark is surer than a flag, which may be meant for another of the command's files.
    encoding = marked if marked and (not encoding or head[:1] in b"\xef\xfe\xff") else encoding
    decoder, undecided = _decoder(encoding or "utf-8"), encoding is None
    if encoding and codecs.lookup(encoding).name[:3] != "utf" and looks_like_utf8(head):
        notice.warning("%s looks like UTF-8, but is read as %s, as --encoding asks", name, encoding)
    stays_raw = False
    for block in chain([head], blocks, [b""]):
        if stays_raw and (data := _undecoded(decoder, block, only_ascii=undecided)):
            yield data
            continue
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeDecodeError as error:
            good = error.object[: error.start]
            if not undecided or sum(byte > 127 for byte in good) > 4:
                yield good.decode(error.encoding, "ignore")  # so that the message has the right line
                raise
            sample = error.object + b"".join(islice(blocks, 4))
            encoding = legacy_encoding(sample, name, language)
            notice.info("%s: not UTF-8; read as %s (--encoding overrides this)", name, encoding)
            decoder, undecided = _decoder(encoding), False
            text = decoder.decode(sample)
        undecided = undecided and text.isascii()
        stays_raw = raw and (stays_raw or "\n" in text) and codecs.lookup(encoding or "utf-8").name == "utf-8"
        yield text


def _invalid(path: FilePath, number: int, encoding: str | None) -> InputError:
    return line_error(
        path, number, f"not valid {encoding}. Name the encoding with --encoding, or save the file as UTF-8."
    )


def _count_line_ends(data: bytes) -> int:
    codes = np.frombuffer(data, np.uint8)  # several times as fast as bytes.count
    feeds = codes == ord("\n")
    count = np.count_nonzero(feeds)
    if b"\r" in data:
        returns = codes == ord("\r")
        count += np.count_nonzero(returns) - np.count_nonzero(returns[:-1] & feeds[1:])
    return int(count)


class Batch(NamedTuple):
    first: int  # the number of its first line
    lines: list[str]

    @property
    def last(self) -> int:
        return self.first + len(self.lines) - 1

    def decoded(self) -> Iterator["Batch"]:
        yield self


@dataclass
class _Splitter:
    """Cuts the pieces of a text into lines. A copy can carry on in another process."""

    path: FilePath
    number: int = 1  # of the unfinished line
    pending: list[str] = field(default_factory=list)  # its pieces
    size: int = 0  # and their length
    after_return: bool = False  # a CR is held back, since an LF may follow

    def split(self, piece: str) -> Iterator[Batch]:
        """Yield the lines that end in this piece, if there are any."""
        piece = self.checked(piece)
        if lines := self._lines(piece):
            yield Batch(self.number - len(lines), lines)

    def checked(self, piece: str) -> str:
        piece = self._with_line_feeds(piece)
        if "\0" in piece and piece.count("\0") * 1000 > len(piece):
            raise InputError(f"{name_of(self.path)} is not text: it holds NUL bytes. Check the arguments.")
        return piece

    def skip(self, data: bytes) -> None:
        """Reach the state that `split` would, decoding only from the last line feed on."""
        last = data.rindex(b"\n")
        held_back = self.after_return and not data.startswith(b"\n")
        self.number += held_back + _count_line_ends(data) - _count_line_ends(data[last:])
        self.pending, self.size, self.after_return = [], 0, False
        self._lines(self._with_line_feeds(data[last:].decode()))

    def finish(self) -> Iterator[Batch]:
        if self.after_return or self.size:
            yield Batch(self.number, ["".join(self.pending)])

    def _with_line_feeds(self, piece: str) -> str:
        newlines = io.IncrementalNewlineDecoder(None, translate=True)  # it cannot be pickled, but its state can
        newlines.setstate((b"", self.after_return))
        piece = newlines.decode(piece)
        self.after_return = bool(newlines.getstate()[1])
        return piece

    def _lines(self, piece: str) -> list[str]:
        # Files joined with `cat` have a byte-order mark at the start of a later line too.
        if "\ufeff" in piece:
            piece = (piece if self.size else piece.lstrip("\ufeff")).replace("\n\ufeff", "\n")
        *lines, rest = piece.split("\n")
        if self.size + len(lines[0] if lines else rest) > MAX_LINE_LENGTH:
            raise line_error(self.path, self.number, f"over {MAX_LINE_LENGTH:,} characters long. Break it up.")
        if lines:
            lines[0] = "".join(self.pending) + lines[0]
            self.pending, self.size = [], 0
            self.number += len(lines)
        self.pending.append(rest)
        self.size += len(rest)
        return lines


class RawBatch(NamedTuple):
    """A batch that is still UTF-8, and so costs little to send to another process. Decode it once."""

    splitter: _Splitter  # as it stood before these bytes
    data: bytes
    last: int  # the number of its last line

    def decoded(self) -> Iterator[Batch]:
        """Yield the decoded lines. Those before an invalid byte come before the error."""
        try:
            piece = self.data.decode()
        except UnicodeDecodeError as error:
            yield from self.splitter.split(self.data[: error.start].decode())
            raise _invalid(self.splitter.path, self.splitter.number, error.encoding) from None
        yield from self.splitter.split(piece)


def read_lines(path: FilePath, encoding: str | None = None, language: str | None = None) -> Iterator[str]:
    """Yield the lines of a text file, without their endings. `language` helps to tell code pages apart."""
    return chain.from_iterable(read_batches(path, encoding, language))


def read_batches(path: FilePath, encoding: str | None = None, language: str | None = None) -> Iterator[list[str]]:
    """Yield the lines, as many at a time as have arrived."""
    return (batch.lines for each in read_numbered(path, encoding, language) for batch in each.decoded())


def read_numbered(
    path: FilePath, encoding: str | None, language: str | None, *, raw: bool = False
) -> Iterator[Batch | RawBatch]:
    """Yield batches of lines that know their line numbers.

    With `raw`, all but a few batches, such as the first, are bytes that the caller decodes and checks.
    """
    splitter = _Splitter(path)
    try:
        for piece in _decode(path, encoding, language, raw):
            if isinstance(piece, str):
                yield from splitter.split(piece)
            else:
                before = replace(splitter)
                splitter.skip(piece)
                yield RawBatch(before, piece, splitter.number - 1)
    except UnicodeError as error:
        raise _invalid(path, splitter.number, getattr(error, "encoding", encoding)) from None
    yield from splitter.finish()


def read_pieces(path: FilePath, encoding: str | None = None, language: str | None = None) -> Iterator[str]:
    """Yield the text in pieces of bounded size, with line feeds, for formats that may have all on one line."""
    splitter, at_line_start = _Splitter(path), True
    try:
        for decoded in _decode(path, encoding, language, raw=False):
            piece = splitter.checked(str(decoded))
            if piece := (piece.lstrip("\ufeff") if at_line_start else piece).replace("\n\ufeff", "\n"):
                splitter.number += piece.count("\n")
                at_line_start = piece.endswith("\n")
                yield piece
    except UnicodeError as error:
        raise _invalid(path, splitter.number, getattr(error, "encoding", encoding)) from None


def read_rows(path: FilePath, encoding: str | None = None, language: str | None = None) -> Iterator[tuple[int, str]]:
    """Yield each line's number and trimmed text, without blank rows and `#` comments."""
    for number, line in enumerate(read_lines(path, encoding, language), 1):
        if is_row(line := line.strip()):
            yield number, line


def is_row(line: str) -> bool:
    """Return whether a trimmed line holds data. Spreadsheets save a blank row as its separators alone."""
    return bool(line) and line[0] != "#" and (line[0] not in ',;"' or bool(line.strip(',;" \t')))
