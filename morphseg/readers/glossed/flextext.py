"""The interlinear texts that FieldWorks (FLEx) and ELAN export as XML."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from xml.parsers import expat

from morphseg.files.lines import line_error
from morphseg.files.paths import FilePath
from morphseg.readers.glossed.leipzig import AFFIX_MARKS
from morphseg.readers.glossed.tokens import Token

_MAX_DEPTH = 100  # elements; FLEx needs eleven
_NOTATION = {"prefix": "{}-", "proclitic": "{}=", "suffix": "-{}", "enclitic": "={}", "infix": "<{}>"}
_BOUND = "*"  # before a bound stem


@dataclass
class _Element:
    name: str
    attributes: dict[str, str]
    line: int
    children: list["_Element"] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)

    def all(self, name: str) -> list["_Element"]:
        return [child for child in self.children if child.name == name]

    def item(self, kind: str) -> str:
        """Return the text of the first item of this kind, which is in the main writing system."""
        items = (item for item in self.all("item") if item.attributes.get("type") == kind)
        return next(("".join(item.texts).strip() for item in items), "")


def looks_like(rows: Sequence[str]) -> bool:
    return bool(rows) and rows[0].startswith("<") and any("<interlinear-text" in row for row in rows)


def _marked(morph: _Element, kind: str) -> str:
    """Return the morph in Leipzig notation: `-ler` for a suffix. Its type decides, since ELAN may omit hyphens."""
    form = morph.item(kind).lstrip(_BOUND)
    notation = _NOTATION.get(morph.attributes.get("type", ""))
    return notation.format(form.strip(AFFIX_MARKS)) if notation and form else form


def _token(word: _Element) -> Token:
    approved = [each for each in word.all("morphemes") if "guess" not in each.attributes.get("analysisStatus", "")]
    morphs = approved[0].all("morph") if approved else []
    forms = [_marked(morph, "txt") for morph in morphs]
    stems = [morph for morph, form in zip(morphs, forms) if form.strip(AFFIX_MARKS + "<>") == form]
    lemma = word.item("cf") or (_marked(stems[0], "cf") if len(stems) == 1 else "")
    return Token(word.line, word.item("txt"), " ".join(forms) if forms and all(forms) else None, lemma or None)


class _Parser:
    """Keeps only the elements of the phrase at hand, and refuses entities, which could expand without bound."""

    def __init__(self, path: FilePath) -> None:
        self.path = path
        self.found: list[Token] = []
        self.open = [_Element("", {}, 0)]
        self.expat = expat.ParserCreate("utf-8")  # the lines are decoded already, whatever they declare
        self.expat.StartElementHandler = self._start
        self.expat.EndElementHandler = self._end
        self.expat.CharacterDataHandler = lambda text: self.open[-1].texts.append(text)
        self.expat.EntityDeclHandler = lambda *_: self._refuse("it declares an XML entity, which FLEx never does")

    def _refuse(self, cause: str) -> None:
        raise line_error(self.path, self.expat.CurrentLineNumber, f"{cause}. Export the text again.")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self.open) > _MAX_DEPTH:
            self._refuse(f"its XML is nested over {_MAX_DEPTH} deep")
        self.open.append(_Element(name, attributes, self.expat.CurrentLineNumber))

    def _end(self, name: str) -> None:
        element = self.open.pop()
        if name not in ("phrase", "word") or self.open[-1].name == "words":
            self.open[-1].children.append(element)
            return
        # Some versions of FLEx call a phrase `word`. One that is not yet split into words has only its text.
        words = [word for words in element.all("words") for word in words.all("word")]
        written = [token for token in map(_token, words or [element]) if token.text]
        self.found += [token._replace(continues=at > 0) for at, token in enumerate(written)]

    def feed(self, text: str, *, last: bool = False) -> list[Token]:
        try:
            self.expat.Parse(text.encode(errors="replace"), last)
        except expat.ExpatError as error:
            message = f"the XML is damaged ({expat.ErrorString(error.code)}). Export the text again."
            raise line_error(self.path, error.lineno, message) from None
        found, self.found = self.found, []
        return found


def tokens(path: FilePath, lines: Iterable[str]) -> Iterator[Token]:
    parser = _Parser(path)
    started = False
    for line in lines:
        started = started or bool(line.strip())
        if started:  # XML allows nothing before its declaration
            yield from parser.feed(line.lstrip() + "\n")
    yield from parser.feed("", last=True)
