"""Analyses each distinct token once."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from threading import Lock
from typing import Generic, TypeVar

import numpy as np
from spacy.attrs import ORTH
from spacy.tokens import Doc
from spacy.vocab import Vocab

from morphseg import Analysis, Model
from morphseg.analysis import respell, whole
from morphseg.model import core_of
from morphseg.text._strings import Index
from morphseg.text.strings import Array
from morphseg_spacy.initialization import require_model

T = TypeVar("T")

_MAX_BATCH = 100  # documents
_MAX_WORDS = 500_000  # past this many, the cache starts afresh


class _OrthTable(Generic[T]):
    """Values by spaCy's string hash. A dict would cost a cache miss or three a token; arrays fetch theirs together."""

    def __init__(self) -> None:
        self._index, self._values, self._lock = Index(), np.empty(1024, object), Lock()

    def __len__(self) -> int:
        return len(self._index)

    def get(self, orths: Array) -> list[T] | None:
        """None unless all are known."""
        with self._lock:
            ids = self._index.find(orths)
            return None if ids.min(initial=0) < 0 else self._values.take(ids).tolist()

    def missing(self, orths: Array) -> Array:
        with self._lock:
            return np.unique(orths[self._index.find(orths) < 0])

    def put(self, orths: Array, values: list[T]) -> None:
        with self._lock:
            ids = self._index.add(orths)
            if len(self) > len(self._values):
                self._values = np.append(self._values, np.empty(len(self), object))
            self._values[ids] = np.fromiter(values, object, len(values))


class TokenCache(Generic[T]):
    """Gives each token `convert` of its analysis, and remembers that by the token's text."""

    def __init__(self, model: Model | None, convert: Callable[[Analysis], T]) -> None:
        self._model, self._convert = model, convert
        self._table: _OrthTable[T] = _OrthTable()

    def look_up(self, docs: Iterable[Doc], batch_size: int) -> Iterator[tuple[Doc, list[T]]]:
        """Each document with its tokens' values.

        The model is much faster on many words at once, and spaCy on one document at a time. So documents
        are held back only when one has a new word.
        """
        docs = iter(docs)
        for doc in docs:
            values = self._table.get(doc.to_array(ORTH))
            if values is None:
                batch = [doc, *islice(docs, min(batch_size, _MAX_BATCH) - 1)]
                yield from zip(batch, self._learn(batch))
            else:
                yield doc, values

    def _learn(self, docs: list[Doc]) -> list[list[T]]:
        """The values of each document's tokens, of which some are new."""
        table = self._table = self._table if len(self._table) <= _MAX_WORDS else _OrthTable()
        vocab, orths = docs[0].vocab, [doc.to_array(ORTH) for doc in docs]
        new = table.missing(np.concatenate(orths))
        analyses = require_model(self._model).segment_many([vocab.strings[orth] for orth in new.tolist()])
        table.put(new, [self._convert(self._keep_address_whole(analysis, vocab)) for analysis in analyses])
        return [table.get(each) or [] for each in orths]

    def _keep_address_whole(self, analysis: Analysis, vocab: Vocab) -> Analysis:
        word = analysis.word
        if not word.isalpha() and (vocab[word].like_url or vocab[word].like_email):
            return respell(whole(word), word, None, core_of(require_model(self._model)).spelling)
        return analysis
