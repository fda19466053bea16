"""A user's text as a MATCH expression."""

from morphseg import Analyzer
from morphseg.api.positions import check_analyzer, query_words

# FTS5 tokenizes each string of a query, and a term's stem need not be the term. So a string that starts with this
# is taken as one finished term. No word has a space, so no user's text can come to start with it.
TERM_MARK = "$term "


def fts5_query(analyzer: Analyzer, text: str, *, match: str = "all") -> str:
    """A user's text as an expression, to pass as `MATCH ?`. Nothing in the text is an operator.

    Args:
        analyzer: What `register` returned.
        match: `all` the words, `any` of them or of their parts, or the `phrase`.
    """
    check_analyzer(analyzer, "SQLite")
    words = query_words(analyzer, text, match)
    if not words:
        return _quoted("")  # matches nothing, where an empty expression is a syntax error
    if match == "phrase":
        return " + ".join(_quoted(text[word.start : word.end]) for word in words)
    strings: dict[str, str] = {}  # one for each term, so that bm25() scores each once
    for word in words:
        stem, *parts = word.terms
        for part in parts:
            strings.setdefault(part, TERM_MARK + part)
        strings.setdefault(stem, text[word.start : word.end])
    return (" OR " if match == "any" else " AND ").join(map(_quoted, strings.values()))


def _quoted(string: str) -> str:
    return '"' + string.replace('"', '""') + '"'
