"""The pipeline component."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import repeat, starmap
from typing import Any

import numpy as np
from spacy.attrs import IDX
from spacy.tokens import Doc

from morphseg import Analysis
from morphseg.analysis import role_names, texts
from morphseg.strings import Array
from morphseg_spacy.extensions import TAGS_KEY, VALUES, morph_role, word
from morphseg_spacy.holder import ModelHolder

Values = tuple[tuple[str, ...], tuple[str, ...], str]


def _keys(offsets: Iterable[int]) -> Iterator[tuple[object, ...]]:
    return zip(repeat("._."), repeat(VALUES), offsets, repeat(None))


@cache
def _ready_keys() -> Array:
    """Keys for all but long documents. Making them anew keeps the garbage collector busy."""
    return np.fromiter(_keys(range(20_000)), object)


class Segmenter(ModelHolder[Values]):
    """Sets `token._.morphs`, `token._.morph_roles` and `token._.stem`, and `lemma_` if asked."""

    def __init__(self, name: str, language: str | None, *, set_lemma: bool = False) -> None:
        super().__init__(language)
        self.name = name
        self.set_lemma = set_lemma

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 100) -> Iterator[Doc]:
        return starmap(self._annotate, self._with_values(docs, batch_size))

    def _annotate(self, doc: Doc, values: list[Values]) -> Doc:
        offsets = doc.to_array(IDX)
        values = self._of_morph_tokens(doc) if TAGS_KEY in doc.user_data else values
        # These are the entries that `token._.set` makes, at a fraction of its cost.
        data: dict[Any, Any] = doc.user_data
        ready = _ready_keys()
        short = not len(offsets) or offsets[-1] < len(ready)
        data.update(zip(ready.take(offsets.view(np.int64)).tolist() if short else _keys(offsets.tolist()), values))
        if self.set_lemma:
            for token, (_, _, stem) in zip(doc, values):
                token.lemma_ = stem
        return doc

    def _value(self, analysis: Analysis) -> Values:
        return tuple(texts(analysis)), role_names(analysis), analysis.stem

    def _of_morph_tokens(self, doc: Doc) -> list[Values]:
        """After our tokenizer each token is one morph already, and its stem is its word's."""
        words = self._trained().segment_many([word(token).text for token in doc])
        return [((token.text,), (morph_role(token) or "stem",), found.stem) for token, found in zip(doc, words)]
