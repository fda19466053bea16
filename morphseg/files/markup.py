"""The text of web pages, without tags, scripts, styles and comments. Other markup and binary data are refused.

`texts` streams a file of any size line by line. `blocks` parses one whole page as a browser does, which it takes to
tell which elements a text stands in when tags are left open.
"""

import re
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser

from morphseg.errors import InputError
from morphseg.files.lines import name_of
from morphseg.files.paths import FilePath

_TAG = re.compile(r"</?[A-Za-z][\w:-]{0,40}(?:\s[^<>]{0,500})?/?>")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a]")
_INLINE_TAGS = {"a", "abbr", "b", "em", "font", "i", "mark", "small", "span", "strong", "sub", "sup", "u", "wbr"}
_HIDDEN_TAGS = {"script", "style"}
_MIN_TAG_SHARE = 0.05  # of the characters
_MAX_CONTROL_SHARE = 0.02
_SAMPLE = 20_000  # characters
_MAX_DEPTH = 50
_HEADERS = re.compile(
    r"\s*+(?:(?:WARC/\d\.\d+|HTTP/\d(?:\.\d)? \d{3}\b.*)\n(?:[\w-]+:.*\n(?:[ \t]++[^<\s].*\n)*+)++\s*+)++"
)
# A browser takes what these hold for raw text, tags and all, or drops it. Old pages have their words there.
_FRAMES = re.compile(r"(?i)</?(?:noframes|frameset|iframe|noembed)\b[^<>]*>")
_TITLE = re.compile(r"(?i)<title\b[^<>]*>")
_TITLE_END = re.compile(r"(?i)</title")


def is_page(sample: str) -> bool:
    """Return whether a file that starts with `sample` is HTML, or text with many tags in it."""
    sample = sample[:_SAMPLE]
    if re.match(r"(?is)\s*(<[?!][^>]*>\s*){0,5}<(!doctype html|html)", sample):
        return True
    tags = _TAG.findall(sample)
    opened = {tag[1:-1].split()[0] for tag in tags}
    paired = sum(tag[1] == "/" and tag[2:-1] in opened for tag in tags)
    is_list = len(sample.split()) <= 2 * (sample.count("\n") + 1) and paired == 1  # with <s> and </s> as entries
    return paired > 0 and not is_list and sum(map(len, tags)) > _MIN_TAG_SHARE * len(sample)


def check_is_text(path: FilePath, sample: str) -> None:
    """Refuse XML, RTF and binary data. In XML, nothing says which elements hold the language's text."""
    sample = sample[:_SAMPLE].lstrip()
    if sample.startswith("<?xml") and "<html" not in sample.lower():
        kind = "XML, whose markup would be learned as words"
    elif sample.startswith("{\\rtf"):
        kind = "RTF, whose markup would be learned as words"
    elif len(_CONTROL.findall(sample)) > max(2, _MAX_CONTROL_SHARE * len(sample)):
        kind = "not text: it is full of control characters"
    else:
        return
    raise InputError(
        f"{name_of(path)} is {kind}. Save it as plain text, or pass --input-format html to read all that stands"
        " between tags, or --input-format text to read it as it is."
    )


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self.hidden = False

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self.handle_endtag(tag)
        self.hidden = tag in _HIDDEN_TAGS

    def handle_endtag(self, tag: str) -> None:
        self.hidden = False
        if tag not in _INLINE_TAGS:
            self.pieces.append(" ")

    def handle_data(self, data: str) -> None:
        if not self.hidden:
            self.pieces.append(data)

    def take(self) -> str:
        text, self.pieces = "".join(self.pieces), []
        return text.strip()


def texts(lines: Iterable[str]) -> Iterator[str]:
    """Yield what a reader of the page would see, line by line: `a cat` for `<p>a <b>cat</b></p>`."""
    parser = _Parser()
    for line in lines:
        parser.feed(line.replace("<![CDATA[", "").replace("<![", "<!") + "\n")  # the parser fails on unknown sections
        yield parser.take()
    parser.close()
    yield parser.take()


def without_headers(text: str) -> str:
    """Return the text without the WARC and HTTP headers that a crawler put before it."""
    return text[headers.end() :] if (headers := _HEADERS.match(text)) else text


def within(names: tuple[str, ...], name: str) -> tuple[str, ...]:
    """Return the names of the open elements once `name` opens too: `("body", "p")` for `("body",)` and `p`."""
    return names if name in names or len(names) == _MAX_DEPTH else (*names, name)


def blocks(page: str, outer: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    """Yield each block of text, after the names of the elements around it, which begin with `outer`.

    `<p>a <b>cat</b></p>` gives `("html", "body", "p")` and `a cat`.
    """
    from selectolax.lexbor import LexborHTMLParser, LexborNode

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
        if tag in _HIDDEN_TAGS or tag.startswith("-"):  # the parser's name for a comment begins so
            continue
        if tag not in _INLINE_TAGS:
            if text := "".join(texts).strip():
                yield names, text
            texts = []
            if tag:
                names = within(names, tag)
                waiting.append((None, names))
        if node is not None:
            waiting += [(child, names) for child in node.iter(include_text=True)][::-1]
