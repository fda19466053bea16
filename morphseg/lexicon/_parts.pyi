from collections.abc import Iterable

ALONE: str

class Parts:
    def terms_many(self, words: Iterable[str]) -> list[list[str]]: ...
