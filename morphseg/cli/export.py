"""`morphseg export`, for the formats that need no other package of ours."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from typer import Option

from morphseg.annotations import annotations_of
from morphseg.api.loading import load
from morphseg.cli import options
from morphseg.engines.baseline import Baseline
from morphseg.engines.baseline.pieces import unigram_pieces
from morphseg.errors import InputError
from morphseg.exports import morfessor as files
from morphseg.exports.morfessor import entries_of
from morphseg.exports.pieces.vocabulary import DEFAULT_SIZE, sentencepiece_model
from morphseg.files.lines import read_lines
from morphseg.files.sentencepiece import serialize
from morphseg.files.writing import check_not_inputs, check_output, write_binary, write_text
from morphseg.log import notice
from morphseg.model import core_of
from morphseg.readers.corpora import wordlist as word_lists

Target = Annotated[Path, Option("--output", "-o", metavar="FILE", help="The file to write.")]
Tagged = Annotated[bool, Option("--tagged", help="Give each morph its category, as FlatCat does.")]
Size = Annotated[
    int | None,
    Option(
        "--size", metavar="N", help=f"The number of ids. If left out {DEFAULT_SIZE}, or a Baseline's whole lexicon."
    ),
]
Sample = Annotated[
    list[Path] | None,
    Option("--text", metavar="FILE", help="Running text that shows how words are written; repeatable."),
]


def morfessor(model: options.ModelPath, output: options.Output = "-", tagged: Tagged = False) -> None:
    """A Morfessor text model: 12 talo + ssa."""
    with write_text(output) as file:
        file.writelines(files.format_entries(entries_of(core_of(load(model)), tagged)))


def flatcat(model: options.ModelPath, output: Target) -> None:
    """FlatCat's .tar.gz."""
    loaded = load(model)
    if loaded.engine != "flatcat":
        raise InputError(
            f"{model} has the engine {loaded.engine}, not flatcat. Use `morphseg export morfessor --tagged` for it."
        )
    with write_binary(output) as file:
        files.write_archive(
            file, entries_of(core_of(loaded), True), loaded.settings, annotations_of(core_of(loaded).annotated, True)
        )


def lexicon(model: options.ModelPath, output: options.Output = "-") -> None:
    """The morphs with their counts: 40 ssa."""
    counts: Counter[str] = Counter()
    for count, analysis in entries_of(core_of(load(model)), False):
        for morph in analysis.morphs:
            counts[morph] += count
    with write_text(output) as file:
        word_lists.write(file, counts.most_common())


def wordlist(model: options.ModelPath, output: options.Output = "-") -> None:
    """The training words with their counts: 12 talossa."""
    with write_text(output) as file:
        word_lists.write(file, core_of(load(model)).vocabulary.to_dict().items())


def annotations(model: options.ModelPath, output: options.Output = "-", tagged: Tagged = False) -> None:
    """The annotated words, each with the analysis that the model gives it."""
    found = annotations_of(core_of(load(model)).annotated, tagged)
    if not found:
        raise InputError(f"{model} was trained without annotations. `morphseg segment --words` writes this format.")
    with write_text(output) as file:
        file.writelines(files.format_annotations(found))


def sentencepiece(
    model: options.ModelPath, output: Target, size: Size = None, text: Sample = None, encoding: options.Encoding = None
) -> None:
    """A SentencePiece unigram model that cuts at the morph boundaries."""
    check_output(output)
    check_not_inputs([output], [model, *(text or [])])
    loaded = load(model)
    core = core_of(loaded)
    if size is None and not text and isinstance(core.engine, Baseline):
        notice.info("Writing the whole lexicon, for lower-cased text. Give --size for a model that restores any text.")
        pieces = unigram_pieces(core.engine)
        content = serialize(zip(map(core.spelling.from_engine, pieces), pieces.values()), byte_fallback=True)
    else:
        lines = (line for path in text for line in read_lines(path, encoding, loaded.language)) if text else None
        content = sentencepiece_model(loaded, DEFAULT_SIZE if size is None else size, lines)
    with write_binary(output) as file:
        file.write(content)


FORMATS: list[Callable[..., None]] = [morfessor, flatcat, lexicon, wordlist, annotations, sentencepiece]
