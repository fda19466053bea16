"""BM25 on sparse matrices."""

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from numbers import Real
from typing import Any, NamedTuple, Self

import numpy as np

from ir_eval.index.postings import TERM, Block, Postings
from morphseg.errors import InputError, check_choice
from morphseg.text.strings import Array, offsets_of

K1, B, K3 = 1.2, 0.75, 7.0
_MAX_K1 = 1000  # far past any useful value, and well within single precision
_CELLS = 4_000_000  # query-document scores held at a time


def lucene_idf(df: Array, documents: int, k1: float) -> Array:
    """Return the inverse document frequencies of Lucene's BM25Similarity, which are never negative."""
    return np.log1p((documents - df + 0.5) / (df + 0.5))


def okapi_idf(df: Array, documents: int, k1: float) -> Array:
    """Return Lemur's inverse document frequencies, times k1 + 1. A term in over half the documents is negative."""
    idf: Array = (k1 + 1) * np.log((documents - df + 0.5) / (df + 0.5))
    return np.where(idf == 0, 1e-30, idf)  # a sparse product would forget a match that scores exactly 0


def okapi_query_weight(weight: Array) -> Array:
    """Return query weights that level off at k3 + 1: 1 stays 1, and 7 becomes 4. The sign is kept."""
    saturated: Array = (K3 + 1) * weight / (K3 + np.abs(weight))
    return saturated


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


_NOTHING = Ranking(np.zeros(0, np.int32), np.zeros(0, np.float32))


def top(documents: Array, scores: Array, depth: int) -> Ranking:
    """Order by score, then by document number, both falling: trec_eval's order, if numbers follow ids.

    Scores have single precision, in which some evaluators compare them, so that all agree on the ties.
    """
    scores = scores.astype(np.float32, copy=False)
    if len(scores) > depth:
        lowest_kept = np.partition(scores, -depth)[-depth]
        contenders = np.flatnonzero(scores >= lowest_kept)
        documents, scores = documents[contenders], scores[contenders]
    best = np.lexsort((documents, scores))[::-1][:depth]
    return Ranking(documents[best], scores[best])


def _merged(ranking: Ranking, documents: Array, scores: Array, depth: int) -> Ranking:
    """Return the best of a ranking and of more documents."""
    if len(ranking.scores) == depth:
        contenders = np.flatnonzero(scores >= ranking.scores[-1])
        documents, scores = documents[contenders], scores[contenders]
    return top(np.concatenate([ranking.documents, documents]), np.concatenate([ranking.scores, scores]), depth)


class Index:
    """Ranks the documents of finished `Postings`, or of batches of documents' terms. It numbers them by sorted id.

    It keeps counts, and scores them only for the queries' terms. So another ranker needs no new index.
    """

    def __init__(
        self,
        documents: Postings | Iterable[Mapping[str, Sequence[str]]],
        ranker: str = "lucene",
        *,
        k1: float = K1,
        b: float = B,
    ) -> None:
        self._choose(ranker, k1, b)
        postings = documents if isinstance(documents, Postings) else Postings.of(documents)
        self.vocabulary: Mapping[str, int] = postings.vocabulary
        self.blocks = postings.blocks
        self.lengths: Array = np.concatenate([np.zeros(0), *(block.lengths for block in self.blocks)])  # as they came
        order = sorted(range(len(postings.ids)), key=postings.ids.__getitem__)
        self.ids = [postings.ids[at] for at in order]
        self._numbers = np.argsort(order).astype(np.int32)  # of the documents as they came

    def _choose(self, ranker: str, k1: float, b: float) -> None:
        check_ranker(ranker, k1, b)
        self.ranker, self.k1, self.b = RANKERS[ranker], float(k1), float(b)

    def ranked_by(self, ranker: str, *, k1: float = K1, b: float = B) -> Self:
        """Return an index that shares these postings and ranks them by another formula."""
        other = copy.copy(self)
        other._choose(ranker, k1, b)  # noqa: SLF001
        return other

    def count_postings(self) -> int:
        return sum(len(block.documents) for block in self.blocks)

    def search(self, queries: Sequence[Mapping[str, float]], depth: int = 1000) -> Iterator[Ranking]:
        """Yield for each query the best of the documents that hold any of its terms."""
        terms, weights = self._query_weights(queries)
        df = sum((block.spans(terms)[1] for block in self.blocks), np.zeros(len(terms), np.int64))
        idf = self.ranker.idf(df, len(self.ids), self.k1).astype(np.float32)
        average_length = self.lengths.sum() / max(len(self.ids), 1) or 1
        rankings = [_NOTHING] * len(queries)
        for block in self.blocks:
            term_scores = self._term_scores(block, terms, idf, average_length)
            numbers = self._numbers[block.first :]
            for query, (documents, scores) in enumerate(_product_rows(weights, term_scores)):
                rankings[query] = _merged(rankings[query], numbers.take(documents), scores, depth)
        return iter(rankings)

    def _query_weights(self, queries: Sequence[Mapping[str, float]]) -> tuple[Array, Any]:
        """Return the numbers of the queries' known terms, and their weights: a row a query, a column a term."""
        from scipy import sparse

        known = [[term for term in query if term in self.vocabulary] for query in queries]
        numbers = np.array([self.vocabulary[term] for terms in known for term in terms], TERM)
        weights = np.array([query[term] for query, terms in zip(queries, known) for term in terms], np.float32)
        offsets = offsets_of(np.array(list(map(len, known)), np.int64))
        terms, columns = np.unique(numbers, return_inverse=True)
        shape = (len(queries), len(terms))
        return terms, sparse.csr_matrix((self.ranker.query_weight(weights), columns, offsets), shape)

    def _term_scores(self, block: Block, terms: Array, idf: Array, average_length: float) -> Any:
        """Return the score that each term (a row) gives each of the block's documents (a column)."""
        norms = (self.k1 * (1 - self.b + self.b * block.lengths / average_length)).astype(np.float32)
        matrix = block.matrix(terms)
        matrix.data /= matrix.data + norms[matrix.indices]
        matrix.data *= np.repeat(idf, np.diff(matrix.indptr))
        return matrix


def _product_rows(left: Any, right: Any) -> Iterator[tuple[Array, Array]]:
    """Yield the columns and values in each row of a product of sparse matrices, which is never held whole."""
    size = max(1, _CELLS // right.shape[1])
    for first in range(0, left.shape[0], size):
        product = left[first : first + size] @ right
        for start, end in pairwise(product.indptr.tolist()):
            yield product.indices[start:end], product.data[start:end]
