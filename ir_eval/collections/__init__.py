"""Test collections: documents, queries and relevance judgments, from whichever files hold them."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ir_eval.collections import ids, irds
from ir_eval.collections import qrels as qrels_files
from ir_eval.collections.detect import DOCUMENT_READERS, TOPIC_READERS, Files, find_files
from ir_eval.collections.file import File
from morphseg.errors import InputError
from morphseg.formats.files import FilePath
from morphseg.text.words import language_code

Qrels = dict[str, dict[str, int]]


@dataclass(frozen=True)
class Collection:
    """Texts by id, and for each query id the grade of each judged document. Relevant means 1 or more."""

    name: str
    documents: dict[str, str]
    queries: dict[str, str]
    qrels: Qrels
    _files: list[Path] = field(default_factory=list, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        """Ids and grades from a data frame are numbers of all sorts."""
        for name in ("documents", "queries"):
            object.__setattr__(self, name, {str(id): text for id, text in getattr(self, name).items()})
        qrels = {str(query): {str(id): int(grade) for id, grade in each.items()} for query, each in self.qrels.items()}
        object.__setattr__(self, "qrels", qrels)


def source_files(collection: Collection) -> list[Path]:
    """The files that it was read from, which no output may replace."""
    return collection._files  # noqa: SLF001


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


def _reconciled(name: str, documents: dict[str, str], queries: dict[str, str], qrels: Qrels) -> Collection:
    """Queries take the judgments' spelling of their ids, so that other tools can score our runs with that file."""
    query_ids = ids.matches(queries, qrels, "query")
    document_ids = ids.matches((id for judged in qrels.values() for id in judged), documents, "judged document")
    queries = {id if query_ids.get(id) in queries else query_ids.get(id, id): text for id, text in queries.items()}
    qrels = {query: {document_ids.get(id, id): grade for id, grade in each.items()} for query, each in qrels.items()}
    return Collection(name, documents, queries, qrels)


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
    documents = _unique(_documents(files), "documents", name)
    topic_file = File(Path(topics), encoding, language) if topics else files.only("topics")
    if topic_file.kind not in TOPIC_READERS:
        raise InputError(f"{topic_file.path} is not a file of topics. docs/collections.md lists the formats.")
    queries = _unique(TOPIC_READERS[topic_file.kind](topic_file), "queries", str(topic_file.path))
    qrels_file = File(Path(qrels), encoding, language) if qrels else files.only("qrels")
    judgments = qrels_files.read(qrels_file)
    if topic_file.kind == "smart":
        queries, judgments = qrels_files.as_in_cranfield(queries, judgments)
    collection = _reconciled(Path(source).resolve().name, documents, queries, judgments)
    source_files(collection).extend(file.path for file in [*files.documents, topic_file, qrels_file])
    return collection


def document_texts(name: str, encoding: str | None, language: str | None) -> Iterator[str] | None:
    """The documents' texts, for `morphseg train`. None if `name` is a plain file or a stream."""
    if name.startswith(irds.PREFIX):
        return (text for _, text in irds.documents(name))
    path = Path(name)
    if not (path.is_dir() or (path.is_file() and File(path, encoding, language).holds_documents())):
        return None
    return (text for _, text in _documents(find_files(path, encoding, language)))
