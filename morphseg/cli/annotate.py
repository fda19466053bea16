"""`morphseg annotate`."""

import webbrowser
from contextlib import suppress
from dataclasses import replace
from itertools import product
from pathlib import Path
from threading import Thread
from typing import Annotated

from typer import Option

from morphseg.cli import options
from morphseg.cli.output import end_progress
from morphseg.cli.train import files_and_ready, make_reader
from morphseg.errors import InputError
from morphseg.files.writing import check_not_inputs, check_output
from morphseg.log import notice, progress
from morphseg.model import core_of, is_model_file
from morphseg.training.fitting import read_data
from morphseg.training.respelling import fitted_to
from morphseg.training.suggestion import POOL

_WAKE_SECONDS = 0.2  # on Windows, Ctrl-C does not end a wait


def _check_paths(model: Path, answers: Path, inputs: list[Path]) -> None:
    check_output(model)
    for written, folder in product([answers, model], filter(Path.is_dir, inputs)):
        if written.resolve().is_relative_to(folder.resolve()):
            raise InputError(f"{written} would be read as part of the corpus {folder}. Choose a place outside it.")
    if model.resolve() == answers.resolve():
        raise InputError(f"{model} cannot hold both the answers and the model. Give -o a name such as annotations.txt.")
    try:
        check_not_inputs([model], inputs)
    except InputError:
        raise InputError(f"{model} is also an input, and would be lost. Choose another place with --model.") from None
    if model.is_file() and model.stat().st_size and not is_model_file(str(model)):
        raise InputError(f"{model} is not a model, and would be lost. Choose another place with --model.")


def annotate(
    output: Annotated[Path, Option("--output", "-o", metavar="FILE", help="The answers; made, or else continued.")],
    inputs: options.Inputs = None,
    model: Annotated[
        Path | None, Option("--model", metavar="MODEL", help="Where to save the model; else beside FILE.")
    ] = None,
    language: options.Language = None,
    pretrained: options.Pretrained = None,
    keep_marks: options.KeepMarks = False,
    word_characters: options.WordCharacters = "",
    retrain_every: Annotated[int, Option(min=1, metavar="N", help="Retrain after this many answers.")] = 10,
    port: Annotated[int, Option(min=0, max=65535, metavar="N", help="Any free one if 0.")] = 0,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the page's address.")] = False,
    seed: options.Seed = 0,
    encoding: options.Encoding = None,
    input_format: options.InputFormat = None,
    field: options.InputField = None,
) -> None:
    """Annotate words on a page in your browser, while the model learns from them."""
    from morphseg.annotate.notebook import Notebook, locked
    from morphseg.annotate.sentences import Sentences
    from morphseg.annotate.server import listen, serving
    from morphseg.annotate.sitting import Sitting
    from morphseg.annotate.trainer import Learner

    inputs, ready = files_and_ready(inputs, pretrained, language)
    reader = make_reader(inputs, ready, language, keep_marks, word_characters, encoding, input_format, field)
    spelling = reader.spelling
    with locked(output), listen(port) as listener:
        model = model or output.with_suffix(".morphseg")
        _check_paths(model, output, inputs)
        notebook = Notebook(output, spelling, mark_encoding=encoding is not None)
        spelling = fitted_to(notebook.annotations, spelling)
        sentences = Sentences(spelling)
        reader = replace(reader, spelling=spelling, on_text=sentences.collect)
        data = read_data(reader, inputs, None, seed, ready=ready)
        own_words = list(data.corpus.top(POOL).words) if ready and inputs else None
        sitting = Sitting(notebook, Learner(data), sentences, model, retrain_every, own_words)
        end_progress()
        progress.disabled = True  # the page shows when it retrains
        try:
            with suppress(KeyboardInterrupt), serving(sitting, listener) as (address, finished):
                notice.info("Each answer is saved to %s at once. Finish on the page, or press Ctrl-C here.", output)
                print(address, flush=True)
                if not no_browser:  # opening some browsers lasts until they close
                    Thread(target=webbrowser.open, args=[address], daemon=True).start()
                while not finished.wait(_WAKE_SECONDS):
                    pass
        finally:
            progress.disabled = False
        if not sitting.saved:
            notice.info("Saving the model. Your answers are safe, even if you press Ctrl-C again.")
        annotated = core_of(sitting.finish()).annotated
        notice.info("Saved %s (annotated words: %d)", model, len(annotated))
