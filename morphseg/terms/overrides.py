"""Overrides: the user's own terms for some words, which outrank the model's."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Self

from morphseg.errors import InputError
from morphseg.formats import overrides as override_files
from morphseg.formats.files import FilePath, excerpt
from morphseg.log import notice
from morphseg.text.spelling import Spelling
from morphseg.text.words import MAX_WORD_LENGTH

OverrideSource = Mapping[str, str] | FilePath


@dataclass(frozen=True)
class Overrides:
    """A host in `words` has that term. Any other has its stem, or what `renamed` makes of that. Pickles hold this."""

    words: Mapping[str, str] = field(default_factory=dict)
    renamed: Mapping[str, str] = field(default_factory=dict)
    names: frozenset[str] = frozenset()  # hosts that are in `words` only to name their families; they keep their parts

    @classmethod
    def of(cls, given: Mapping[str, str], spelling: Spelling, stems: Callable[[list[str]], list[str]] | None) -> Self:
        """What `read_overrides` gave, and what it takes for each redirected word to meet its target.

        A target is its own term, and names its family. `stems` is None for a scheme that has no families.
        """
        terms = sorted(term for term in set(given.values()) if _is_word(term, spelling))
        targets = {spelling.host(term): term for term in reversed(terms) if spelling.host(term) not in given}
        families: dict[str, list[str]] = {}
        if stems and targets:
            for term, stem in zip(targets.values(), stems(list(targets))):
                families.setdefault(stem, []).append(term)
        renamed, names = {}, set()
        for stem, rivals in families.items():
            name = stem if stem in rivals else min(rivals)
            if len(rivals) > 1:
                notice.warning(
                    "The overrides' terms %s are of one family. Its other words get %s.",
                    ", ".join(sorted(rivals)),
                    name,
                )
            names.add(spelling.host(name))
            if name != stem:
                renamed[stem] = name
        return cls({**given, **targets}, renamed, frozenset(names))

    def stems(self, hosts: list[str], stems: list[str]) -> list[str]:
        """The hosts' stems, given those that the stemmer found."""
        if not self.words:
            return stems
        return [self.words.get(host) or self.renamed.get(stem, stem) for host, stem in zip(hosts, stems)]

    def parts(self, host: str, terms: list[str]) -> list[str]:
        """The host's terms under `parts`, given those that the stemmer found."""
        if host in self.words and host not in self.names:
            return [self.words[host]]
        return list(dict.fromkeys(self.renamed.get(term, term) for term in terms))


NO_OVERRIDES = Overrides()


def _is_word(folded: str, spelling: Spelling) -> bool:
    return len(folded) <= MAX_WORD_LENGTH and spelling.split(folded) == [folded]


def _entries(source: OverrideSource, spelling: Spelling, encoding: str | None) -> Iterator[tuple[str, str, str]]:
    if isinstance(source, str | os.PathLike):
        yield from override_files.read(source, spelling, encoding)
    elif isinstance(source, Mapping):
        for word, term in source.items():
            if not isinstance(word, str) or not isinstance(term, str):
                raise InputError(f"overrides maps text to text, such as 'went' to 'go', not {word!r} to {term!r}.")
            yield f"overrides[{excerpt(word)}]", word, term
    else:
        raise InputError(
            f"overrides is a mapping or the path of a file, not a {type(source).__name__}."
            " To protect a word, map it to itself: {'news': 'news'}."
        )


def _folded(place: str, word: str, term: str, spelling: Spelling) -> tuple[str, str]:
    """The word's host and its term."""
    folded, folded_term = spelling.fold(word.strip()), spelling.fold(term.strip())
    if not folded:
        raise InputError(f"{place}: the word is empty. Put it first, and its term after it.")
    if not _is_word(folded, spelling):
        parts = spelling.split(word)
        advice = f"Give {' and '.join(map(excerpt, parts[:3]))} alone." if parts and parts != [word] else "Remove it."
        raise InputError(f"{place}: {excerpt(word)} is not one word to this model, so no text would match it. {advice}")
    if folded_term.split() != [folded_term] or not folded_term.isprintable():
        raise InputError(
            f"{place}: {excerpt(term)} cannot be the term of {excerpt(word)}."
            " Give one term without spaces. To leave a word out, use a stoplist."
        )
    host = spelling.host(folded)
    return host, host if folded_term == folded else folded_term


def read_overrides(
    sources: Iterable[OverrideSource], spelling: Spelling, encoding: str | None = None
) -> dict[str, str]:
    """Each folded host's term, from all the sources. They must agree."""
    terms: dict[str, str] = {}
    places: dict[str, str] = {}
    for source in sources:
        for place, written, written_term in _entries(source, spelling, encoding):
            word, term = _folded(place, written, written_term, spelling)
            if terms.setdefault(word, term) != term:
                raise InputError(
                    f"{place}: {word!r} gets {term!r}, but {places[word]} gives it {terms[word]!r}. Remove one of them."
                )
            places.setdefault(word, place)
    return terms
