"""Walks one large JSON value, holding no more of it than the member that is asked for."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ir_eval.collections.file import File
from morphseg.errors import InputError
from morphseg.files.lines import MAX_LINE_LENGTH, line_error

_SPACE = re.compile(r"\s*")
_NUMBER_TAIL = len("e+")  # a number that ends so near the end of a piece may go on in the next
_DECODER = json.JSONDecoder(strict=False)


class JsonStream:
    """After each step of `items_under`, take that item with `value` or `items_under`."""

    def __init__(self, file: File) -> None:
        self._path, self._pieces = file.path, file.pieces()
        self._text, self._at, self._first_line = "", 0, 1

    def _read_on(self) -> bool:
        """Double what is at hand, so that a long value is tried only a few times."""
        rest = self._text[self._at :]
        more, size = [], 0
        while size <= len(rest) < MAX_LINE_LENGTH and (piece := next(self._pieces, None)) is not None:
            more.append(piece)
            size += len(piece)
        if size:
            self._first_line += self._text.count("\n", 0, self._at)
            self._text, self._at = "".join([rest, *more]), 0
        return size > 0

    def _error(self, cause: str, at: int) -> InputError:
        line = self._first_line + self._text.count("\n", 0, at)
        return line_error(self._path, line, f"not JSON ({cause}). The file may be cut short.")

    def _next_sign(self) -> str:
        while True:
            self._at = space.end() if (space := _SPACE.match(self._text, self._at)) else self._at
            if self._at < len(self._text) or not self._read_on():
                return self._text[self._at : self._at + 1]

    def _take(self, sign: str) -> None:
        if self._next_sign() != sign:
            raise self._error(f"Expecting {sign!r}", self._at)
        self._at += 1

    def value(self) -> Any:
        self._next_sign()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                if not self._read_on():
                    raise self._error(error.msg, error.pos) from None
            except ValueError:
                raise self._error("a number is too long", self._at) from None
            else:
                if len(self._text) - end > _NUMBER_TAIL or not self._read_on():
                    self._at = end
                    return value

    def _members(self, opening: str, closing: str) -> Iterator[None]:
        if self._next_sign() != opening:
            raise TypeError(f"{type(self.value()).__name__} in place of {opening}...{closing}")
        self._take(opening)
        if self._next_sign() != closing:
            yield
            while self._next_sign() != closing:
                self._take(",")
                yield
        self._take(closing)

    def _items(self) -> Iterator[None]:
        return self._members("[", "]")

    def _keys(self) -> Iterator[str]:
        for _ in self._members("{", "}"):
            key = self.value()
            self._take(":")
            yield key

    def items_under(self, name: str) -> Iterator[None]:
        """Yield the items of the list that this object has under that key. Its other members are passed over."""
        found = False
        for key in self._keys():
            if key == name:
                found = True
                yield from self._items()
            else:
                self.value()
        if not found:
            raise KeyError(name)

    def check_end(self) -> None:
        if self._next_sign():
            raise self._error("Extra data", self._at)
