"""Cuts a file of SGML into its documents or topics. It is not XML: there may be no root, and tags go missing."""

import re
from collections.abc import Iterable, Iterator
from logging import WARNING
from typing import NamedTuple

from ir_eval.collections.file import File
from morphseg.files.lines import line_error

_MAX_TAG = 4096  # characters


class Element(NamedTuple):
    line: int
    text: str  # from its opening tag on, without the closing one
    closed: bool


def _with_whole_tags(pieces: Iterable[str]) -> Iterator[str]:
    """Yield the same text in pieces that never end inside a tag."""
    rest = ""
    for piece in pieces:
        text = rest + piece
        end = text.rfind(">") + 1
        if len(text) - end > 2 * _MAX_TAG:
            end = len(text) - _MAX_TAG
            opening = text.rfind("<", end - _MAX_TAG, end)
            end = end if opening < 0 else opening
        yield text[:end]
        rest = text[end:]
    yield rest


def _ends_with_the_root(text: str) -> bool:
    """Return whether the text ends by closing an element that it did not open, such as `</topics>`.

    Then only one closing tag is missing, and the file was not cut short.
    """
    last = re.search(r"</([\w:.-]+)>\s*\Z", text)
    return last is not None and f"<{last[1]}".lower() not in text.lower()


def cut(file: File, name: str) -> Iterator[Element]:
    """Yield each element whose name matches. One that is never closed ends where the next begins."""
    edge = re.compile(rf"<(?:!--|(/?)(?:{name})(?:\s[^<>]*)?>)", re.IGNORECASE)
    content: list[str] = []
    line, opened, comment = 1, 0, 0  # the last two are the lines where they began
    for text in _with_whole_tags(file.pieces()):
        start = counted = at = 0
        while True:
            if comment and (at := text.find("-->", at)) < 0:
                break
            comment = 0
            if not (tag := edge.search(text, at)):
                break
            line, counted, at = line + text.count("\n", counted, tag.start()), tag.start(), tag.end()
            if tag[1] is None:
                comment = 0 if opened else line  # a web page may never close its comment
                continue
            if opened:
                yield Element(opened, "".join([*content, text[start : tag.start()]]), closed=bool(tag[1]))
            elif tag[1]:
                raise line_error(file.path, line, f"{tag[0]} has no opening tag. Add the missing tag.")
            content, start, opened = [], tag.start(), 0 if tag[1] else line
        line += text.count("\n", counted)
        if opened:
            content.append(text[start:])
    if comment:
        raise line_error(file.path, comment, "this comment is never closed. Add the missing -->.")
    if opened:
        if not _ends_with_the_root(last := "".join(content)):
            raise line_error(file.path, opened, "this element is never closed. The file may be cut short.")
        yield Element(opened, last, closed=False)


def reporting_unclosed(file: File, elements: Iterable[Element]) -> Iterator[Element]:
    first = count = 0
    for element in elements:
        if not element.closed:
            first, count = first or element.line, count + 1
        yield element
    if count:
        more = f" (and {count - 1:,} more)" if count > 1 else ""
        file.say_once(WARNING, f"{file.path}, line {first}{more}: no closing tag; read up to the next entry")
