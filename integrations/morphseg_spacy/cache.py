"""Analyses each distinct token once."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from threading import Lock

import numpy as np
from spacy.attrs import IDX, ORTH
from spacy.tokens import Doc
from spacy.vocab import Vocab

from morphseg import Model
from morphseg.model import core_of
from morphseg.text._strings import Index
from morphseg.text.strings import Array, number
from morphseg_spacy.analyzing import analyze
from morphseg_spacy.initialization import require_model
from morphseg_spacy.records import OFFSET, Values, pack_offsets

_MAX_BATCH = 100  # documents
_MAX_WORDS = 500_000  # past this many, the cache starts afresh


class _OrthTable:
    """Values by spaCy's string hash. A dict would cost a cache miss or three a token; arrays fetch theirs together."""

    def __init__(self) -> None:
        self._index, self._values, self._lock = Index(), np.empty(1024, object), Lock()

    def __len__(self) -> int:
        return len(self._index)

    def get(self, orths: Array, make: Callable[[list[int]], list[Values]]) -> list[Values]:
        """`make` gives the values of those that are new."""
        with self._lock:
            ids = self._index.find(orths)
            unknown = np.flatnonzero(ids < 0)
            if len(unknown):
                numbers, firsts = number(orths[unknown])
                new = orths[unknown[firsts]]
                ids[unknown] = self._put(new, make(new.tolist()))[numbers]
            return self._values.take(ids).tolist()

    def _put(self, orths: Array, values: list[Values]) -> Array:
        ids = self._index.add(orths)
        if len(self) > len(self._values):
            self._values = np.append(self._values, np.empty(len(self), object))
        self._values[ids] = np.fromiter(values, object, len(values))
        return ids


class WordCache:
    """Gives each token its values, and remembers them by the token's text."""

    def __init__(self, model: Model | None) -> None:
        self._model = model
        self._table = _OrthTable()

    def fold(self, text: str) -> str:
        return core_of(require_model(self._model)).spelling.fold(text)

    def of_doc(self, doc: Doc) -> list[Values]:
        return self._of_orths(doc.to_array(ORTH), doc.vocab)

    def of_texts(self, words: list[str], vocab: Vocab) -> list[Values]:
        return self.of_doc(Doc(vocab, words))

    def look_up(self, docs: Iterable[Doc], batch_size: int) -> Iterator[tuple[Doc, bytes, list[Values]]]:
        """Each document with its tokens' packed offsets and their values. Both cost far less in batches."""
        docs = iter(docs)
        while batch := list(islice(docs, min(batch_size, _MAX_BATCH))):
            orths, offsets = np.concatenate([doc.to_array([ORTH, IDX]) for doc in batch]).T
            values = self._of_orths(np.ascontiguousarray(orths), batch[0].vocab)
            packed, start = pack_offsets(offsets), 0
            for doc in batch:
                end = start + len(doc)
                yield doc, packed[start * OFFSET.itemsize : end * OFFSET.itemsize], values[start:end]
                start = end

    def _of_orths(self, orths: Array, vocab: Vocab) -> list[Values]:
        def make(new: list[int]) -> list[Values]:
            strings = vocab.strings
            return analyze(require_model(self._model), [strings[orth] for orth in new], vocab)

        if len(self._table) > _MAX_WORDS:
            self._table = _OrthTable()
        return self._table.get(orths, make)
