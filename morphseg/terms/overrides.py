"""Overrides: the user's own terms for some words, which outrank the model's."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Self

from morphseg.log import notice
from morphseg.text.spelling import Spelling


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
        terms = sorted(term for term in set(given.values()) if spelling.is_word(term))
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
        return self.rename(terms)

    def rename(self, terms: list[str]) -> list[str]:
        """Return the terms with each renamed family under its new name, and none twice."""
        return list(dict.fromkeys(self.renamed.get(term, term) for term in terms))


NO_OVERRIDES = Overrides()
