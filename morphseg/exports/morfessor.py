"""Writes a model as Morfessor's and FlatCat's files."""

import gzip
import io
import tarfile
from collections.abc import Iterable, Iterator, Mapping
from typing import IO, Any

import numpy as np

from morphseg.annotations import Annotation, annotation_of
from morphseg.core import Core
from morphseg.counts import WordCounts
from morphseg.engines.baseline import Baseline
from morphseg.engines.flatcat import FlatCat
from morphseg.log import notice
from morphseg.readers.annotations.reading import format_row
from morphseg.readers.morfessor import PARAMETERS, Entry


def entries_of(core: Core, tagged: bool) -> Iterator[Entry]:
    """Yield the training words as Morfessor would list them: for its two methods, as training left them."""
    engine = core.engine
    if isinstance(engine, FlatCat):
        corpus, tags = engine.corpus, engine.corpus.words.slices(engine.tags)
    elif isinstance(engine, Baseline):
        corpus = engine.corpus
        tags = corpus.words.slices(engine.label(corpus.words, engine.cuts))
    else:
        corpus = WordCounts(core.vocabulary.words, np.ones(len(core.vocabulary), np.int64))
        tags = corpus.words.slices(core.tags(corpus.words))
    for word, count, word_tags in zip(corpus.words, corpus.counts.tolist(), tags):
        if word.split() == [word]:
            yield Entry(count, annotation_of(core.spelling.from_engine(word), word_tags, tagged))
        else:
            notice.warning("Left out %r: Morfessor's files cannot hold white space in a word", word)


def _morphs(analysis: Annotation) -> Iterable[str]:
    return map("/".join, zip(analysis.morphs, analysis.categories)) if analysis.categories else analysis.morphs


def format_entries(entries: Iterable[Entry]) -> Iterator[str]:
    return (f"{count} {' + '.join(_morphs(analysis))}\n" for count, analysis in entries)


def format_annotations(analyses: Iterable[Annotation]) -> Iterator[str]:
    return (format_row("".join(each.morphs), [list(_morphs(each))]) for each in analyses)


def write_archive(
    file: IO[bytes], entries: Iterable[Entry], settings: Mapping[str, Any], annotated: list[Annotation]
) -> None:
    # FlatCat reads any value of type-perplexity as true, so false is written by leaving the key out.
    values = {key: settings[name] for key, name in PARAMETERS.items() if settings[name] not in (None, "")}
    members = {
        "params": "".join(f"{key}:\t{value}\n" for key, value in values.items() if value is not False),
        "analysis": "".join(format_entries(entries)),
        "annotations": "".join(format_annotations(annotated)),
    }
    with gzip.GzipFile("", "wb", 6, file, mtime=0) as packed, tarfile.open(fileobj=packed, mode="w") as archive:
        for name, text in members.items():
            if text:
                data = text.encode("utf-8", "backslashreplace")
                member = tarfile.TarInfo(name)
                member.size = len(data)
                archive.addfile(member, io.BytesIO(data))
