"""`morphseg tune`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from morphseg.cli import options
from morphseg.cli.output import print_table
from morphseg.cli.train import files_and_ready, make_reader, save
from morphseg.engines import DEFAULT_ENGINE, engine_class
from morphseg.errors import InputError, check_choice
from morphseg.evaluation import tuning
from morphseg.files.writing import check_output, write_binary
from morphseg.log import notice
from morphseg.readers.annotations import reading as annotation_files
from morphseg.training.fitting import check_request, fit, read_data
from morphseg.training.pretrained import engine_data


def tune(
    output: options.ModelOutput,
    inputs: options.Inputs = None,
    engine: options.EngineName = None,
    tries: Annotated[
        list[str] | None, Option("--try", metavar="KEY=V1,V2", help="Values to try; repeatable. Else a default grid.")
    ] = None,
    gold: Annotated[
        list[Path] | None, Option(help="Words to score on; repeatable. Else the annotations are cross-validated.")
    ] = None,
    annotations: options.AnnotationPaths = None,
    annotation_columns: options.AnnotationColumns = None,
    skip_unaligned: options.SkipUnaligned = False,
    lemmas: options.LemmaPaths = None,
    plot: Annotated[Path | None, Option(help="A .png, .svg or .pdf of precision and recall; else MODEL.png.")] = None,
    jobs: Annotated[int | None, Option(min=1, help="Models to train at once; else one a core.")] = None,
    language: options.Language = None,
    pretrained: options.Pretrained = None,
    keep_marks: options.KeepMarks = False,
    word_characters: options.WordCharacters = "",
    seed: options.Seed = 0,
    assignments: options.Assignments = None,
    encoding: options.Encoding = None,
    input_format: options.InputFormat = None,
    field: options.InputField = None,
) -> None:
    """Search an engine's settings against annotated words, and save the best model."""
    engine, fixed = engine or DEFAULT_ENGINE, options.parse_assignments(assignments)
    check_request(engine, fixed, annotations is not None)
    grid = {key: values.split(",") for key, values in options.parse_assignments(tries).items()}
    grid = grid or {key: values.split() for key, values in engine_class(engine).grid.items() if key not in fixed}
    if not grid:
        raise InputError("There is nothing to try. Give values with --try KEY=V1,V2.")
    plot = plot or output.with_name(output.name + ".png")
    check_choice("plot format", plot.suffix, [".png", ".svg", ".pdf"])
    check_output(plot)
    check_output(output)
    choices = annotation_files.Choices(annotation_columns, skip_unaligned)
    inputs, ready = files_and_ready(inputs, pretrained, language)
    reader = make_reader(inputs, ready, language, keep_marks, word_characters, encoding, input_format, field)
    scored = annotation_files.read(gold, reader.spelling, encoding, choices) if gold else None
    data = read_data(reader, inputs, annotations, seed, lemmas, choices, ready)
    trials = tuning.search(engine_data(data, engine), engine, fixed, grid, scored, jobs or -1)
    best = max(trials, key=lambda trial: trial.score.f)
    rows = [[*trial.settings.values(), *trial.score, "best" * (trial is best)] for trial in trials]
    print_table([*grid, "precision", "recall", "F", ""], rows)
    save(fit(data, engine, {**fixed, **best.settings}), output)
    with write_binary(plot) as file:
        tuning.plot(trials, file, plot.suffix[1:])
    notice.info("Saved %s", plot)
