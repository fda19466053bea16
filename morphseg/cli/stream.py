"""Streams lines or JSON records through a function, one line out for each line in."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from morphseg.errors import InputError, check_choice
from morphseg.formats import jsonl
from morphseg.formats.files import line_error, name_of, read_batches, write_text
from morphseg.log import notice, progress


@dataclass(frozen=True)
class Stream:
    source: str
    output: str
    encoding: str | None
    field: str | None
    format: str | None
    output_field: str
    language: str | None

    def run(
        self, as_text: Callable[[list[str]], Iterable[str]], as_json: Callable[[list[str]], Sequence[object]]
    ) -> None:
        format = self.format or ("jsonl" if self.field else "text")
        check_choice("format", format, ["text", "jsonl"])
        done = 0
        with write_text(self.output) as file:
            for lines in read_batches(self.source, self.encoding, self.language):
                if self.field:
                    records = list(jsonl.records(self.source, lines, done + 1))
                    texts = [jsonl.text_of(self.source, *record, self.field) for record in records]
                else:
                    if not done and jsonl.looks_like(lines[0]):
                        notice.warning("%s looks like JSON Lines. --field reads it so.", name_of(self.source))
                    records, texts = [], lines
                if format == "text":
                    if self.field:
                        texts = [" ".join(text.splitlines()) for text in texts]
                    file.write("".join([line + "\n" for line in as_text(texts)]))
                elif self.field:
                    file.write("".join(map(self._extended, records, as_json(texts))))
                else:
                    file.write("".join(map(self._record, texts, as_json(texts))))
                file.flush()
                done += len(lines)
                if self.output != "-":
                    progress.info("%s lines", f"{done:,}")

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
