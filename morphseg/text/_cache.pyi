from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from morphseg.text._scanner import Scanner

_Row = TypeVar("_Row", bound=tuple[Any, int, int, int])

class Shortcut: ...

class WordCache:
    def __init__(
        self,
        resolve: Callable[[list[str]], Sequence[Any]],
        scanner: Scanner,
        capacity: int,
        shortcut: Shortcut | None = None,
    ) -> None: ...
    def __len__(self) -> int: ...
    def expand(self, texts: list[str]) -> list[list[Any]]: ...
    def locate(self, text: str, row: type[_Row]) -> list[_Row]: ...
    def rewrite(self, texts: list[str]) -> list[str]: ...
