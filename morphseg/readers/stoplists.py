"""Stoplists from given words, from a file or from spaCy."""

import os
import re
from collections.abc import Iterable

from morphseg.errors import InputError
from morphseg.files import tables
from morphseg.files.lines import excerpt, is_row, line_error, read_lines
from morphseg.files.paths import FilePath
from morphseg.log import notice
from morphseg.readers.corpora import tables as corpus_tables
from morphseg.readers.corpora import wordlist
from morphseg.terms.stoplists import Several
from morphseg.text.aliases import codes_of
from morphseg.text.spelling import Spelling

Stoplist = FilePath | Iterable[str] | None


def read_stoplist(source: Stoplist, spelling: Spelling, encoding: str | None = None) -> frozenset[str]:
    """Return the folded words. A string is a path, or `spacy` for spaCy's list for the language."""
    if source is None:
        words: Iterable[str] = []
    elif isinstance(source, Several):
        return frozenset[str]().union(*(read_stoplist(each, spelling, encoding) for each in source))
    elif isinstance(source, str) and source == "spacy":
        words = _spacy_words(spelling.language)
    elif isinstance(source, str | os.PathLike):
        words = _file_words(source, encoding, spelling.language)
    else:
        words = source
    return frozenset(spelling.fold_many(list(words)))


def _spacy_words(language: str | None) -> Iterable[str]:
    if language is None:
        raise InputError("spaCy's stoplist needs a language. Train the model with --language.")
    # Serbo-Croatian has two lists there: `hr` in Latin letters, and `sr` in Cyrillic.
    words = _spacy_list(language) or set[str]().union(*map(_spacy_list, codes_of(language)))
    if not words:
        raise InputError(f"spaCy has no stoplist for {language!r}. Give a file of words, or use --stop-above.")
    return words


def _spacy_list(code: str) -> set[str]:
    from spacy.util import get_lang_class

    try:
        return get_lang_class(code).Defaults.stop_words
    except ImportError:
        return set()


def _file_words(path: FilePath, encoding: str | None, language: str | None) -> Iterable[str]:
    lines = list(read_lines(path, encoding, language))
    if columns := corpus_tables.word_column(path, lines[: tables.SAMPLE_LINES]):
        return [word for word, _ in corpus_tables.words(path, lines, columns)]
    # Snowball's lists comment with a bar.
    rows = [(number, re.split(r"\||\s#", line.strip())[0].strip()) for number, line in enumerate(lines, 1)]
    rows = [(number, row) for number, row in rows if is_row(row)]
    try:
        layout = wordlist.detect(path, rows[:200]) if rows else None
    except InputError:  # its advice is for training input
        number, row = rows[0]
        fix = "Keep only the column of words, or give the table a header such as word<TAB>gloss."
        raise line_error(path, number, f"{excerpt(row)} starts a table, not a list of words. {fix}") from None
    if layout and layout != "words":
        return [word for word, _ in wordlist.read(path, lines, layout)]
    if rows and re.search(r"(?i:stop[ _-]?(word|list))|^Words?$", rows[0][1]):
        notice.info("%s, line %d: skipped %r as a header", path, *rows.pop(0))
    return [word for _, row in rows for word in re.findall(r'[^\s,;"]+', row)]
