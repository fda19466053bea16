"""A collection, re-tokenized for Lemur and Indri."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from urllib.parse import quote
from xml.sax.saxutils import escape

from ir_eval.collections import Collection, source_files
from ir_eval.index.bm25 import K1, B
from morphseg.files.paths import FilePath
from morphseg.files.writing import check_not_inputs, write_text
from morphseg.log import notice
from morphseg.terms.maker import TermMaker
from morphseg.wording import counted

_LONGEST = 40


def plain(term: str) -> str:
    """Return the term in ASCII letters and digits, which Lemur leaves whole: `tze4zr` for `tär`."""
    spelled = re.sub("[^a-y0-9]", lambda match: f"z{ord(match[0]):x}z", term)
    return spelled if len(spelled) <= _LONGEST else "zz" + hashlib.sha256(spelled.encode()).hexdigest()[:30]


def _id(id: str) -> str:
    """Return the id percent-encoded, since trectext has no escapes. Scoring a run decodes it again."""
    return quote(id, safe=":/@+=,", errors="replace")


def _query(weights: Mapping[str, float], weighted: bool) -> str:
    if weighted:
        return f"#weight( {' '.join(f'{weight:.4f} {plain(term)}' for term, weight in weights.items())} )"
    return " ".join(plain(term) for term, weight in weights.items() for _ in range(int(weight)))


def _write_parameters(path: Path, *lines: str) -> None:
    with write_text(path) as file:
        file.writelines(f"{line}\n" for line in ["<parameters>", *lines, "</parameters>"])


def export(
    collection: Collection,
    analyzer: TermMaker,
    folder: Path,
    inputs: Iterable[FilePath] = (),
    *,
    k1: float = K1,
    b: float = B,
) -> None:
    """Write the documents, the qrels, and parameter files for indexing, stopping and querying."""
    names = ["documents.trectext", "qrels.txt", "index.xml", "stopper.xml", "queries.xml"]
    check_not_inputs([folder / name for name in names], [*source_files(collection), *inputs])
    folder.mkdir(parents=True, exist_ok=True)
    with write_text(folder / "documents.trectext") as file:
        for id, text in collection.documents.items():
            terms = " ".join(map(plain, analyzer.terms(text)))
            file.write(f"<DOC>\n<DOCNO>{_id(id)}</DOCNO>\n<TEXT>\n{terms}\n</TEXT>\n</DOC>\n")
    with write_text(folder / "qrels.txt") as file:
        for query, judged in collection.qrels.items():
            file.writelines(f"{_id(query)} 0 {_id(id)} {grade}\n" for id, grade in judged.items())
    corpus = "<corpus><path>documents.trectext</path><class>trectext</class></corpus>"
    _write_parameters(folder / "index.xml", "<index>index</index>", corpus)
    stopped = [f"<word>{plain(word)}</word>" for word in sorted(analyzer.recipe.stops.terms) if word]
    _write_parameters(folder / "stopper.xml", "<stopper>", *stopped, "</stopper>")

    queries = {id: weights for id, text in collection.queries.items() if (weights := analyzer.query(text))}
    if len(queries) < len(collection.queries):
        notice.warning("Left out %s with no terms", counted(len(collection.queries) - len(queries), "query"))
    weighted = any(weight % 1 for weights in queries.values() for weight in weights.values())
    if weighted:
        notice.warning(
            "Indri's Okapi takes no term weights, so these queries use #weight and its language model, without k1 or b"
        )
    _write_parameters(
        folder / "queries.xml",
        "<index>index</index>",
        "<count>1000</count>",
        "<trecFormat>true</trecFormat>",
        *([] if weighted else [f"<baseline>okapi,k1:{k1:g},b:{b:g},k3:7</baseline>"]),
        *(
            f"<query><number>{escape(_id(id))}</number><text>{_query(weights, weighted)}</text></query>"
            for id, weights in queries.items()
        ),
    )
