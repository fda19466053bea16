"""Test collections: documents, queries and relevance judgments, from whichever files hold them."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any

from ir_eval.collections import ids, irds, plain
from ir_eval.collections import qrels as qrels_files
from ir_eval.collections.detect import DOCUMENT_READERS, Files, find_files, topic_reader
from ir_eval.collections.fields import Fields, Names
from ir_eval.collections.file import File
from ir_eval.collections.stored import StoredTexts
from morphseg.errors import InputError
from morphseg.files.paths import FilePath
from morphseg.text.words import language_code

Qrels = dict[str, dict[str, int]]


@dataclass(frozen=True)
class Collection:
    """Texts by id, and for each query id the grade of each judged document. Relevant means 1 or more."""

    name: str
    documents: Mapping[str, str]
    queries: dict[str, str]
    qrels: Qrels
    _files: list[Path] = field(default_factory=list, init=False, repr=False, compare=False)
    _options: dict[str, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        """Make ids strings and grades ints, since a data frame gives numbers of all sorts."""
        for name in ("documents", "queries"):
            if not isinstance(getattr(self, name), StoredTexts):
                object.__setattr__(self, name, {str(id): text for id, text in getattr(self, name).items()})
        qrels = {str(query): {str(id): int(grade) for id, grade in each.items()} for query, each in self.qrels.items()}
        object.__setattr__(self, "qrels", qrels)


def source_files(collection: Collection) -> list[Path]:
    """Return the files that the collection was read from. No output may replace them."""
    return collection._files  # noqa: SLF001


def loading_options(collection: Collection) -> dict[str, Any]:
    """Return the arguments that `load_collection` was given, or nothing for a collection made in Python."""
    return collection._options  # noqa: SLF001


def _unique(entries: Iterable[tuple[str, str]], kind: str, name: str) -> dict[str, str]:
    texts: dict[str, str] = {}
    _fill(texts, entries, kind, name)
    return texts


def _kept(entries: Iterable[tuple[str, str]], name: str, on_disk: bool) -> Mapping[str, str]:
    texts: dict[str, str] | StoredTexts = StoredTexts() if on_disk else {}
    _fill(texts, entries, "documents", name)
    return texts


def _fill(texts: dict[str, str] | StoredTexts, entries: Iterable[tuple[str, str]], kind: str, name: str) -> None:
    for id, text in entries:
        if texts.setdefault(id, text) != text:
            raise InputError(f"{name}: two different {kind} have the id {id!r}. Give each its own id.")
    if not texts:
        raise InputError(f"{name} holds no {kind}. docs/collections.md lists the formats.")


def _documents(files: Files, fields: Fields, judged: Iterable[str] = ()) -> Iterator[tuple[str, str]]:
    texts = plain.documents(files.texts, files.source, judged, fields)
    others = (entry for file in files.documents for entry in DOCUMENT_READERS[file.kind](file, fields))
    return fields.checked(chain(texts, others), str(files.source))


def _reconciled(name: str, documents: Mapping[str, str], queries: dict[str, str], qrels: Qrels) -> Collection:
    """Return a collection whose ids agree: query `51` becomes `051` if the judgments call it so.

    The judgments' spelling wins for queries, so that other tools can score our runs with that file.
    """
    query_ids = ids.query_matches(queries, qrels, "query")
    document_ids = ids.matches((id for judged in qrels.values() for id in judged), documents, "judged document")
    queries = {id if query_ids.get(id) in queries else query_ids.get(id, id): text for id, text in queries.items()}
    qrels = {query: {document_ids.get(id, id): grade for id, grade in each.items()} for query, each in qrels.items()}
    return Collection(name, documents, queries, qrels)


def _named(paths: FilePath | Sequence[FilePath] | None, encoding: str | None, language: str | None) -> list[File]:
    listed = [paths] if isinstance(paths, str | os.PathLike) else paths or []
    return [File(Path(path), encoding, language) for path in listed if path]


def _topics(files: list[File], names: Names) -> Iterator[tuple[str, str]]:
    for file in files:
        if not (read := topic_reader(file)):
            raise InputError(f"{file.path} is not a file of topics. docs/collections.md lists the formats.")
        fields = Fields.of("topic", names)
        entries = fields.checked(read(file, fields), str(file.path))
        yield from _unique(entries, "queries", str(file.path)).items()


def load_collection(
    source: FilePath,
    *,
    topics: FilePath | Sequence[FilePath] | None = None,
    qrels: FilePath | Sequence[FilePath] | None = None,
    language: str | None = None,
    encoding: str | None = None,
    topic_fields: str | Sequence[str] | None = None,
    document_fields: str | Sequence[str] | None = None,
    on_disk: bool = False,
) -> Collection:
    """Read a collection from a folder, or from a file of documents.

    Args:
        source: A folder, a file or `irds:NAME`; docs/collections.md lists the formats.
        topics: The file of queries, or several to merge, if they are not in the folder.
        qrels: The file of judgments, or several to merge, if they are not in the folder.
        language: Helps to tell code pages apart.
        encoding: The files' encoding, where detection is in doubt.
        topic_fields: What makes a query, such as `["title", "description"]` or `"title,description"`.
        document_fields: What is indexed of a document, named in the same way.
        on_disk: Keep the documents' texts in a temporary file. `documents` is then a read-only mapping, not a dict.
    """
    fields = Fields.of("document", document_fields)
    name, language = os.fspath(source), language_code(language)
    options: dict[str, Any] = {"source": name, "encoding": encoding, "document_fields": list(fields.chosen) or None}
    options["topic_fields"] = list(Fields.of("topic", topic_fields).chosen) or None
    if name.startswith(irds.PREFIX):
        if topics or qrels:
            raise InputError(f"{name} brings its own topics and qrels. Leave those out, or choose another subset.")
        asked = _unique(irds.topics(name, Fields.of("topic", topic_fields)), "queries", name)
        asked, judged = irds.mended(name, asked, irds.qrels(name))
        collection = Collection(name, _kept(irds.documents(name, fields), name, on_disk), asked, judged)
        loading_options(collection).update(options)
        return collection
    topic_files, judgment_files = _named(topics, encoding, language), _named(qrels, encoding, language)
    options |= {"topics": [file.path for file in topic_files], "qrels": [file.path for file in judgment_files]}
    files = find_files(Path(source), encoding, language, [file.path for file in topic_files + judgment_files])
    files.check()
    topic_files = topic_files or [files.only("topics")]
    topic_names = " and ".join(str(file.path) for file in topic_files)
    queries = _unique(_topics(topic_files, topic_fields), "queries", topic_names)
    judgment_files = judgment_files or [files.only("qrels")]
    judgments = qrels_files.read(*judgment_files)
    judged_ids = {id for each in judgments.values() for id in each}
    documents = _kept(_documents(files, fields, judged_ids), name, on_disk)
    if all(file.kind == "smart" for file in topic_files):
        queries, judgments = qrels_files.as_in_cranfield(queries, judgments)
    collection = _reconciled(Path(source).resolve().name, documents, queries, judgments)
    source_files(collection).extend(file.path for file in files.documents + files.texts + topic_files + judgment_files)
    loading_options(collection).update(options)
    return collection


def document_texts(name: str, encoding: str | None, language: str | None) -> Iterator[str] | None:
    """Yield the documents' texts, for `morphseg train`. None if `name` is a plain file, a plain folder or a stream."""
    if name.startswith(irds.PREFIX):
        return (text for _, text in irds.documents(name, Fields()))
    path = Path(name)
    if not (path.is_dir() or (path.is_file() and File(path, encoding, language).holds_documents())):
        return None
    files = find_files(path, encoding, language)
    if not files.is_surely_a_collection():
        return None
    files.check()
    return (text for _, text in _documents(files, Fields()))
