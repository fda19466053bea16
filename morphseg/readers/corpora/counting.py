"""Anything that a model can learn from becomes `WordCounts`."""

import dataclasses
import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from importlib.metadata import entry_points
from itertools import chain, islice
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from morphseg.counts import WordCounts
from morphseg.errors import InputError, check_choice
from morphseg.files import folders, jsonl, markup
from morphseg.files.lines import excerpt, is_row, name_of, read_lines
from morphseg.files.paths import FilePath
from morphseg.log import notice, progress
from morphseg.model import core_of, is_model_file, read_model
from morphseg.readers.annotations import labels
from morphseg.readers.annotations import reading as annotations
from morphseg.readers.corpora import tables as corpus_tables
from morphseg.readers.corpora import wordlist
from morphseg.readers.glossed import interlinear
from morphseg.text.aliases import codes_of, usual_code
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Strings
from morphseg.text.words import MAX_WORD_LENGTH
from morphseg.wording import counted

Source = FilePath | Mapping[str, int] | Iterable[str | os.PathLike[str]]

INPUT_FORMATS = {
    "text": "running text",
    "jsonl": "JSON Lines",
    "html": "text between tags",
    **wordlist.LAYOUTS,
    **interlinear.FORMATS,
}
_SAMPLE_ROWS = 200
_FOLDED_AT_ONCE = 100_000  # words
_TINY_FILE = 40  # bytes: too few to show a format


