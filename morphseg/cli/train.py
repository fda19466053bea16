"""`morphseg train`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from morphseg.api.training import pretrained_of_input, ready_core
from morphseg.cli import options
from morphseg.core import Core
from morphseg.engines import DEFAULT_ENGINE
from morphseg.errors import InputError
from morphseg.files.writing import check_output
from morphseg.languages.table import find
from morphseg.log import notice
from morphseg.model import Model, core_of
from morphseg.readers import morfessor
from morphseg.readers.annotations import reading as annotation_files
from morphseg.readers.corpora.counting import Reader
from morphseg.training.fitting import check_request, choose_spelling, fit_with_stemmer, read_data, warn_of_few_words
from morphseg.training.morfessor import from_morfessor
from morphseg.training.retraining import base_among, models_among, settings_from


def mention_pretrained(language: str | None) -> None:
    """Tell a user who gave only `--language` that there is a ready model to start from."""
    if language and (ready := find(language)):
        message = "Learning from your input alone. To add it to the ready %s model, give --pretrained %s"
        notice.info(message, ready.name, ready.code)


def files_and_ready(
    inputs: list[Path] | None, pretrained: str | None, language: str | None
) -> tuple[list[Path], Core | None]:
    """Return the inputs to read, and the ready model that `--pretrained` or a code among them names."""
    files = []
    for path in inputs or []:
        if code := pretrained_of_input(str(path), pretrained):
            pretrained = code
        else:
            files.append(path)
    return files, ready_core(pretrained, language)


def make_reader(
    inputs: list[Path],
    ready: Core | None,
    language: str | None,
    keep_marks: bool,
    word_characters: str,
    encoding: str | None,
    input_format: str | None,
    field: str | None,
) -> Reader:
    """Return the reader for a training command's input. With a ready model, there may be none."""
    if not inputs and not ready:
        raise InputError("There is nothing to learn from. Give text, a word list, a collection or wordfreq:fi.")
    spelling = choose_spelling(inputs, language, keep_marks, word_characters, ready)
    if language and not (ready or base_among(models_among(inputs))):
        mention_pretrained(language)
    return Reader(spelling, encoding, input_format, field)


def save(model: Model, output: Path) -> None:
    model.save(output)
    facts = {"words": len(core_of(model).vocabulary), **core_of(model).engine.facts()}
    summary = ", ".join(f"{name} {value:,.0f}" for name, value in facts.items())
    notice.info("Saved %s (%s; %s)", output, model.engine, summary)
    warn_of_few_words(core_of(model).vocabulary, "Add more text, or a word list such as wordfreq:en, to the input")


def train(
    output: options.ModelOutput,
    inputs: options.Inputs = None,
    engine: options.EngineName = None,
    language: options.Language = None,
    pretrained: options.Pretrained = None,
    keep_marks: options.KeepMarks = False,
    word_characters: options.WordCharacters = "",
    annotations: options.AnnotationPaths = None,
    annotation_columns: options.AnnotationColumns = None,
    skip_unaligned: options.SkipUnaligned = False,
    lemmas: options.LemmaPaths = None,
    seed: options.Seed = 0,
    assignments: options.Assignments = None,
    source: Annotated[
        Path | None, Option("--from", metavar="FILE", help="Import a Morfessor text model or FlatCat archive.")
    ] = None,
    encoding: options.Encoding = None,
    input_format: options.InputFormat = None,
    field: options.InputField = None,
) -> None:
    """Learn a segmentation model."""
    settings: dict[str, object] = dict(options.parse_assignments(assignments))
    check_output(output)
    choices = annotation_files.Choices(annotation_columns, skip_unaligned)
    if source:
        if inputs:
            raise InputError("--from takes its words from the Morfessor model. Leave out the other input.")
        ready = ready_core(pretrained, language)
        spelling = choose_spelling((), language, keep_marks, word_characters, ready)
        gold = annotation_files.read(annotations, spelling, encoding, choices) if annotations else {}
        saved = morfessor.read(source, spelling, encoding)
        save(from_morfessor(saved, engine, settings, gold, spelling, lemmas or (), encoding, ready), output)
        return
    if engine is None and (earlier := models_among(inputs)):
        engine, settings = earlier[0].engine_name, settings_from(earlier[0]) | settings
    engine = engine or DEFAULT_ENGINE
    check_request(engine, settings, annotations is not None)
    inputs, ready = files_and_ready(inputs, pretrained, language)
    reader = make_reader(inputs, ready, language, keep_marks, word_characters, encoding, input_format, field)
    data = read_data(reader, inputs, annotations, seed, lemmas, choices, ready)
    save(fit_with_stemmer(data, engine, settings), output)
