"""Turns what a user names into a model. `languages/` is imported only for a name that is no file's."""

import errno
import os
import re

from morphseg.errors import UnknownModelError
from morphseg.files.paths import FilePath
from morphseg.model import Model, read_model

_BARE_NAME = re.compile(r"[^\W\d_][\w -]*")  # with no folder and no extension


def load(path: FilePath) -> Model:
    """Read a model file, or return the ready model of a language such as `"de"`, which is built at its first use.

    A file of that name wins, and a `Path` always means a file. No code in the file is ever run, and a damaged one
    raises `InputError`.
    """
    if code := ready_code(path):
        from morphseg.languages.ready import ready_model

        return ready_model(code)
    try:
        return read_model(path)
    except FileNotFoundError:
        if isinstance(path, str) and _BARE_NAME.fullmatch(path):
            from morphseg.languages.table import advice_on

            message = f"{path} does not exist as a file, and is no ready language. {advice_on(path)}"
            raise UnknownModelError(errno.ENOENT, message, path) from None
        raise


def ready_code(name: object) -> str | None:
    """Return the code of the ready language that `load` takes this for, or None if it means something else."""
    if not isinstance(name, str) or not _BARE_NAME.fullmatch(name):
        return None
    if os.path.lexists(name) and not os.path.isdir(name):  # noqa: PTH112 (Path raises on long text)
        return None
    from morphseg.languages.table import find

    language = find(name)
    return language.code if language else None


def as_model(model: Model | FilePath) -> Model:
    """Return the model, given as itself or as what `load` takes."""
    return model if isinstance(model, Model) else load(model)
