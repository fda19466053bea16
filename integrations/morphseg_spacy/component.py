"""The pipeline component."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import repeat
from typing import Any

from spacy.attrs import IDX, ORTH
from spacy.tokens import Doc

from morphseg import Analysis
from morphseg.analysis import role_names, texts
from morphseg_spacy.extensions import TAGS_KEY, morph_role, word
from morphseg_spacy.holder import ModelHolder

Values = tuple[tuple[str, ...], tuple[str, ...], str]


_NAMES = ("morphs", "morph_roles", "stem")


def _keys(name: str, offsets: Iterable[int]) -> Iterator[tuple[object, ...]]:
    return zip(repeat("._."), repeat(name), offsets, repeat(None))


@cache
def _ready_keys(name: str) -> list[tuple[object, ...]]:
    """Keys for all but long documents. Making them anew keeps the garbage collector busy."""
    return list(_keys(name, range(20_000)))


class Segmenter(ModelHolder[Values]):
    """Sets `token._.morphs`, `token._.morph_roles` and `token._.stem`, and `lemma_` if asked."""

    def __init__(self, name: str, language: str | None, *, set_lemma: bool = False) -> None:
        super().__init__(language)
        self.name = name
        self.set_lemma = set_lemma

    def __call__(self, doc: Doc) -> Doc:
        orths, offsets = doc.to_array([ORTH, IDX]).T.tolist()
        values = self._of_morph_tokens(doc) if TAGS_KEY in doc.user_data else self._look_up(orths, doc.vocab)
        # These are the entries that `token._.name = value` makes, at a fraction of its cost.
        data: dict[Any, Any] = doc.user_data
        for name, column in zip(_NAMES, zip(*values)):
            ready = _ready_keys(name)
            keys = map(ready.__getitem__, offsets) if offsets[-1] < len(ready) else _keys(name, offsets)
            data.update(zip(keys, column))
        if self.set_lemma:
            for token, (_, _, stem) in zip(doc, values):
                token.lemma_ = stem
        return doc

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 256) -> Iterator[Doc]:
        return map(self, self._prepared(docs, batch_size))

    def _value(self, analysis: Analysis) -> Values:
        return tuple(texts(analysis)), role_names(analysis), analysis.stem

    def _of_morph_tokens(self, doc: Doc) -> list[Values]:
        """After our tokenizer each token is one morph already, and its stem is its word's."""
        words = self._trained().segment_many([word(token).text for token in doc])
        return [((token.text,), (morph_role(token) or "stem",), found.stem) for token, found in zip(doc, words)]
