"""Finds which files of a folder hold the documents, the topics and the judgments."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ir_eval.collections import beir, indri, numbered, qrels, smart, squad, table, trec
from ir_eval.collections.fields import Fields
from ir_eval.collections.file import Entries, File
from morphseg.errors import InputError
from morphseg.files import folders
from morphseg.files.paths import split_sheet
from morphseg.log import notice

_GENERAL: dict[str, Callable[[File, Fields], Entries]] = {"smart": smart.read, "table": table.read}
DOCUMENT_READERS = {**_GENERAL, "jsonl": beir.documents, "trec": trec.documents, "squad": squad.documents}
TOPIC_READERS = {
    **_GENERAL,
    "jsonl": beir.topics,
    "trec-topics": trec.topics,
    "ntcir": trec.queries,
    "indri": indri.topics,
    "squad": squad.topics,
}

_OTHER = re.compile(r"^(readme|licen[cs]e|results\.|scores\.csv|report\.html|dtds$)|\.(readme|dtd|run|toml)$")
_QRELS = re.compile(r"qrel|judg|(^|[._-])rels?($|[._-])")
_CORPUS = re.compile(r"corpus|collection|doc")
_TOPICS = re.compile(r"quer|topic|qry|question")
_SURELY_TOPICS = re.compile(r"(?<![a-z])(topics?|query|queries|qry)(?![a-z])")


def topic_reader(file: File) -> Callable[[File, Fields], Entries] | None:
    """Return the reader for a file that is known to hold topics, or None if none fits.

    CACM's topics look like documents, and lines of `id:text` look like prose.
    """
    if file.kind == "trec":
        return trec.documents
    if file.is_prose() and numbered.looks_like(file):
        return numbered.topics
    return TOPIC_READERS.get(file.kind)


@dataclass
class Files:
    source: Path
    documents: list[File] = field(default_factory=list)
    topics: list[File] = field(default_factory=list)
    qrels: list[File] = field(default_factory=list)
    texts: list[File] = field(default_factory=list)  # one document each, in place of `documents`
    ignored: list[Path] = field(default_factory=list)

    def is_surely_a_collection(self) -> bool:
        """Return whether there are topics, judgments or a corpus file, which a plain folder of texts lacks."""
        return bool(self.topics or self.qrels or any(map(_is_corpus, self.documents)))

    def check(self) -> None:
        folders.report_left_out(self.source, self.ignored, "not taken for documents, topics or judgments")
        if not (self.documents or self.texts):
            cause = "no documents found. docs/collections.md lists the formats"
            raise InputError(f"{self.source} is not a collection: {cause}.")

    def only(self, role: str) -> File:
        """Return the one file of topics or qrels. Of several splits it is the test split, as in BEIR."""
        found: list[File] = getattr(self, role) or [file for file in self.documents if file.kind == "squad"]
        chosen = [file for file in found if "test" in re.split(r"[\W_]", file.path.name.lower())] or found
        if len(chosen) != 1:
            cause = f"several files of {role}: {', '.join(file.path.name for file in found)}" if found else f"no {role}"
            raise InputError(f"{self.source} has {cause}. Name the file with --{role}.")
        if len(found) > 1:
            notice.info("Of %d files of %s, using %s (--%s overrides this)", len(found), role, chosen[0].path, role)
        return chosen[0]


def _is_corpus(file: File) -> bool:
    return file.holds_documents() or bool(_CORPUS.match(file.path.name.lower()))


def _size(files: list[File]) -> int:
    return sum(file.path.stat().st_size for file in files)


def _sort_in(file: File, files: Files) -> None:
    parts = [part.lower() for part in file.path.relative_to(files.source).parts]
    named_as_qrels = any(_QRELS.search(part) for part in parts) and not file.holds_documents()
    if file.path.suffix.lower() == ".md":
        files.texts.append(file)
    elif named_as_qrels and ("qrel" in parts[-1] or not file.is_prose() or qrels.looks_like(file)):
        files.qrels.append(file)  # a court's judgment is a text
    elif file.is_prose():
        files.texts.append(file)
    elif (
        file.kind in TOPIC_READERS
        and file.kind != "squad"
        and (_TOPICS.search(parts[-1]) or file.kind not in DOCUMENT_READERS)
    ):
        files.topics.append(file)
    else:
        files.documents.append(file)


def _find_disguised_topics(files: Files) -> None:
    """Move to `files.topics` the files that look like documents but are named like topics."""
    for group in (files.documents, files.texts):
        named = [file for file in group if _SURELY_TOPICS.search(file.path.name.lower())]
        found = [file for file in named if file.kind == "trec" or (file.is_prose() and numbered.looks_like(file))]
        if 0 < len(found) < len(files.documents) + len(files.texts):
            files.topics += found
            notice.info("%s: taken for topics by its name", ", ".join(str(file.path) for file in found))
            group[:] = [file for file in group if file not in found]


def find_files(source: Path, encoding: str | None, language: str | None, given: Sequence[Path] = ()) -> Files:
    """Return the files of a folder, sorted into documents, topics and judgments.

    `given` are the files of topics and judgments that the user named. They are left out.
    """
    files = Files(source)
    if not source.is_dir():
        files.documents = [file for file in [File(source, encoding, language)] if file.kind in DOCUMENT_READERS]
        return files
    taken = {Path(split_sheet(path)[0]).resolve() for path in given}
    for path in folders.text_files(source):
        if path.resolve() not in taken and not any(
            _OTHER.search(part.lower()) for part in path.relative_to(source).parts
        ):
            _sort_in(File(path, folders.encoding_for(path, encoding), language), files)
    if not files.topics and (files.qrels or given):
        _find_disguised_topics(files)
    # Beside a corpus, other files of a general format are more likely results or metadata than documents.
    corpus = list(filter(_is_corpus, files.documents))
    if corpus or (files.documents and (len(files.texts) < 2 or _size(files.documents) >= _size(files.texts))):
        others = [file for file in files.documents if corpus and not _is_corpus(file)]
        files.ignored = [file.path for file in others + files.texts]
        files.documents, files.texts = corpus or files.documents, []
    else:
        files.ignored, files.documents = [file.path for file in files.documents], []
    return files
