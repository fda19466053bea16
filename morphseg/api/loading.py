"""Turns what a user names into a model."""

from morphseg.files.paths import FilePath
from morphseg.model import Model, read_model


def load(path: FilePath) -> Model:
    """Read a model file. No code in the file is ever run, and a damaged one raises `InputError`."""
    return read_model(path)


def as_model(model: Model | FilePath) -> Model:
    """Return the model, given as itself or as what `load` takes."""
    return model if isinstance(model, Model) else load(model)
