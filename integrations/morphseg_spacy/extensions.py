"""The attributes under `._`. None is ever None, which spaCy's `Matcher` cannot take."""

from functools import partial
from typing import Any

from spacy.tokens import Doc, Span, Token

from morphseg_spacy.records import Values
from morphseg_spacy.words import values_of, words_under


def _values(token: Token) -> Values:
    return values_of(token) or (
        tuple(_from_json(token, "morphs")),
        tuple(_from_json(token, "morph_roles")),
        _from_json(token, "stem"),
    )


def _from_json(token: Token, name: str) -> Any:
    """What `Doc.from_json` was given for the token, or else the empty string, as in spaCy's unset attributes."""
    data: dict[Any, Any] = token.doc.user_data
    listed = data.get(("._.", name, None, None))
    return listed[token.i] if isinstance(listed, list) and len(listed) == len(token.doc) else ""


def morphs(token: Token) -> tuple[str, ...]:
    return _values(token)[0]


def morph_roles(token: Token) -> tuple[str, ...]:
    return _values(token)[1]


def stem(token: Token) -> str:
    return _values(token)[2]


def morph_role(token: Token) -> str:
    """A token of several morphs is a stem if it holds one."""
    roles = morph_roles(token)
    if not roles:
        return _from_json(token, "morph_role")
    return "stem" if "stem" in roles else roles[0]


def word(token: Token) -> Span:
    doc, first, last = token.doc, token.i, token.i
    for each in words_under(token):
        while each.cut and first > 0 and doc[first].idx > each.start:
            first -= 1
        while each.cut and last + 1 < len(doc) and doc[last + 1].idx < each.end:
            last += 1
    return doc[first : last + 1]


def _of_each_token(name: str, doc: Doc) -> list[Any]:
    return [word(token).text if name == "word" else token._.get(name) for token in doc]


def register_extensions() -> None:
    for getter in [morphs, morph_roles, stem, morph_role, word]:
        name = getter.__name__
        Token.set_extension(name, getter=getter, force=True)
        if not Doc.has_extension(name):  # `Doc.to_json` calls a document's getters, and never a token's
            Doc.set_extension(name, getter=partial(_of_each_token, name))
