"""The fields of topics or documents that the user chose, whatever the format calls a field."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ir_eval.collections.file import Entries
from morphseg.errors import InputError
from morphseg.log import notice

Names = str | Sequence[str] | None
Part = tuple[Sequence[str], str]  # the lower-case names of the fields that a text stands in, and the text

_SYNONYMS = (("title", "query", "content"), ("description", "desc"), ("narrative", "narr"))  # among topics
_UNNAMED = ("text",)  # for what stands in no field
_MAX_LISTED = 40
_MAX_REMEMBERED = 1000  # web pages make up tags without end


@dataclass
class Fields:
    """False if none were chosen; each reader then has its default."""

    role: str = "document"  # or "topic"
    chosen: tuple[str, ...] = ()
    _seen: dict[str, None] = field(default_factory=dict)
    _found: set[str] = field(default_factory=set)
    _checked: bool = False

    @classmethod
    def of(cls, role: str, names: Names) -> "Fields":
        listed = names.split(",") if isinstance(names, str) else names or ()
        if not isinstance(listed, Iterable) or not all(isinstance(name, str) for name in listed):
            raise InputError(f"The {role} fields must be names, such as 'title', not {names!r}.")
        return cls(role, tuple(dict.fromkeys(name.strip().lower() for name in listed if name.strip())))

    def __bool__(self) -> bool:
        return bool(self.chosen)

    def _spelling(self, name: str, present: dict[str, None]) -> str | None:
        synonyms = next((names for names in _SYNONYMS if name in names and self.role == "topic"), ())
        return next((each for each in (name, *synonyms) if each in present), None)

    def text(self, parts: Iterable[Part], separator: str = " ") -> str:
        """Return one entry's chosen fields as one text, in the order chosen. Text that is in two of them comes once."""
        left = [(names or _UNNAMED, text) for names, text in parts if names or text]
        present = dict.fromkeys(name for names, _ in left for name in names if name)
        if len(self._seen) < _MAX_REMEMBERED:
            self._seen.update(present)
        texts = []
        for name in self.chosen:
            if spelling := self._spelling(name, present):
                self._found.add(name)
                texts += [text for names, text in left if spelling in names]
                left = [(names, text) for names, text in left if spelling not in names]
        return separator.join(filter(None, texts))

    def checked(self, entries: Entries, source: str) -> Iterator[tuple[str, str]]:
        """Yield the entries, then raise if a chosen field was in none of them. Any one entry may lack it."""
        count = empty = 0
        for id, text in entries:
            count, empty = count + 1, empty + (not text)
            yield id, text
        if self._checked or not (count and self):
            return
        if unknown := [name for name in self.chosen if name not in self._found]:
            listed = ", ".join(list(self._seen)[:_MAX_LISTED]) + (", ..." if len(self._seen) > _MAX_LISTED else "")
            fix = f"Choose from: {listed}" if listed else "It has ids only"
            raise InputError(f"{source} has no {self.role} field {unknown[0]!r}. {fix}.")
        if empty:
            chosen = " or ".join(self.chosen)
            notice.warning("%s: no text in %s for %d of the %d %ss", source, chosen, empty, count, self.role)
        self._checked = True
