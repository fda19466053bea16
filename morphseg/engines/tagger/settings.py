"""The tagger's settings."""

from dataclasses import dataclass

from morphseg.engines.settings import bounded


@dataclass(frozen=True)
class Settings:
    recall_weight: float | None = bounded(None, 0, 1000)
    max_words: int = bounded(200_000, 1)
