"""`morphseg suggest`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from morphseg.analysis import texts
from morphseg.api.loading import load
from morphseg.cli import options
from morphseg.errors import InputError
from morphseg.files.writing import write_text
from morphseg.model import core_of
from morphseg.readers.annotations.reading import format_row
from morphseg.readers.corpora.counting import Reader
from morphseg.training import suggestion


def suggest(
    model: options.ModelPath,
    count: Annotated[int, Option("--count", "-n", min=1, help="Words to suggest.")] = 200,
    candidates: Annotated[
        list[Path] | None, Option(help="Text or a word list to choose from; repeatable. Else the model's.")
    ] = None,
    output: options.Output = "-",
    encoding: options.Encoding = None,
) -> None:
    """Write the words most worth annotating, with the model's guesses to correct."""
    if output != "-" and Path(output).is_file() and Path(output).stat().st_size:
        raise InputError(f"{output} exists, and may hold someone's corrections. Choose another name.")
    loaded = load(model)
    pool = Reader(core_of(loaded).spelling, encoding).read(candidates).words if candidates else None
    analyses = loaded.segment_many(suggestion.suggest(loaded, count, pool))
    with write_text(output) as file:
        file.write("# The model's guesses. Correct the morphs after each tab; a comma parts alternatives.\n")
        file.writelines(format_row(analysis.word, [texts(analysis)]) for analysis in analyses)
