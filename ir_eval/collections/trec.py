"""Documents and topics in SGML or XML, as TREC, CLEF, FIRE and NTCIR write them."""

import re
from collections.abc import Iterable, Iterator

from ir_eval.collections import sgml
from ir_eval.collections.elements import Element, cut, reporting_unclosed
from ir_eval.collections.fields import Fields, Part
from ir_eval.collections.file import Entries, File
from morphseg.files.lines import line_error

_DOCUMENT_ID = "id|docno|docid"
_METADATA = frozenset({"docno", "dochdr", "docid", "docoldno", "fileid"})
_TOPIC_IDS = ("num", "identifier", "qid", "number", "id")
_QUERIES = ("title", "query", "content", "desc", "description", "question", "text")  # the first that a topic has
_LABEL = re.compile(
    r"(?i)\A(?:(?:number|topic|description|narrative|summary|domain|(?:concept|factor|definition)(?:s|\(s\)))\s*:"
    r"|(?:description|narrative) *\n)\s*"
)


def _first(parts: Iterable[Part], name: str) -> str:
    return next((text for names, text in parts if text and name in names), "")


def _rejoined(elements: Iterable[Element]) -> Iterator[Element]:
    """Yield the documents, joining a `<DOC>` that has no id to the unclosed one before it.

    The US government's pages have such a line in their text.
    """
    held: list[Element] = []
    for element in elements:
        if held and (re.search(r"(?i)<doc(no|id)\b", element.text) or sgml.attribute(element.text, _DOCUMENT_ID)):
            yield Element(held[0].line, "".join(each.text for each in held), closed=False)
            held = []
        held.append(element)
        if element.closed:
            yield Element(held[0].line, "".join(each.text for each in held), closed=True)
            held = []
    if held:
        yield Element(held[0].line, "".join(each.text for each in held), closed=False)


def documents(file: File, fields: Fields) -> Entries:
    for element in reporting_unclosed(file, _rejoined(cut(file, "doc"))):
        parts = list(sgml.parts(element.text))
        id = _first(parts, "docno") or sgml.attribute(element.text, _DOCUMENT_ID) or _first(parts, "docid")
        if not id:
            raise line_error(file.path, element.line, "this document has no id. Add <DOCNO>id</DOCNO>.")
        # Only the innermost name counts, so that a misplaced </DOCNO> hides no other field.
        parts = [(names, text) for names, text in parts if _METADATA.isdisjoint(names[-1:])]
        yield id, fields.text(parts, "\n") if fields else "\n".join(text for _, text in parts if text)


def _without_language(name: str) -> str:
    """Return a tag's name without CLEF's language prefix: `title` for `fi-title`."""
    return name.rpartition("-")[2]


def _default_query(parts: list[Part]) -> str:
    tags = {_without_language(name): name for names, text in parts if text for name in names}
    tag = next((tags[name] for name in _QUERIES if name in tags), None)
    return " ".join(text for names, text in parts if text and (tag in names if tag else not names))


def _topics(file: File, fields: Fields, name: str) -> Entries:
    for element in reporting_unclosed(file, cut(file, name)):
        parts: list[Part] = [(names, _LABEL.sub("", text)) for names, text in sgml.parts(element.text)]
        named: list[Part] = [([*names, *map(_without_language, names)], text) for names, text in parts]
        ids = [_first(named, tag) for tag in _TOPIC_IDS]
        # An attribute is surer than <number> or <id>, which may belong to a subtopic.
        id = next(filter(None, [*ids[:2], sgml.attribute(element.text, "number|num|id|qid|q"), *ids[2:]]), "")
        if not id:
            raise line_error(file.path, element.line, "this topic has no id. Add <num>id</num>.")
        texts = [(names, text) for names, text in named if set(names).isdisjoint(_TOPIC_IDS)]
        yield id, fields.text(texts) if fields else _default_query(parts)


def topics(file: File, fields: Fields) -> Entries:
    return _topics(file, fields, "top|topic")


def queries(file: File, fields: Fields) -> Entries:
    """Return the topics of NTCIR's web tasks, which are `<query>` elements."""
    return _topics(file, fields, "query")
