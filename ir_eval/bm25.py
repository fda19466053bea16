"""BM25 on sparse matrices."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, count
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from morphseg.errors import InputError, check_choice
from morphseg.text.strings import Array, offsets_of

K1, B, K3 = 1.2, 0.75, 7.0
_MAX_K1 = 1000  # far past any useful value, and well within single precision
_CELLS = 4_000_000  # query-document scores held at a time
_HALF = 32  # bits of a sort key: the score has the high half, and the document the low one
_SIGN_SHIFT = 31
_MAGNITUDE = 0x7FFFFFFF  # all the bits of a float32 but its sign


def lucene_idf(df: Array, documents: int, k1: float) -> Array:
    """Lucene's BM25Similarity, which is never negative."""
    return np.log1p((documents - df + 0.5) / (df + 0.5))


def okapi_idf(df: Array, documents: int, k1: float) -> Array:
    """Lemur's, with its factor k1 + 1. A term in over half the documents lowers the score."""
    idf: Array = (k1 + 1) * np.log((documents - df + 0.5) / (df + 0.5))
    return np.where(idf == 0, 1e-30, idf)  # a sparse product would forget a match that scores exactly 0


def okapi_query_weight(weight: Array) -> Array:
    return (K3 + 1) * weight / (K3 + weight)


class Ranker(NamedTuple):
    idf: Callable[[Array, int, float], Array]
    query_weight: Callable[[Array], Array]


RANKERS = {"lucene": Ranker(lucene_idf, np.asarray), "okapi": Ranker(okapi_idf, okapi_query_weight)}


def check_ranker(ranker: str, k1: float = K1, b: float = B) -> None:
    """Refuse an unknown ranker, and parameters for which BM25 means nothing."""
    check_choice("ranker", ranker, RANKERS)
    for name, value, most, usual in [("k1", k1, _MAX_K1, K1), ("b", b, 1, B)]:
        if isinstance(value, bool) or not isinstance(value, int | Real) or not 0 <= float(value) <= most:
            raise InputError(f"{name} is a number from 0 to {most}, such as {usual}, not {value!r}.")


class Ranking(NamedTuple):
    """One query's documents, the best first: their numbers in `Index.ids`, and their scores."""

    documents: Array
    scores: Array


def _flip_negatives(bits: Array) -> Array:
    """Make the bits of floats sort, as integers, in the floats' order. Doing it twice undoes it.

    A float is a sign and a magnitude. So the positive ones are in order already, and the negative ones in reverse.
    """
    negative = bits >> _SIGN_SHIFT  # all ones for a negative number, else 0
    return bits ^ (negative & _MAGNITUDE)


def _pack(scores: Array, documents: Array) -> Array:
    """Integers that sort as the pairs (score, document) do. One key sorts much faster than two."""
    singles = scores.astype(np.float32) + np.float32(0)  # turns -0.0 into 0.0, with which it must tie
    return _flip_negatives(singles.view(np.int32)).astype(np.int64) << _HALF | documents


def _unpack(keys: Array) -> Ranking:
    high, low = (keys >> _HALF).astype(np.int32), keys.astype(np.int32)
    return Ranking(documents=low, scores=_flip_negatives(high).view(np.float32))


def top(documents: Array, scores: Array, depth: int) -> Ranking:
    """Order by score, then by document number, both falling: trec_eval's order, if numbers follow ids.

    Scores have single precision, in which some evaluators compare them, so that all agree on the ties.
    """
    keys = _pack(scores, documents)
    if len(keys) > depth:
        keys = np.partition(keys, -depth)[-depth:]
    return _unpack(np.sort(keys)[::-1])


class Index:
    """An inverted index, built from batches of documents' terms. The documents are numbered by sorted id."""

    def __init__(
        self, batches: Iterable[Mapping[str, Sequence[str]]], ranker: str = "lucene", *, k1: float = K1, b: float = B
    ) -> None:
        from scipy import sparse

        check_ranker(ranker, k1, b)
        self.ranker, self.k1, self.b = RANKERS[ranker], float(k1), float(b)
        numbers: defaultdict[str, int] = defaultdict(count().__next__)
        ids: list[str] = []
        blocks = [sparse.csr_matrix((0, 0), dtype=np.float32)]
        for batch in batches:
            offsets = offsets_of(np.fromiter(map(len, batch.values()), np.int64, len(batch)))
            terms = np.fromiter(map(numbers.__getitem__, chain.from_iterable(batch.values())), np.int32)
            block = sparse.csr_matrix((np.ones(len(terms), np.float32), terms, offsets), (len(batch), len(numbers)))
            block.sum_duplicates()
            blocks.append(block)
            ids += batch
        for block in blocks:
            block.resize(block.shape[0], len(numbers))
        order = sorted(range(len(ids)), key=ids.__getitem__)
        self.ids = [ids[at] for at in order]
        self.vocabulary = dict(numbers)
        counts = sparse.vstack(blocks, "csr")
        del blocks
        counts = counts[order]
        self.lengths: Array = np.asarray(counts.sum(axis=1, dtype=np.float64)).ravel()
        self.weights: Any = self._weigh(counts.T.tocsr())

    def _weigh(self, postings: Any) -> Any:
        """Turn each count into the score that the term gives the document."""
        df = np.diff(postings.indptr)
        average = self.lengths.sum() / max(len(self.ids), 1) or 1
        norms = (self.k1 * (1 - self.b + self.b * self.lengths / average)).astype(np.float32)
        postings.data /= postings.data + norms[postings.indices]
        postings.data *= np.repeat(self.ranker.idf(df, len(self.ids), self.k1).astype(np.float32), df)
        return postings

    def _matrix(self, queries: Sequence[Mapping[str, float]]) -> Any:
        from scipy import sparse

        known = [[term for term in query if term in self.vocabulary] for query in queries]
        terms = np.array([self.vocabulary[term] for terms in known for term in terms], np.int32)
        weights = np.array([query[term] for query, terms in zip(queries, known) for term in terms], np.float32)
        offsets = offsets_of(np.array(list(map(len, known)), np.int64))
        shape = (len(queries), len(self.vocabulary))
        return sparse.csr_matrix((self.ranker.query_weight(weights), terms, offsets), shape)

    def search(self, queries: Sequence[Mapping[str, float]], depth: int = 1000) -> Iterator[Ranking]:
        """For each query, the best of the documents that hold any of its terms."""
        size = max(1, _CELLS // max(len(self.ids), 1))
        for first in range(0, len(queries), size):
            scores = self._matrix(queries[first : first + size]) @ self.weights
            for start, end in zip(scores.indptr, scores.indptr[1:]):
                yield top(scores.indices[start:end], scores.data[start:end], depth)
