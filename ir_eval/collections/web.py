"""What a reader of a web page would see, without scripts, styles, comments and HTTP headers."""

import re
from collections.abc import Iterator

from selectolax.lexbor import LexborHTMLParser, LexborNode

from ir_eval.collections.fields import Part, within
from morphseg.files.markup import HIDDEN_TAGS, INLINE_TAGS

_HEADERS = re.compile(
    r"\s*+(?:(?:WARC/\d\.\d+|HTTP/\d(?:\.\d)? \d{3}\b.*)\n(?:[\w-]+:.*\n(?:[ \t]++[^<\s].*\n)*+)++\s*+)++"
)
# A browser takes what these hold for raw text, tags and all, or drops it. Old pages have their words there.
_FRAMES = re.compile(r"(?i)</?(?:noframes|frameset|iframe|noembed)\b[^<>]*>")
_TITLE = re.compile(r"(?i)<title\b[^<>]*>")
_TITLE_END = re.compile(r"(?i)</title")


def without_headers(text: str) -> str:
    return text[headers.end() :] if (headers := _HEADERS.match(text)) else text


def parts(page: str, outer: tuple[str, ...]) -> Iterator[Part]:
    """Each block of text, with the names of the elements around it, which begin with `outer`."""
    page = _FRAMES.sub(" ", without_headers(page))
    if not _TITLE_END.search(page):  # or the title would be the whole page, with its tags
        page = _TITLE.sub(" ", page)
    # No recursion, since pages nest without limit. None marks the end of a block.
    waiting: list[tuple[LexborNode | None, tuple[str, ...]]] = [(LexborHTMLParser(page).root, outer)]
    texts: list[str] = []
    while waiting:
        node, names = waiting.pop()
        tag = (node.tag or "-") if node is not None else ""
        if node is not None and tag == "-text":
            texts.append(node.text_content or "")
            continue
        if tag in HIDDEN_TAGS or tag.startswith("-"):  # the parser's name for a comment begins so
            continue
        if tag not in INLINE_TAGS:
            if text := "".join(texts).strip():
                yield names, text
            texts = []
            if tag:
                names = within(names, tag)
                waiting.append((None, names))
        if node is not None:
            waiting += [(child, names) for child in node.iter(include_text=True)][::-1]
