"""The classes that run format 1's engines."""

from typing import Any

from morphseg import engines
from morphseg.engines.base import Engine


def engine_class(name: str) -> type[Engine[Any]]:
    if name != "tagger":
        return engines.engine_class(name)
    from morphseg.format1.tagger import Format1Tagger  # engines load on first use

    return Format1Tagger
