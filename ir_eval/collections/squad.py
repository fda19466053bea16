"""SQuAD JSON. A paragraph is a document, and the one relevant to the questions that it answers."""

import hashlib
from collections.abc import Iterator

from ir_eval.collections.fields import Fields
from ir_eval.collections.file import Entries, File
from ir_eval.collections.json_stream import JsonStream
from morphseg.errors import InputError


def _paragraphs(file: File) -> Iterator[tuple[str, str, dict[str, str]]]:
    """Yield each paragraph's id, text and questions. The format has no ids for them, so a digest serves."""
    stream = JsonStream(file)
    try:
        for _article in stream.items_under("data"):
            for _paragraph in stream.items_under("paragraphs"):
                paragraph = stream.value()
                text, asked = paragraph["context"].strip(), paragraph.get("qas", [])
                id = hashlib.sha256(text.encode("utf-8", "replace")).hexdigest()[:16]
                yield (id, text, {str(qa["id"]): qa["question"].strip() for qa in asked if not qa.get("is_impossible")})
        stream.check_end()
    except (KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(
            f"{file.path} is not SQuAD JSON ({error!r}). It needs data, paragraphs, context and qas."
        ) from None


def documents(file: File, fields: Fields) -> Entries:
    for id, text, _ in _paragraphs(file):
        yield id, fields.text([(["context"], text)]) if fields else text


def topics(file: File, fields: Fields) -> Entries:
    for _, _, questions in _paragraphs(file):
        for id, text in questions.items():
            yield id, fields.text([(["question"], text)]) if fields else text


def qrels(file: File) -> dict[str, dict[str, int]]:
    return {query: {id: 1} for id, _, questions in _paragraphs(file) for query in questions}
