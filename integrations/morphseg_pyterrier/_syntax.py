"""Terrier's query language, read as pieces of text with weights.

Signs and colons stay text, as in Finnish `EU:n` and `Star Wars -elokuva`: a weighted bag of terms could not obey them.
"""

import base64
import re
from dataclasses import dataclass, field

Pieces = list[tuple[str, float]]

_NUMBER = r"-?(?:\d{1,20}(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d\d?)?"
_WEIGHT = rf"\^(?P<weight>{_NUMBER})(?=[.,;:!?]*(?:[\s)}}\"]|$))"
_OPERATOR = r"#(?:combine|syn|band|uw\d+|od\d+|\d+|tag|base64)(?::[^\s()#]*)?\("
_SYNTAX = re.compile(rf'{_WEIGHT}|{_OPERATOR}|"~\d')
_TOKEN = re.compile(
    r"(?:#base64\((?P<encoded>(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{3}=|[A-Za-z0-9+/]{2}==)?)\)"
    rf"|(?P<open>{_OPERATOR}|[({{])"
    r"|(?P<close>[)}])"
    r'|"(?P<phrase>[^"]*)"(?:~\d+)?'
    r'|(?P<word>[^\s(){}"^]+))'
    rf"(?:{_WEIGHT})?"
)
_POWER = re.compile(r"(?:.*[^\w])?(?:\d+|\d*[A-Za-z])\^-?\d+")  # 10^6 and x^2 are no weighted words
_PROCESSED = re.compile(r"(?<!\S)applypipeline:off(?!\S)")


@dataclass
class _Group:
    """What stands in brackets. `#combine:0=0.6:1=0.4(a b)` weighs its members by their places."""

    opening: str = ""
    members: list[Pieces] = field(default_factory=list)

    def pieces(self) -> Pieces:
        weights = dict(re.findall(rf":(\d+)=({_NUMBER})", self.opening))
        return [
            piece
            for place, member in enumerate(self.members)
            for piece in _scaled(member, float(weights.get(str(place), 1)))
        ]


def _scaled(pieces: Pieces, factor: float) -> Pieces:
    return [(text, weight * factor) for text, weight in pieces]


def index_terms(query: str) -> Pieces | None:
    """The terms of a query that says `applypipeline:off`, as an expanded one does. They must not be analysed again."""
    if not _PROCESSED.search(query):
        return None
    found = []
    for token in _PROCESSED.sub("", query).split():
        if weighted := re.fullmatch(rf"(.+){_WEIGHT}", token):
            found.append((weighted[1], float(weighted["weight"])))
        else:
            found.append((token, 1.0))
    return found


def weighted_texts(query: str) -> Pieces:
    """A query with no weight and no operator is one piece, just as it was written."""
    if not _SYNTAX.search(query):
        return [(query, 1.0)]
    groups = [_Group()]
    for token in _TOKEN.finditer(query):
        if token["open"]:
            groups.append(_Group(token["open"]))
            continue
        weight = float(token["weight"] or 1)
        if token["close"]:
            pieces = groups.pop().pieces() if len(groups) > 1 else []
        elif token["encoded"] is not None:
            pieces = [(base64.b64decode(token["encoded"]).decode(errors="replace"), 1.0)]
        elif token["phrase"] is not None:
            pieces = weighted_texts(token["phrase"])
        elif _POWER.fullmatch(token[0]):
            pieces, weight = [(token[0], 1.0)], 1.0
        else:
            pieces = [(token["word"], 1.0)]
        groups[-1].members.append(_scaled(pieces, weight))
    return [piece for group in groups for piece in group.pieces()]  # a bracket may be left open
