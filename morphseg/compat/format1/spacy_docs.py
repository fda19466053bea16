"""The analyses in spaCy documents that release 1.0 saved."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from morphseg.analysis import Analysis, role_names, texts

# The component's entry has its tokens' offsets, and each one's (morphs, roles, stem). The tokenizer's has a byte a
# character: the tag of the morph that starts there, plus 8 unless a word starts there too.
NAMES = _VALUES, _TAGS = "morph_values", "morph_tags"
_WORD = re.compile(b"[\1-\7][^\1-\7]*")
_ROLE_BITS = 7


def entries(user_data: Mapping[Any, Any], text: str) -> Iterator[tuple[int, Any, bool]]:
    """Each word's offset, its (morphs, roles, stem), and whether the tokenizer cut it."""
    values = dict(zip(*user_data.get(("._.", _VALUES, None, None)) or ((), ())))
    tags = user_data.get(("._.", _TAGS, None, None))
    if tags is None:
        yield from ((start, each, False) for start, each in values.items())
        return
    for match in _WORD.finditer(tags):
        start, word = match.start(), text[match.start() : match.end()]
        word = word if word.isspace() else word.removesuffix(" ")
        found = Analysis(word, bytes(tag & _ROLE_BITS for tag in match[0][: len(word)]))
        stem = values[start][2] if start in values else found.stem.casefold()
        yield start, (texts(found), role_names(found), stem), True
