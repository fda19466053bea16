"""Spark: count words on the cluster, train on the driver, and add a column of terms."""

import pickle
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import morphseg
from morphseg import Analyzer, InputError, Model
from morphseg.api.analyzer import refuse_model
from morphseg.api.training import pretrained_language
from morphseg.errors import check_choice, import_extra
from morphseg.readers.corpora.counting import fold_counts
from morphseg.text.spelling import Spelling

if TYPE_CHECKING:
    from pyspark.sql import DataFrame

__all__ = ["add_terms", "count_words", "train"]

_types = import_extra("pyspark.sql.types", "spark")
_arrow = import_extra("pyarrow", "spark")
_FLUSH = 1_000_000  # distinct words that a task holds before it hands them to Spark
_KEPT_ANALYZERS = 2  # by each Python worker


def _numbered(frame: "DataFrame", column: str) -> tuple["DataFrame", str]:
    """The frame with plain column names, since `mapInArrow` fails on one with a dot, and the text column's."""
    check_choice("column", column, frame.columns)
    if not isinstance(frame.schema[column].dataType, _types.StringType):
        raise InputError(f"The column {column!r} does not hold strings. Cast it, or choose another.")
    return frame.toDF(*(f"c{n}" for n in range(len(frame.columns)))), f"c{frame.columns.index(column)}"


def _texts(column: Any) -> list[str | None]:
    """Spark lets any bytes be a string. Those that are not UTF-8 become U+FFFD, which parts words."""
    raw = column.cast(_arrow.large_binary()).to_pylist()
    return [None if text is None else text.decode("utf-8", "replace") for text in raw]


@lru_cache(_KEPT_ANALYZERS)
def _analyzer_of(pickled: bytes) -> Analyzer:
    """A Python worker outlives its task, and so keeps the analyzer and its cache for the next."""
    return pickle.loads(pickled)


def count_words(
    frame: "DataFrame",
    column: str,
    *,
    language: str | None = None,
    keep_marks: bool = False,
    word_characters: str = "",
    min_count: int = 1,
) -> dict[str, int]:
    """The folded words of a column of texts, with their counts. Rarer words than `min_count` stay on the cluster."""
    plain, name = _numbered(frame, column)
    spelling = Spelling.of(language, keep_marks, word_characters)

    def as_batch(surface: Counter[str]) -> Any:
        counts = fold_counts(surface, spelling)
        columns = [_arrow.array(list(counts.words), _arrow.string()), _arrow.array(counts.counts)]
        return _arrow.record_batch(columns, ["word", "part"])

    def count(batches: Iterable[Any]) -> Iterator[Any]:
        surface: Counter[str] = Counter()
        for batch in batches:
            for text in filter(None, _texts(batch.column(0))):
                surface.update(spelling.split(text))
            if len(surface) > _FLUSH:
                yield as_batch(surface)
                surface.clear()
        yield as_batch(surface)

    texts = plain.select(name)
    totals = texts.mapInArrow(count, "word string, part long").groupBy("word").sum("part").toDF("word", "total")
    table = totals.where(totals["total"] >= min_count).toArrow()
    return dict(zip(table["word"].to_pylist(), table["total"].to_pylist()))


def train(frame: "DataFrame", column: str, *, language: str | None = None, min_count: int = 1, **options: Any) -> Model:
    """`count_words`, then `morphseg.train` on the driver, which takes the other options."""
    if options.get("pretrained"):
        language = pretrained_language(options["pretrained"], language)
    spelling = {key: options[key] for key in ("keep_marks", "word_characters") if key in options}
    counts = count_words(frame, column, language=language, min_count=min_count, **spelling)
    return morphseg.train(counts, language=language, **options)


def add_terms(frame: "DataFrame", column: str, analyzer: Analyzer, *, output: str = "terms") -> "DataFrame":
    """The frame with a column of each text's terms. A null text gives null."""
    refuse_model(analyzer)
    plain, name = _numbered(frame, column)
    if output.lower() in map(str.lower, frame.columns):
        raise InputError(f"The frame already has a column {output!r}. Choose another with output=.")
    # It travels with the function, since Spark Connect has no broadcast. Spark broadcasts a large function itself.
    pickled = pickle.dumps(analyzer)

    def extend(batches: Iterable[Any]) -> Iterator[Any]:
        for batch in batches:
            texts = _texts(batch.column(name))
            found = _analyzer_of(pickled).terms_many([text or "" for text in texts])
            terms = [None if text is None else each for text, each in zip(texts, found)]
            yield batch.append_column("terms", _arrow.array(terms, _arrow.list_(_arrow.string())))

    field = _types.StructField("terms", _types.ArrayType(_types.StringType()))
    return plain.mapInArrow(extend, _types.StructType([*plain.schema.fields, field])).toDF(*frame.columns, output)
