"""TREC run files: `query Q0 document rank score name`."""

import math
import re
from collections.abc import Container, Mapping
from dataclasses import dataclass
from urllib.parse import quote, unquote

import numpy as np

from ir_eval.bm25 import Ranking
from morphseg.errors import InputError
from morphseg.formats.files import FilePath, excerpt, line_error, read_rows, write_text
from morphseg.log import notice


@dataclass(frozen=True)
class Run:
    """Each query's ranking of the documents in `ids`."""

    ids: list[str]
    rankings: Mapping[str, Ranking]


def column(id: str) -> str:
    """An id as one column of a run file: white space in it is percent-encoded."""
    return re.sub(r"\s", lambda space: quote(space[0]), id)


def write(path: FilePath, run: Run, name: str) -> None:
    ids = list(map(column, run.ids))
    with write_text(path) as file:
        for query, (documents, scores) in run.rankings.items():
            start, rows = f"{column(query)} Q0", enumerate(zip(documents.tolist(), scores.tolist()), 1)
            # Nine digits keep any two single-precision scores apart.
            file.write("".join([f"{start} {ids[at]} {rank} {score:.9g} {name}\n" for rank, (at, score) in rows]))


def _scores(path: FilePath, encoding: str | None) -> dict[str, dict[str, float]]:
    scores: dict[str, dict[str, float]] = {}
    for number, row in read_rows(path, encoding):
        cells = row.split()
        try:  # classic Lemur can also write just `query document score`
            query, document, text = cells if len(cells) == 3 else (cells[0], cells[2], cells[4])
            score = float(text)
        except (IndexError, ValueError):
            score = math.nan
        if math.isnan(score):
            raise line_error(path, number, f"{excerpt(row)} is not `query Q0 document rank score name`. Mend it.")
        if document in scores.setdefault(query, {}):
            raise line_error(path, number, f"query {query} ranks {document} twice. Keep one line.")
        scores[query][document] = score
    return scores


def read(path: FilePath, queries: Container[str], documents: Container[str], depth: int, encoding: str | None) -> Run:
    """Order each query's documents as trec_eval does: by score, then by id, both falling."""
    numbers: dict[str, int] = {}
    rankings, strangers = {}, 0
    for query, scores in _scores(path, encoding).items():
        if (query := query if query in queries else unquote(query)) not in queries:
            strangers += 1
            continue
        best = sorted(scores, key=lambda id: (scores[id], id), reverse=True)[:depth]
        found = [numbers.setdefault(id if id in documents else unquote(id), len(numbers)) for id in best]
        rankings[query] = Ranking(np.array(found), np.array([scores[id] for id in best]))
    unknown = sum(id not in documents for id in numbers)
    if unknown == len(numbers):
        raise InputError(f"{path} ranks no document of this collection for any of its queries. Check the ids.")
    if strangers or unknown:
        notice.warning("%s: %d queries and %d documents are not in the collection", path, strangers, unknown)
    return Run(list(numbers), rankings)
