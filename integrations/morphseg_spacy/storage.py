"""A pipe's model as bytes and on disk. A pipe that has none yet can be saved too."""

from pathlib import Path

import morphseg
from morphseg import Model

_FILE = "model.morphseg"


def model_to_bytes(model: Model | None) -> bytes:
    return model.to_bytes() if model else b""


def model_from_bytes(data: bytes) -> Model | None:
    return Model.from_bytes(data) if data else None


def model_to_disk(model: Model | None, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    if model:
        model.save(folder / _FILE)
    else:  # an empty file, so that a lost model is an error and not an uninitialized pipe
        (folder / _FILE).write_bytes(b"")


def model_from_disk(folder: Path) -> Model | None:
    file = folder / _FILE
    return morphseg.load(file) if file.stat().st_size else None
