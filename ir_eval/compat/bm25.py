"""Release 1.0 pickled a BM25 index as scores. Today's keeps counts, which the scores give back."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ir_eval.index.bm25 import Index
from ir_eval.index.postings import Postings
from morphseg.text.strings import Array

_K1, _B = 1.2, 0.75


def set_state(index: Index, state: dict[str, Any]) -> None:
    """Fill an unpickled index. If the state has release 1.0's scores, index their counts anew."""
    if "weights" in state:
        postings = Postings()
        for id, terms, counts in _counted_terms(state):
            postings.add(id, postings.numbered(terms), counts)
        postings.finish()
        state = vars(Index(postings)) | {"ranker": state["ranker"]}
    vars(index).update(state)


def _counted_terms(state: Mapping[str, Any]) -> Iterator[tuple[str, list[str], Array]]:
    """Yield each document's id, terms and counts. A score was `idf * count / (count + norm)`."""
    ids, lengths, scores = state["ids"], state["lengths"], state["weights"]
    terms = list(state["vocabulary"])
    idf = state["ranker"].idf(np.diff(scores.indptr), len(ids), _K1).astype(np.float32)
    norms = _K1 * (1 - _B + _B * lengths / (lengths.sum() / max(len(ids), 1) or 1))
    by_document = scores.tocsc()
    for at, id in enumerate(ids):
        own = slice(*by_document.indptr[at : at + 2])
        numbers = by_document.indices[own]
        saturation = by_document.data[own].astype(np.float64) / idf[numbers]
        yield id, [terms[number] for number in numbers], np.rint(norms[at] * saturation / (1 - saturation))
