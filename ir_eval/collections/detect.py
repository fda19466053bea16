"""Finds which files of a folder hold the documents, the topics and the judgments."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from ir_eval.collections import beir, indri, smart, squad, table, trec
from ir_eval.collections.file import Entries, File
from morphseg.errors import InputError
from morphseg.log import notice

_GENERAL: dict[str, Callable[[File], Entries]] = {"smart": smart.read, "table": table.read}
DOCUMENT_READERS = {**_GENERAL, "jsonl": beir.documents, "trec": trec.documents, "squad": squad.documents}
TOPIC_READERS = {
    **_GENERAL,
    "jsonl": beir.topics,
    "trec-topics": trec.topics,
    "indri": indri.topics,
    "squad": squad.topics,
}

_OTHER = re.compile(r"^\.|^(readme|licen[cs]e|results\.|scores\.csv|report\.html)|\.(readme|md|dtd|run|toml)$")
_QRELS = re.compile(r"qrel|judg|(^|[._-])rels?($|[._-])")
_CORPUS = re.compile(r"corpus|collection|doc")
_TOPICS = re.compile(r"quer|topic|qry|question")


@dataclass
class Files:
    source: Path
    documents: list[File] = field(default_factory=list)
    topics: list[File] = field(default_factory=list)
    qrels: list[File] = field(default_factory=list)

    def only(self, role: str) -> File:
        """The one file of topics or qrels. Of several splits it is the test split, as in BEIR."""
        found: list[File] = getattr(self, role) or [file for file in self.documents if file.kind == "squad"]
        chosen = [file for file in found if "test" in re.split(r"[\W_]", file.path.name.lower())] or found
        if len(chosen) != 1:
            cause = f"several files of {role}: {', '.join(file.path.name for file in found)}" if found else f"no {role}"
            raise InputError(f"{self.source} has {cause}. Name the file with --{role}.")
        if len(found) > 1:
            notice.info("Of %d files of %s, using %s (--%s overrides this)", len(found), role, chosen[0].path, role)
        return chosen[0]


def find_files(source: Path, encoding: str | None, language: str | None) -> Files:
    files, ignored = Files(source), list[Path]()
    if not source.is_dir():
        files.documents = [file for file in [File(source, encoding, language)] if file.kind in DOCUMENT_READERS]
    for path in sorted(source.rglob("*")):
        parts = [part.lower() for part in path.relative_to(source).parts]
        if not path.is_file() or any(_OTHER.search(part) for part in parts):
            continue
        file = File(path, encoding, language)
        if file.is_binary():
            ignored.append(path)
        elif any(_QRELS.search(part) for part in parts) and not file.holds_documents():
            files.qrels.append(file)
        elif (
            file.kind in TOPIC_READERS
            and file.kind != "squad"
            and (_TOPICS.search(parts[-1]) or file.kind not in DOCUMENT_READERS)
        ):
            files.topics.append(file)
        elif file.kind in DOCUMENT_READERS:
            files.documents.append(file)
        else:
            ignored.append(path)
    # Beside a corpus, other files of a general format are more likely results or metadata than documents.
    corpus = [file for file in files.documents if file.holds_documents() or _CORPUS.match(file.path.name.lower())]
    if corpus:
        ignored += [file.path for file in files.documents if file not in corpus]
        files.documents = corpus
    for path in ignored:
        notice.info("Ignoring %s: not taken for documents, topics or judgments", path)
    if not files.documents:
        raise InputError(f"{source} is not a collection: no documents found. docs/collections.md lists the formats.")
    return files
