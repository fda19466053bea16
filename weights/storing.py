"""Where learned weights go: the shipped ones into the package, and those that leave a language out into `build/`."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import IO, Protocol

from morphseg.files.writing import write_binary

_BUILD = Path(__file__).parents[1] / "build"


class Weights(Protocol):
    def write(self, file: IO[bytes]) -> None: ...


def ship(weights: Weights, path: Path) -> None:
    with write_binary(path) as file:
        weights.write(file)
    print(f"Wrote {path.name}: {path.stat().st_size:,} bytes")


def kept_without(name: str | None, shipped: Path, learn: Callable[[str | None], Weights]) -> Path:
    """Return the file of the weights that left out this language or family.

    They take minutes to make, so they are kept for as long as the shipped ones stay the same.
    """
    digest = hashlib.sha256(shipped.read_bytes()).hexdigest()[:16]
    path = _BUILD / f"{shipped.parent.name}-weights" / digest / f"without-{name}.zip"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with write_binary(path) as file:
            learn(name).write(file)
    return path
