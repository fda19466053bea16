"""The attributes under `._`."""

from bisect import bisect_left
from typing import Any

from spacy.tokens import Doc, Span, Token

# The component leaves the tokens' offsets, and each one's (morphs, roles, stem). An entry for each token
# would double its cost.
VALUES_KEY: Any = ("._.", "morph_values", None, None)
# The tokenizer leaves one byte a character: the role of the morph that starts there, plus INSIDE unless a
# word starts there too. Offsets, unlike token numbers, stay right when a later component merges tokens.
TAGS_KEY: Any = ("._.", "morph_tags", None, None)
INSIDE = 8
_ROLES = {1: "prefix", 2: "stem", 3: "suffix", 4: "link"}


def _values(token: Token) -> Any:
    offsets, values = token.doc.user_data.get(VALUES_KEY) or ((), ())
    at = bisect_left(offsets, token.idx)
    # A token that was merged or split since then has no analysis.
    fits = at < len(offsets) and offsets[at] == token.idx and "".join(values[at][0]) == token.text
    return values[at] if fits else (None, None, None)


def morphs(token: Token) -> tuple[str, ...] | None:
    return _values(token)[0]


def morph_roles(token: Token) -> tuple[str, ...] | None:
    return _values(token)[1]


def stem(token: Token) -> str | None:
    return _values(token)[2]


def morph_role(token: Token) -> str | None:
    tags = token.doc.user_data.get(TAGS_KEY)
    return None if tags is None else _ROLES.get(tags[token.idx] & ~INSIDE)


def word(token: Token) -> Span:
    doc, start, end = token.doc, token.i, token.i + 1
    tags = doc.user_data.get(TAGS_KEY)
    if tags is not None:
        while start > 0 and tags[doc[start].idx] & INSIDE:
            start -= 1
        while end < len(doc) and tags[doc[end].idx] & INSIDE:
            end += 1
    return doc[start:end]


def register_extensions() -> None:
    """Make the attributes readable. Only a process that reads saved documents without our pipes needs this."""
    for getter in [morphs, morph_roles, stem, morph_role, word]:
        Token.set_extension(getter.__name__, getter=getter, force=True)
    for _, name, _, _ in [VALUES_KEY, TAGS_KEY]:
        Doc.set_extension(name, default=None, force=True)
