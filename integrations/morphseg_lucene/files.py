"""Exports an analyzer for a search engine."""

import re
from collections.abc import Iterable
from pathlib import Path

from morphseg import Analyzer, InputError
from morphseg.api.analyzer import maker_of
from morphseg.errors import check_choice
from morphseg.files.paths import FilePath
from morphseg.files.writing import check_not_inputs, write_text
from morphseg.lexicon.table import TableLexicon
from morphseg.log import notice
from morphseg.model import core_of
from morphseg.readers.corpora.counting import Reader, Source
from morphseg.wording import counted
from morphseg_lucene import elasticsearch, listed_words, solr, tables
from morphseg_lucene.chains import chains_of

TARGETS = ("elasticsearch", "opensearch", "solr")


def export(
    analyzer: Analyzer, folder: FilePath, target: str, *, name: str = "morphseg", words: Source | None = None
) -> list[Path]:
    """Write the files that make a search engine analyse text as `analyzer` does.

    Args:
        analyzer: With the scheme `stem`, `parts` or `morphs`.
        folder: Where the files go; it is made if need be.
        target: `elasticsearch`, `opensearch` or `solr`.
        name: Of the analyzer or field type, and the start of each file's name.
        words: For `parts`, `morphs` and ready models, more words to list: anything that `morphseg.train` takes.

    Returns:
        The files, with the configuration last.
    """
    return write(make_files(analyzer, target, name, words), folder)


def make_files(analyzer: Analyzer, target: str, name: str, words: Source | None) -> dict[str, list[str]]:
    """The lines of each file, by its name."""
    check_choice("search engine", target, TARGETS)
    if maker_of(analyzer).recipe.name == "hybrid":
        raise InputError("A table cannot carry hybrid's query weights. Export stem or parts, or see docs/lucene.md.")
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_-]*", name):
        raise InputError(f"{name!r} cannot name an analyzer and its files. Use letters, digits, - and _.")
    core = core_of(analyzer.model)
    more = [] if words is None else list(Reader(core.spelling).read(words).words)
    if not isinstance(core.lexicon, TableLexicon):
        return listed_words.files_of(analyzer, target, name, more)
    if core.lexicon.guesser and maker_of(analyzer).recipe.name != "morphs":
        _warn_of_guesses(core.lexicon)
    files_of = solr.files_of if target == "solr" else elasticsearch.files_of
    return files_of(chains_of(analyzer, core.lexicon, more), name)


def _warn_of_guesses(lexicon: TableLexicon) -> None:
    notice.warning(
        "No stock filter can guess lemmas as this model does, so a word outside the exported tables stays as it is. "
        "To put your documents' words into them, give the documents as --words (in Python, words=)."
    )
    if rare := int(tables.left_out(lexicon).sum()):
        notice.warning("Left out %s of the dictionary, to spare the engine's heap", counted(rare, "rare form"))


def write(files: dict[str, list[str]], folder: FilePath, inputs: Iterable[FilePath | None] = ()) -> list[Path]:
    check_not_inputs([Path(folder, file_name) for file_name in files], inputs)
    Path(folder).mkdir(parents=True, exist_ok=True)
    for file_name, lines in files.items():
        with write_text(Path(folder, file_name)) as file:
            file.write("".join(f"{line}\n" for line in lines))
    return [Path(folder, file_name) for file_name in files]
