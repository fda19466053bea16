"""A stemmer with PyStemmer's interface."""

from collections.abc import Iterable
from typing import Any, AnyStr

from morphseg.api.analyzer import Analyzer, maker_of
from morphseg.files.paths import FilePath
from morphseg.model import Model
from morphseg.text.spelling import CACHE_SIZE

_KEEP_BYTES = "surrogateescape"  # bytes that are not UTF-8 come back as they were


def _as_text(word: object) -> str:
    if isinstance(word, bytes):
        return word.decode(errors=_KEEP_BYTES)
    if not isinstance(word, str):
        raise TypeError(f"A word is a str or bytes, not {type(word).__name__}.")
    return word


class Stemmer:
    """Gives each word's `stem` term, wherever PyStemmer's `Stemmer` is taken. It is thread-safe and picklable.

    Args:
        algorithm: A ready language, as `"german"` or `"de"`; a model; or the path of its file.
        maxCacheSize: How many words to remember the stems of; 0 for none.
    """

    def __init__(self, algorithm: Model | FilePath, maxCacheSize: int = CACHE_SIZE) -> None:
        self.__setstate__(Analyzer(algorithm, "stem", cache_size=maxCacheSize))

    @property
    def maxCacheSize(self) -> int:
        """How many words it remembers the stems of. Setting it empties the cache."""
        return maker_of(self._analyzer).cache_size

    @maxCacheSize.setter
    def maxCacheSize(self, size: int) -> None:
        self.__setstate__(Analyzer(self._analyzer.model, "stem", cache_size=size))

    def stemWord(self, word: AnyStr) -> AnyStr:
        """Return the stem: `haus` for `Häuser`. Bytes are UTF-8. Of `E-Mails`, each word is stemmed in its place."""
        if isinstance(word, str):
            return self._stems([word])[0]
        return self.stemWords([word])[0]

    def stemWords(self, words: Iterable[AnyStr]) -> list[AnyStr]:
        """Return `stemWord` of each word. It is faster than a loop."""
        if isinstance(words, str | bytes):
            raise TypeError("stemWords takes a list of words. For one word, call stemWord.")
        given: list[Any] = list(words)
        if set(map(type, given)) <= {str}:
            return self._stems(given)  # type: ignore[return-value]
        stems: list[Any] = self._stems(list(map(_as_text, given)))
        return [
            stem.encode(errors=_KEEP_BYTES) if isinstance(word, bytes) else stem for word, stem in zip(given, stems)
        ]

    def __getstate__(self) -> Analyzer:
        return self._analyzer

    def __setstate__(self, analyzer: Analyzer) -> None:
        self._analyzer, self._stems = analyzer, maker_of(analyzer).rewrite

    def __repr__(self) -> str:
        return f"Stemmer({self._analyzer.model!r})"
