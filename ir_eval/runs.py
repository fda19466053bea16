"""TREC run files: `query Q0 document rank score name`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import quote

from ir_eval.bm25 import Ranking
from morphseg.formats.files import FilePath, write_text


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
            file.write(
                "".join([f"{start} {ids[at]} {rank} {score:.9g} {name}\n" for rank, (at, score) in rows])
            )