@dataclasses.dataclass(frozen=True)
class Reader:
    """Counts words in files, texts and mappings, as one spelling splits and folds them."""

    spelling: Spelling = dataclasses.field(default_factory=Spelling.of)
    encoding: str | None = None
    input_format: str | None = None
    field: str | None = None  # of JSON Lines, or a table's column
    on_text: Callable[[str, list[str]], None] | None = None  # is shown each running text, with its words

    def read(self, source: Source) -> WordCounts:
        surface: Counter[str] = Counter()
        if isinstance(source, Mapping):
            _check_counts(source)
            rarest = min(1, min(filter(None, source.values()), default=1))  # shares become counts
            surface.update({word: round(count / rarest) for word, count in source.items()})
        elif isinstance(source, str | os.PathLike):
            self._count_file(source, surface)
        elif isinstance(source, list | tuple) and source and all(map(_names_a_file, source)):
            raise InputError("The strings of a list are texts, but these name files. Pass pathlib.Path objects.")
        elif isinstance(source, Iterable) and not isinstance(source, bytes):
            self._count_texts(self._texts_among(source, surface), surface)
        else:
            raise TypeError(f"Expected a path, texts or {{word: count}}, not {type(source).__name__}.")
        counts = _folded(surface, self.spelling)
        del surface  # ordering needs as much memory again
        if not counts:
            name = name_of(source) if isinstance(source, str | os.PathLike) else "The input"
            raise InputError(f"{name} holds no words to learn from. Give text or a word list.")
        return counts.ordered()

    def _texts_among(self, items: Iterable[object], surface: Counter[str]) -> Iterator[str]:
        for item in items:
            if isinstance(item, str):
                yield item
            elif isinstance(item, os.PathLike):
                before = surface.total()
                self._count_file(item, surface)
                if surface.total() == before:
                    raise InputError(f"{name_of(item)} holds no words to learn from. Give text or a word list.")
            else:
                raise TypeError(f"Expected each text to be a str, not {type(item).__name__}.")

    def _count_file(self, path: FilePath, surface: Counter[str]) -> None:
        name = os.fspath(path)
        if isinstance(path, str) and len(name.split()) > 3 and not os.path.exists(name):  # noqa: PTH110 (Path raises)
            raise InputError(f"There is no file {excerpt(name)}. A string is a path; put texts in a list.")
        if name.startswith("wordfreq:"):
            surface.update(_wordfreq(name))
            return
        if is_model_file(name):
            notice.info("%s: read the words of a model", name)
            surface.update(core_of(read_model(name)).vocabulary.to_dict())
            return
        if self.input_format:
            check_choice("input format", self.input_format, INPUT_FORMATS)
        elif not self.field and (documents := self._collection(name)) is not None:
            notice.info("%s: read the documents of a collection (--input-format overrides this)", name)
            self._count_texts(documents, surface)
            return
        if os.path.isdir(name):  # noqa: PTH112 (Path raises on long text)
            self._count_folder(Path(name), surface)
        elif (how := self._count_lines(path, self.encoding, surface)) and not self.input_format:
            notice.info("%s: read as %s (--input-format overrides this)", name_of(path), how)

    def _count_folder(self, folder: Path, surface: Counter[str]) -> None:
        paths = folders.text_files(folder)
        ways: Counter[str | None] = Counter()
        for path in sorted(paths, key=_is_tiny):
            # `May 1990` alone looks like a word with its count, but among texts it is one more.
            follows_texts = _is_tiny(path) and 2 * ways[INPUT_FORMATS["text"]] > ways.total()
            ways[self._count_lines(path, folders.encoding_for(path, self.encoding), surface, follows_texts)] += 1
        for how, number in ways.items():
            notice.info("%s: read %d of its files as %s", folder, number, how or "empty")

    def _count_lines(
        self, path: FilePath, encoding: str | None, surface: Counter[str], is_text: bool = False
    ) -> str | None:
        """Add the file's words to `surface`. Return how it was read, or None if it is empty."""
        lines = read_lines(path, encoding, self.spelling.language)
        head, rows = _peek(lines)
        kind = "text" if is_text else self._kind(path, head, rows)
        lines = chain(head, lines)
        if isinstance(kind, corpus_tables.Columns):
            if kind.holds_words:
                _add_up(corpus_tables.words(path, lines, kind), surface)
            else:
                self._count_texts(corpus_tables.texts(path, lines, kind), surface)
            return kind.describe()
        if kind == "text":
            self._count_texts(lines, surface)
        elif kind in interlinear.FORMATS:
            self._count_texts(interlinear.texts(kind, path, lines), surface)
        elif kind == "html":
            self._count_texts(markup.texts(lines), surface)
        elif kind == "jsonl":
            records = jsonl.records(path, lines)
            self._count_texts((jsonl.text_of(path, *record, self.field or "text") for record in records), surface)
        else:
            _add_up(wordlist.read(path, lines, kind), surface)
        return INPUT_FORMATS[kind] if rows else None

    def _kind(self, path: FilePath, head: list[str], rows: list[wordlist.Row]) -> str | corpus_tables.Columns:
        if not (self.field and rows) or self.input_format not in (None, "text", "words"):
            return self.input_format or _detect(path, head, rows)
        if jsonl.looks_like(rows[0][1]):
            return self.input_format or "jsonl"
        columns = corpus_tables.chosen(path, head, self.field)
        return columns._replace(holds_words=self.input_format == "words") if self.input_format else columns

    def _count_texts(self, texts: Iterable[str], surface: Counter[str]) -> None:
        for number, text in enumerate(texts, 1):
            words = self.spelling.split(text)
            surface.update(words)
            if self.on_text:
                self.on_text(text, words)
            if number % 20_000 == 0:
                progress.info("Counting words: %s texts, %s distinct", f"{number:,}", f"{len(surface):,}")

    def _collection(self, name: str) -> Iterable[str] | None:
        """Return the documents, if an installed plug-in knows `name` as a retrieval collection."""
        for plugin in entry_points(group="morphseg.collections"):
            documents: Iterable[str] | None = plugin.load()(name, self.encoding, self.spelling.language)
            if documents is not None:
                return documents
        return None


def _is_tiny(path: Path) -> bool:
    return path.stat().st_size < _TINY_FILE


def _add_up(entries: Iterable[tuple[str, int]], surface: Counter[str]) -> None:
    listed: dict[str, int] = {}  # faster to fill than a Counter
    for word, count in entries:
        listed[word] = listed.get(word, 0) + count
    surface.update(listed)


def _names_a_file(text: object) -> bool:
    return isinstance(text, str) and "." in text and os.path.isfile(text)  # noqa: PTH113 (Path raises on long text)


def _peek(lines: Iterator[str]) -> tuple[list[str], list[wordlist.Row]]:
    """Read enough lines to tell a file's kind. Returns them, and the rows of data among them."""
    head: list[str] = []
    rows: list[wordlist.Row] = []
    size = 0
    for line in islice(lines, 100_000):
        head.append(line)
        size += len(line)
        if is_row(line.strip()):
            rows.append((len(head), line.strip()))
        if len(rows) == _SAMPLE_ROWS or size > 1 << 20:
            break
    return head, rows


