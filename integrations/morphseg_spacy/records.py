"""How a document holds the analyses of its words.

All of them stand in one entry of `doc.user_data`, since an entry a token would double the component's cost. Its key
is that of an extension of the token at character 0. `Doc.from_docs` and `Span.as_doc(copy_user_data=True)` shift such
keys, so a key always tells where its words' offsets count from.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from spacy.tokens import Doc

from morphseg.compat.format1 import spacy_docs

Values = tuple[tuple[str, ...], tuple[str, ...], str]  # morphs, their roles, and the stem

_NAMES = {False: "morph_words", True: "morph_cut_words"}  # by whether the tokenizer cut them
_OURS = (*_NAMES.values(), *spacy_docs.NAMES)
OFFSET = np.dtype("<i4")


class Word(NamedTuple):
    """What was analysed as one word. Tokens may since have been merged or split, but the text never changes."""

    start: int
    text: str
    values: Values
    cut: bool = False  # whether our tokenizer made a token of each morph

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def record_keys(doc: Doc) -> list[Any]:
    data: dict[Any, Any] = doc.user_data
    return [key for key in data if isinstance(key, tuple) and len(key) == 4 and key[1] in _OURS]


def pack_offsets(offsets: Any) -> bytes:
    return np.asarray(offsets, OFFSET).tobytes()


def write_record(doc: Doc, starts: bytes, values: Sequence[Values], *, cut: bool) -> None:
    data: dict[Any, Any] = doc.user_data
    data["._.", _NAMES[cut], 0, None] = starts, values


def replace_records(doc: Doc, words: Sequence[Word]) -> None:
    for key in record_keys(doc):
        del doc.user_data[key]
    for cut in _NAMES:
        if chosen := [word for word in words if word.cut == cut]:
            starts = pack_offsets([word.start for word in chosen])
            write_record(doc, starts, [word.values for word in chosen], cut=cut)


def recorded_words(doc: Doc, text: str) -> Iterator[Word]:
    """Those that agree with the text. A copy of a span holds the record of its whole document."""
    for start, (morphs, roles, stem), cut in _entries(doc, text):
        spelled = "".join(morphs)
        inside = spelled[max(-start, 0) : max(len(text) - start, 0)]
        if inside and text.startswith(inside, max(start, 0)):
            yield Word(start, spelled, (tuple(morphs), tuple(roles), stem), cut)  # msgpack makes lists of tuples


def _entries(doc: Doc, text: str) -> Iterator[tuple[int, Any, bool]]:
    yield from spacy_docs.entries(doc.user_data, text)
    for key in record_keys(doc):
        _, name, shift, _ = key
        if name in _NAMES.values():
            starts, values = doc.user_data[key]
            for start, each in zip(np.frombuffer(starts, OFFSET).tolist(), values):
                yield start + shift, each, name == _NAMES[True]
