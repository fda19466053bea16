"""TREC's SGML: documents and topics. It is not XML: there is no root, and topics leave tags open."""

import html
import re
from collections.abc import Iterator
from html.entities import html5

from ir_eval.collections.fields import Fields
from ir_eval.collections.file import Entries, File
from morphseg.formats.files import line_error

_TAG = re.compile(r"<(/?[A-Za-z][\w:.-]*)(?:\s[^<>=]*=[^<>]*|\s*)/?>|<!--[^<>]*-->|<\?[^<>]*>")
_INLINE = re.compile(r"</?(i|b|u|em|strong|sub|sup)>|<!\[CDATA\[|\]\]>", re.IGNORECASE)
_METADATA = {"docno", "dochdr", "docid", "docoldno", "fileid"}


def elements(file: File, name: str) -> Iterator[tuple[int, str]]:
    """Each element of that name, from its opening tag on, with the line where it starts."""
    edge = re.compile(rf"<(/?)(?:{name})(?:\s[^<>]*)?>", re.IGNORECASE)
    content: list[str] = []
    opened = 0
    for number, line in enumerate(file.lines(), 1):
        start = 0
        for tag in edge.finditer(line) if "<" in line else ():
            if bool(tag[1]) != bool(opened):
                fault = "has no opening tag" if tag[1] else f"opens before the one of line {opened} is closed"
                raise line_error(file.path, number, f"{tag[0]} {fault}. Add the missing tag.")
            if opened:
                yield opened, "\n".join([*content, line[start : tag.start()]])
            content, start, opened = [], tag.start(), 0 if opened else number
        if opened:
            content.append(line[start:])
    if opened:
        raise line_error(file.path, opened, "this element is never closed. The file may be cut short.")


def _entity(match: re.Match[str]) -> str:
    """One that HTML lacks, such as the Federal Register's &hyph;, only parts words."""
    return html.unescape(match[0]) if match[0][1] == "#" else html5.get(match[0][1:], " ")


def stretches(element: str) -> Iterator[tuple[str, str]]:
    """Each stretch of text, with the lower-case name of the tag before it."""
    pieces = _TAG.split(_INLINE.sub("", element))
    for tag, text in zip(pieces[1::2], pieces[2::2]):
        if text.strip():
            yield (tag or "").lower(), re.sub(r"&#?\w{1,30};", _entity, text).strip()


def documents(file: File, fields: Fields) -> Entries:
    for number, element in elements(file, "doc"):
        found = list(stretches(element))
        id = next((text for tag, text in found if tag == "docno"), None)
        if id is None:
            raise line_error(file.path, number, "this document has no id. Add <DOCNO>id</DOCNO>.")
        parts = [([tag], text) for tag, text in found if tag not in _METADATA]
        yield id, fields.text(parts, "\n") if fields else "\n".join(text for _, text in parts)


def topics(file: File, fields: Fields) -> Entries:
    """A topic's query is its title, or without one its description."""
    for number, element in elements(file, "top|topic"):
        # CLEF puts the language before a tag's name, as in <FI-title>.
        found = {tag.rpartition("-")[2]: text for tag, text in stretches(element)}
        attribute = re.match(r"""<[^<>]*\b(?:number|id)=["']?([^\s"'>]+)""", element, re.IGNORECASE)
        id = re.sub(r"(?i)^number\s*:\s*", "", found.get("num") or found.get("identifier", ""))
        if not id and not attribute:
            raise line_error(file.path, number, "this topic has no id. Add <num>id</num>.")
        found = {tag: re.sub(r"(?i)^(topic|description|narrative)\s*:\s*", "", text) for tag, text in found.items()}
        text = next((found[tag] for tag in ("title", "query", "desc", "description") if tag in found), "")
        if fields:
            text = fields.text(([tag], text) for tag, text in found.items())
        yield id or (attribute[1] if attribute else ""), text