def _detect(path: FilePath, head: list[str], rows: list[wordlist.Row]) -> str | corpus_tables.Columns:
    texts = [row for _, row in rows]
    if not texts:
        return "words"
    if jsonl.looks_like(texts[0]):
        return "jsonl"
    if kind := interlinear.kind_of(texts):
        return kind
    if re.match(r'[\[{]$|\[\s*["{]', texts[0]):
        raise InputError(f"{name_of(path)} is JSON, but not JSON Lines. Write one object a line, or plain text.")
    markup.check_is_text(path, "\n".join(texts))
    if columns := corpus_tables.by_header(path, head):
        spans_lines = any(text.count('"') % 2 and text[0] == '"' and text[1:2].isalpha() for text in texts)
        return columns if spans_lines else columns.layout or columns
    if markup.is_page("\n".join(texts)) and not corpus_tables.has_ids(path, head):
        return "html"
    if annotations.looks_annotated(texts) or labels.kind_of_rows(texts) != "morphs":
        raise InputError(
            f"{name_of(path)} holds annotations, not a corpus. Pass it with --annotations, beside text or a"
            " word list. (--input-format text reads it anyway.)"
        )
    segmented = sum(bool(re.match(r"\d+ \S+( \+ \S+)+$", row[:1000])) for row in texts)
    if segmented and all(re.match(r"\d+ \S+( \+ \S+)*$", row[:1000]) for row in texts):
        raise InputError(f"{name_of(path)} is a Morfessor model, not a corpus. Import it with --from.")
    return wordlist.detect(path, rows) or corpus_tables.by_shape(path, head) or "text"


def _check_counts(counts: Mapping[Any, Any]) -> None:
    for word, count in counts.items():
        if not (isinstance(word, str) and isinstance(count, int | Real) and 0 <= float(count) <= wordlist.MAX_COUNT):
            raise InputError(f"{word!r}: {count!r} is not a word with a count. A count is 0 or more.")


def fold_counts(surface: Mapping[str, int], spelling: Spelling) -> WordCounts:
    """Merge the words that fold alike. Overlong words are left out."""
    return _folded(surface, spelling).ordered()


def _folded(surface: Mapping[str, int], spelling: Spelling) -> WordCounts:
    if sum(surface.values()) > wordlist.MAX_COUNT:
        raise InputError(f"The counts add up to over {wordlist.MAX_COUNT:,}. Scale them down.")
    unfolded = iter(surface)
    batches = iter(lambda: list(islice(unfolded, _FOLDED_AT_ONCE)), [])
    words, counts = Strings.of_batches(map(spelling.fold_many, batches)).total(np.fromiter(surface.values(), np.int64))
    overlong = words.lengths > MAX_WORD_LENGTH
    if overlong.any():
        notice.info("Not learning from %s of over %d letters", counted(int(overlong.sum()), "word"), MAX_WORD_LENGTH)
    usable = ~overlong & (words.lengths > 0) & (counts > 0)
    found = WordCounts(words, counts)
    return found if usable.all() else found.take(np.flatnonzero(usable))


def wordfreq_language(name: str) -> str:
    """Return the language of `wordfreq:german:50000`, which is `de`. wordfreq's own codes, such as `fil`, stay."""
    import wordfreq

    given = name.split(":")[1]
    return given if given in wordfreq.available_languages() else usual_code(given)


def _wordfreq(name: str) -> dict[str, int]:
    """Return the words of `wordfreq:fi` or `wordfreq:fi:50000`, with their counts per 100 million words."""
    import wordfreq

    language, _, size = name.removeprefix("wordfreq:").partition(":")
    available = sorted(wordfreq.available_languages())
    language = next((code for code in codes_of(language) if code in available), language)
    check_choice("wordfreq language", language, available)
    if size and not size.isdecimal():
        raise InputError(f"{name}: {size!r} is no number of words. Write, say, wordfreq:{language}:50000.")
    # The lists replace digits by zeros, so words with digits are not real words.
    frequencies = wordfreq.get_frequency_dict(language).items()
    words = ((word, share) for word, share in frequencies if not re.search(r"\d", word))
    return {word: max(1, round(share * 1e8)) for word, share in islice(words, int(size) if size else None)}
