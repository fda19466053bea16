"""The attributes under `._`."""

from typing import Any

from spacy.tokens import Doc, Span, Token

# The tokenizer leaves one byte a character: the role of the morph that starts there, plus INSIDE unless a
# word starts there too. Offsets, unlike token numbers, stay right when a later component merges tokens.
TAGS_KEY: Any = ("._.", "morph_tags", None, None)
INSIDE = 8
_ROLES = {1: "prefix", 2: "stem", 3: "suffix", 4: "link"}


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
    for name in ["morphs", "morph_roles", "stem"]:
        if not Token.has_extension(name):
            Token.set_extension(name, default=None)
    for getter in [morph_role, word]:
        if not Token.has_extension(getter.__name__):
            Token.set_extension(getter.__name__, getter=getter)
    if not Doc.has_extension("morph_tags"):
        Doc.set_extension("morph_tags", default=None)
