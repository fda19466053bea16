"""The tagger's settings."""

from dataclasses import dataclass

from morphseg.engines.settings import bounded


@dataclass(frozen=True)
class Settings:
    """A `recall_weight` above 1 gives more cuts. The tagger learns from the `max_words` commonest words."""

    recall_weight: float | None = bounded(None, 0, 1000)
    max_words: int = bounded(200_000, 1)
