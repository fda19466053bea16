"""What FTS5 gets for a document, and for a string of a query."""

from morphseg import Analyzer
from morphseg.api.positions import shortened, words_of
from morphseg.files.lines import excerpt
from morphseg.log import notice
from morphseg.model import core_of
from morphseg_sqlite.queries import TERM_MARK

_MAX_TOKEN_BYTES = 32_768  # FTS5 cuts a longer one, even inside a character
# Each invalid byte becomes one character that is no letter, and is one byte again when offsets are counted.
_KEEP_BYTES = "surrogateescape"

Colocated = tuple[int, int, *tuple[str, ...]]  # a word's start and end in bytes, and its terms


def document_tokens(analyzer: Analyzer, data: bytes) -> list[Colocated]:
    """All the terms of each word."""
    text = _decoded(data)
    tokens: list[Colocated] = []
    done = end = 0  # the same place, in characters and in bytes
    for word in words_of(analyzer, text):
        start = end + _size(text[done : word.start])
        end = start + _size(text[word.start : word.end])
        done = word.end
        tokens.append((start, end, *map(_token, word.terms)))
    return tokens


def query_tokens(analyzer: Analyzer, data: bytes, *, prefix: bool) -> list[tuple[str, ...]]:
    """Each word's stem alone, since FTS5 would take its parts for synonyms. With `prefix`, the last is unfinished."""
    text = _decoded(data)
    if text.startswith(TERM_MARK):
        return [(_token(text.removeprefix(TERM_MARK)),)]
    stems = {word.start: word.terms[:1] for word in words_of(analyzer, text)}
    spelling = core_of(analyzer.model).spelling
    if prefix and (spans := spelling.spans(text)):
        # The start of a word may have another stem than the word, or be a stopped word.
        start, end = spans[-1]
        stems.setdefault(start, []).append(spelling.fold(text[start:end]))
    return [tuple(map(_token, dict.fromkeys(terms))) for terms in stems.values()]


def _decoded(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        notice.warning(
            "The text %s is not UTF-8 at byte %d. Such bytes split words. Decode it before SQLite gets it.",
            excerpt(data.decode(errors="replace")),
            error.start,
        )
        return data.decode(errors=_KEEP_BYTES)


def _size(text: str) -> int:
    return len(text.encode(errors=_KEEP_BYTES))


def _token(term: str) -> str:
    return shortened(term, _MAX_TOKEN_BYTES)
