"""TREC run files: `query Q0 document rank score name`."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from urllib.parse import quote, unquote

import numpy as np

from ir_eval.collections.ids import matches, query_matches
from ir_eval.index.bm25 import Ranking
from morphseg.errors import InputError
from morphseg.files.lines import excerpt, line_error, read_rows
from morphseg.files.paths import FilePath
from morphseg.files.writing import write_text
from morphseg.log import notice
from morphseg.wording import counted


@dataclass(frozen=True)
class Run:
    """Each query's ranking of the documents in `ids`."""

    ids: list[str]
    rankings: Mapping[str, Ranking]


def column(id: str) -> str:
    """Return an id as one column of a run file: `my%20doc` for `my doc`."""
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
    counting = all(list(found.values()) == list(range(1, len(found) + 1)) for found in scores.values())
    if counting and any(len(found) > 1 for found in scores.values()) and len(cells) == 3:
        notice.info("%s: read as `query document rank`, as MS MARCO's runs are", path)
        return {query: {id: -rank for id, rank in found.items()} for query, found in scores.items()}
    return scores


def _spellings(ids: Collection[str], known: Collection[str], kind: str) -> dict[str, str]:
    """Return the collection's spelling of each id, which a run may have percent-encoded or stripped of zeros."""
    decoded = {id: id if id in known else unquote(id) for id in ids}
    matched = (query_matches if kind == "run query" else matches)(decoded.values(), known, kind)
    return {id: matched.get(plain, plain) for id, plain in decoded.items()}


def read(path: FilePath, queries: Collection[str], documents: Collection[str], depth: int, encoding: str | None) -> Run:
    """Order each query's documents as trec_eval does: by score, then by id, both falling."""
    found = _scores(path, encoding)
    query_ids = _spellings(found, queries, "run query")
    document_ids = _spellings({id for scores in found.values() for id in scores}, documents, "run document")
    numbers: dict[str, int] = {}
    rankings = {}
    for query, scores in found.items():
        if query_ids[query] in queries:
            best = sorted(scores, key=lambda id: (scores[id], id), reverse=True)[:depth]
            ranked = [numbers.setdefault(document_ids[id], len(numbers)) for id in best]
            rankings[query_ids[query]] = Ranking(np.array(ranked), np.array([scores[id] for id in best]))
    strangers = len(found) - len(rankings)
    unknown = sum(id not in documents for id in numbers)
    if unknown == len(numbers):
        raise InputError(f"{path} ranks no document of this collection for any of its queries. Check the ids.")
    if strangers or unknown:
        lacking = counted(strangers, "query"), counted(unknown, "document")
        notice.warning("%s: %s and %s are not in the collection", path, *lacking)
    return Run(list(numbers), rankings)
