"""Reads and writes the model files of older formats. `model_file.py` comes here when it meets one."""

from typing import Any

from morphseg.compat.format1 import model as format1
from morphseg.compat.format2 import model as format2
from morphseg.core import Core
from morphseg.files.archive import State

_FORMATS = {1: format1, 2: format2}


def from_state(state: State) -> Core:
    return _FORMATS[state.value("version", int)].from_state(state)


def state_of(core: Core) -> dict[str, Any]:
    return _FORMATS[core.format_version].state_of(core)
