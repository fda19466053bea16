"""Reads and writes the model files of older formats. `model_file.py` comes here when it meets one."""

from types import ModuleType
from typing import Any

from morphseg.core import Core
from morphseg.files.archive import State


def _format(version: int) -> ModuleType:
    """Return the module for this format, without importing the other's."""
    if version == 1:
        from morphseg.compat.format1 import model as format1

        return format1
    from morphseg.compat.format2 import model as format2

    return format2


def from_state(state: State) -> Core:
    return _format(state.value("version", int)).from_state(state)


def state_of(core: Core) -> dict[str, Any]:
    return _format(core.format_version).state_of(core)
