"""The error for a user's mistake, and the messages that several modules share."""

import difflib
import importlib
from collections.abc import Collection
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from types import ModuleType


class InputError(ValueError):
    """A file, setting or argument cannot be used. The message gives the place, the cause and the fix."""


class UnknownModelError(FileNotFoundError, InputError):
    """A bare name is neither a file nor a ready language. Either may have been meant, so it is both kinds of error."""

    def __str__(self) -> str:
        return str(self.strerror)


def check_choice(kind: str, value: object, choices: Collection[str]) -> None:
    """Refuse a value that is not among the choices, and name the nearest one."""
    if isinstance(value, str) and value in choices:
        return
    near = difflib.get_close_matches(str(value), list(choices), n=1)
    hint = f" Did you mean {near[0]!r}?" if near else ""
    raise InputError(f"Unknown {kind} {value!r}.{hint} Choose from: {', '.join(choices) or 'nothing'}.")


def check_built() -> None:
    """Refuse a source tree that lacks a compiled kernel, and say how to get past it."""
    package = Path(__file__).parent
    for source in package.rglob("*.pyx"):
        if not any(source.with_suffix(suffix).exists() for suffix in EXTENSION_SUFFIXES):
            raise ImportError(
                f"morphseg was imported from the source tree in {package.parent}, whose kernels are not compiled"
                " for this Python. Python looks in the current folder first, so a clone hides the copy that"
                " `pip install .` made. To use that copy, run Python from another folder. To use the clone, run"
                " `pip install --editable .` in it.",
                name="morphseg",
            ) from None


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise InputError(
            f'{module} is not installed. In a morphseg checkout, run: pip install ".[{extra}]"'
            f" (the extra is morphseg-toolkit[{extra}])."
        ) from error
