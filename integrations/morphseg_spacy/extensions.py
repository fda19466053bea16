"""The attributes under `._`."""

from typing import Any

from spacy.tokens import Doc, Span, Token

# The component leaves one entry a token, since three would triple its cost: (morphs, roles, stem).
VALUES = "morphseg_values"
# The tokenizer leaves one byte a character: the role of the morph that starts there, plus INSIDE unless a
# word starts there too. Offsets, unlike token numbers, stay right when a later component merges tokens.
TAGS_KEY: Any = ("._.", "morph_tags", None, None)
INSIDE = 8
_ROLES = {1: "prefix", 2: "stem", 3: "suffix", 4: "link"}


def _values(token: Token) -> Any:
    key: Any = ("._.", VALUES, token.idx, None)
    return token.doc.user_data.get(key) or (None, None, None)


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
    Token.set_extension(VALUES, default=None, force=True)
    for getter in [morphs, morph_roles, stem, morph_role, word]:
        Token.set_extension(getter.__name__, getter=getter, force=True)
    Doc.set_extension("morph_tags", default=None, force=True)
