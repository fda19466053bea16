"""`morphseg evaluate`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from morphseg.cli import options
from morphseg.cli.output import print_json, print_table
from morphseg.evaluation import scores
from morphseg.formats import annotations
from morphseg.model import load


def evaluate(
    model: options.ModelPath,
    gold: Annotated[Path, Argument(metavar="GOLD", help="Annotated words.")],
    as_json: options.Json = False,
    encoding: options.Encoding = None,
) -> None:
    """Score a model against annotated words."""
    loaded = load(model)
    words = annotations.read(gold, loaded.language, encoding)
    found = scores(loaded, words)
    if as_json:
        print_json({"words": len(words), **{name: score._asdict() for name, score in found.items()}})
    else:
        print_table(
            ["measure", "precision", "recall", "F"], [(name, *score) for name, score in found.items()]
        )
