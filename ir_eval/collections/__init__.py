"""Test collections: documents, queries and relevance judgments, from whichever files hold them."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ir_eval.collections import irds
from ir_eval.collections import qrels as qrels_files
from ir_eval.collections.detect import DOCUMENT_READERS, TOPIC_READERS, Files, find_files
from ir_eval.collections.file import File
from morphseg.errors import InputError
from morphseg.formats.files import FilePath
from morphseg.log import notice
from morphseg.words import language_code

Qrels = dict[str, dict[str, int]]


@dataclass(frozen=True)
class Collection:
    """Texts by id, and for each query id the grade of each judged document. Relevant means 1 or more."""

    name: str
    documents: dict[str, str]
    queries: dict[str, str]
    qrels: Qrels


def _unique(entries: Iterable[tuple[str, str]], kind: str, name: str) -> dict[str, str]:
    texts: dict[str, str] = {}
    for id, text in entries:
        if texts.setdefault(id, text) != text:
            raise InputError(f"{name}: two different {kind} have the id {id!r}. Give each its own id.")
    if not texts:
        raise InputError(f"{name} holds no {kind}. docs/collections.md lists the formats.")
    return texts


def _documents(files: Files) -> Iterator[tuple[str, str]]:
    for file in files.documents:
        yield from DOCUMENT_READERS[file.kind](file)


def _without_zeros(id: str) -> str:
    return re.sub(r"^0+(?=\d)", "", id)


def _matching(judged: set[str], known: Iterable[str], kind: str) -> dict[str, str]:
    """Judged ids that differ from exactly one known id only in leading zeros, which spreadsheets drop."""
    missing = judged.difference(known)
    if not missing:
        return {}
    by_number: dict[str, list[str]] = {}
    for id in known:
        by_number.setdefault(_without_zeros(id), []).append(id)
    matches = {id: found[0] for id in missing if len(found := by_number.get(_without_zeros(id), [])) == 1}
    if matches:
        notice.info("Matched %d judged %s ids by ignoring leading zeros", len(matches), kind)
    return matches


def _reconciled(qrels: Qrels, documents: dict[str, str], queries: dict[str, str]) -> Qrels:
    query_ids = _matching(set(qrels), queries, "query")
    document_ids = _matching({id for judged in qrels.values() for id in judged}, documents, "document")
    matched: Qrels = {}
    for query, judged in qrels.items():
        grades = {document_ids.get(id, id): grade for id, grade in judged.items()}
        matched.setdefault(query_ids.get(query, query), {}).update(grades)
    return matched


def load_collection(
    source: FilePath,
    *,
    topics: FilePath | None = None,
    qrels: FilePath | None = None,
    language: str | None = None,
    encoding: str | None = None,
) -> Collection:
    """Read a collection from a folder, or from a file of documents.

    Args:
        source: A folder, a file or `irds:NAME`; docs/collections.md lists the formats.
        topics: The file of queries, if it is not in the folder.
        qrels: The file of judgments, if it is not in the folder.
        language: Helps to tell code pages apart.
        encoding: The files' encoding, where detection is in doubt.
    """
    name, language = os.fspath(source), language_code(language)
    if name.startswith(irds.PREFIX):
        if topics or qrels:
            raise InputError(f"{name} brings its own topics and qrels. Leave those out, or choose another subset.")
        judged, asked = irds.qrels(name), _unique(irds.topics(name), "queries", name)
        return Collection(name, _unique(irds.documents(name), "documents", name), asked, judged)
    files = find_files(Path(source), encoding, language)
    for path in files.ignored:
        notice.info("Ignoring %s: not a file of documents, topics or judgments", path)
    documents = _unique(_documents(files), "documents", name)
    topic_file = File(Path(topics), encoding, language) if topics else files.only("topics")
    if topic_file.kind not in TOPIC_READERS:
        raise InputError(f"{topic_file.path} is not a file of topics. docs/collections.md lists the formats.")
    queries = _unique(TOPIC_READERS[topic_file.kind](topic_file), "queries", str(topic_file.path))
    judgments = qrels_files.read(File(Path(qrels), encoding, language) if qrels else files.only("qrels"))
    if topic_file.kind == "smart":
        judgments = qrels_files.as_in_cranfield(judgments, list(queries))
    return Collection(Path(source).resolve().name, documents, queries, _reconciled(judgments, documents, queries))


def document_texts(name: str, encoding: str | None, language: str | None) -> Iterator[str] | None:
    """The documents' texts, for `morphseg train`. None if `name` is a plain file or a stream."""
    if name.startswith(irds.PREFIX):
        return (text for _, text in irds.documents(name))
    path = Path(name)
    if not (path.is_dir() or (path.is_file() and File(path, encoding, language).holds_documents())):
        return None
    return (text for _, text in _documents(find_files(path, encoding, language)))
