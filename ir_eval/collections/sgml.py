"""The text of one document or topic in SGML, field by field. A document may hold a web page."""

import html
import re
from collections.abc import Iterator
from html.entities import html5

from ir_eval.collections.fields import Part
from morphseg.files import markup

# Other attributes need a value, so that `a<b and c>d` stays text.
_BARE_ATTRIBUTES = "border|nowrap|noshade|compact|checked|selected|disabled|hidden|controls"
_TAG = re.compile(
    rf"<(/?[A-Za-z][\w:.-]*+)(?:\s[^<>=]*+=[^<>]*+|(?:\s++(?i:{_BARE_ATTRIBUTES}))*+\s*+/?)>"
    r"|<\?[^<>]*>|<!(?i:doctype)[^<>]*>"
)
_INLINE = re.compile(r"</?(i|b|u|em|strong|sub|sup)>|<!\[CDATA\[|\]\]>", re.IGNORECASE)
_ENTITY = re.compile(r"&#?\w{1,30};")
_HIDDEN_OR_PAGE = re.compile(r"<(?:(!--)|(script|style|dochdr)(?:\s[^<>]*)?(?<!/)>|html[\s>]|!doctype html)", re.I)
_PAGE_END = re.compile(r"(?is).*</html\s*>")
_BREAK = "<?>"  # parts words, and opens no field
_PAGE = "<page>"  # no tag has this name


def attribute(element: str, names: str) -> str:
    """Return an attribute's value in the opening tag, or "": `d1` for `<doc id="d1">` and the names `id|docid`."""
    found = re.match(rf"""(?i)<[^<>]*?\s(?:{names})\s*=\s*(?:"([^"<>]*)"|'([^'<>]*)'|([^\s"'<>]+))""", element)
    return "".join(found.groups("")).strip() if found else ""


def _around_page(element: str) -> tuple[str, str, str]:
    """Return the text before the first web page in the element, the page, and the rest.

    Comments, scripts, styles and `<DOCHDR>` are dropped from the first. A page starts at `<html>` or its doctype, or
    is all that follows `</DOCHDR>`. Without a page, the last two are empty.
    """
    kept: list[str] = []
    start = at = 0
    endless: set[str] = set()  # so that no end is sought in vain twice
    while found := _HIDDEN_OR_PAGE.search(element, at):
        name, at = (found[1] or found[2] or "").lower(), found.end()
        if not name:
            page = _PAGE_END.match(element, found.start())
            end = page.end() if page else len(element)
            return "".join([*kept, element[start : found.start()]]), element[found.start() : end], element[end:]
        closing = re.compile("-->" if found[1] else rf"(?i)</{name}\s*>")
        if name in endless or not (closed := closing.search(element, at)):
            endless.add(name)
            continue
        kept += [element[start : found.start()], _BREAK]
        start = at = closed.end()
        if name == "dochdr":
            return "".join(kept), element[start:], ""
    return "".join([*kept, element[start:]]), "", ""


def _entity(match: re.Match[str]) -> str:
    """Return an entity's character: `&` for `&amp;`. One that HTML lacks, such as `&hyph;`, becomes a space."""
    return html.unescape(match[0]) if match[0][1] == "#" else html5.get(match[0][1:], " ")


def _stretches(element: str) -> Iterator[tuple[str, str]]:
    """Yield each tag's lower-case name, with the text after it: `title` and `Cats` for `<TITLE>Cats`.

    A closing tag keeps its slash. A web page comes whole, under the name `_PAGE`.
    """
    while element:
        before, page, element = _around_page(element)
        pieces = _TAG.split(_INLINE.sub("", before))
        for tag, text in zip(["", *pieces[1::2]], pieces[::2]):
            yield (tag or "").lower(), _ENTITY.sub(_entity, markup.without_headers(text)).strip()
        if page:
            yield _PAGE, page


def parts(element: str) -> Iterator[Part]:
    """Yield each stretch of text, even an empty one, after the names of the fields that it stands in.

    In `<doc><text><p>Cats</p></text></doc>`, `Cats` comes with `("text", "p")`: the element itself is no field.
    A field ends at its closing tag, or without one at the next tag, as in TREC's topics.
    """
    stretches = list(_stretches(_BREAK + element.partition(">")[2]))
    closed = {tag[1:] for tag, _ in stretches if tag.startswith("/")}
    inside: tuple[str, ...] = ()
    names = inside
    for tag, text in stretches:
        if tag == _PAGE:
            yield from markup.blocks(text, names)
            continue
        if tag.startswith("/"):
            names = inside = inside[: inside.index(tag[1:])] if tag[1:] in inside else inside
        elif tag:
            names = markup.within(inside, tag)
            inside = names if tag in closed else inside
        yield names, text
