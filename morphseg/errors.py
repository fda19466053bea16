"""The error for a user's mistake, and the messages that several modules share."""

import difflib
import importlib
from collections.abc import Collection
from types import ModuleType


class InputError(ValueError):
    """A file, setting or argument cannot be used. The message gives the place, the cause and the fix."""


def check_choice(kind: str, value: object, choices: Collection[str]) -> None:
    """Refuse a value that is not among the choices, and name the nearest one."""
    if isinstance(value, str) and value in choices:
        return
    near = difflib.get_close_matches(str(value), list(choices), n=1)
    hint = f" Did you mean {near[0]!r}?" if near else ""
    raise InputError(f"Unknown {kind} {value!r}.{hint} Choose from: {', '.join(choices) or 'nothing'}.")


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise InputError(
            f'{module} is not installed. In a morphseg checkout, run: pip install ".[{extra}]"'
            f" (the extra is morphseg-toolkit[{extra}])."
        ) from error
