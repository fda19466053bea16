"""Streams lines or JSON records through a function, one line out for each line in."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from morphseg.cli import workers
from morphseg.errors import InputError, check_choice
from morphseg.files import jsonl
from morphseg.files.lines import Batch, RawBatch, line_error, name_of, read_numbered
from morphseg.files.writing import write_text
from morphseg.log import notice, progress

AsText = Callable[[list[str]], Iterable[str]]
AsJson = Callable[[list[str]], Sequence[object]]


@dataclass(frozen=True)
class Stream:
    source: str
    output: str
    encoding: str | None
    field: str | None
    format: str | None
    output_field: str
    language: str | None

    def run(self, as_text: AsText, as_json: AsJson, jobs: int = 1) -> None:
        """For more than one job, both functions must be picklable."""
        format = self.format or ("jsonl" if self.field else "text")
        check_choice("format", format, ["text", "jsonl"])
        convert = partial(self._as_text, as_text) if format == "text" else partial(self._as_json, as_json)
        if jobs > 1:
            self._run_on_workers(convert, jobs)
            return
        with write_text(self.output) as file:
            for batch in self._batches(raw=False):
                file.writelines(map(convert, batch.decoded()))
                file.flush()

    def _run_on_workers(self, convert: Callable[[Batch], str], jobs: int) -> None:
        """The workers decode and encode too, since all that this process does limits their speed."""
        file: Any
        with workers.started(partial(self._encoded, convert), jobs) as started, write_text(self.output) as file:
            binary = file.buffer if self.output == "-" else file.stream

            def write(data: bytes) -> None:
                binary.write(data)
                binary.flush()

            workers.run_in_order(started, self._batches(raw=True), write)

    def _encoded(self, convert: Callable[[Batch], str], batch: Batch | RawBatch) -> Iterator[bytes]:
        """The bytes that `write_text` makes of the batch's output."""
        for text in map(convert, batch.decoded()):
            if self.output == "-" and os.linesep != "\n":
                text = text.replace("\n", os.linesep)
            yield text.encode("utf-8", "backslashreplace")

    def _batches(self, *, raw: bool) -> Iterator[Batch | RawBatch]:
        for batch in read_numbered(self.source, self.encoding, self.language, raw=raw):
            if isinstance(batch, Batch) and batch.first == 1 and not self.field and jsonl.looks_like(batch.lines[0]):
                notice.warning("%s looks like JSON Lines. --field reads it so.", name_of(self.source))
            yield batch
            if self.output != "-":
                progress.info("%s lines", f"{batch.last:,}")

    def _records(self, batch: Batch, field: str) -> tuple[list[tuple[int, dict[str, Any]]], list[str]]:
        """The numbered records, and their texts."""
        records = list(jsonl.records(self.source, batch.lines, batch.first))
        return records, [jsonl.text_of(self.source, *record, field) for record in records]

    def _as_text(self, as_text: AsText, batch: Batch) -> str:
        texts = batch.lines
        if self.field:
            texts = [" ".join(text.splitlines()) for text in self._records(batch, self.field)[1]]
        return "\n".join([*as_text(texts), ""])

    def _as_json(self, as_json: AsJson, batch: Batch) -> str:
        if not self.field:
            return "".join(map(self._record, batch.lines, as_json(batch.lines)))
        records, texts = self._records(batch, self.field)
        return "".join(map(self._extended, records, as_json(texts)))

    def _record(self, text: str, result: object) -> str:
        if isinstance(result, dict) and not self.output_field:
            return jsonl.format_record(result)
        if self.output_field == "text":
            raise InputError("The field text holds the input line. Choose another --output-field.")
        return jsonl.format_record({"text": text, self.output_field: result})

    def _extended(self, numbered: tuple[int, dict[str, object]], result: object) -> str:
        number, record = numbered
        field = self.output_field or "analysis"
        if field in record and field != self.field:
            raise line_error(self.source, number, f"{field!r} would be overwritten. Choose an --output-field.")
        return jsonl.format_record({**record, field: result})
