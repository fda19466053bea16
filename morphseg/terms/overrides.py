"""Overrides: the user's own terms for some words, which outrank the model's."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Protocol, Self

from morphseg.core import Core
from morphseg.log import notice
from morphseg.text.spelling import Spelling


class Edits(Protocol):
    """What the schemes, the kernel and the exports ask of the user's changes to a lexicon's terms."""

    @property
    def words(self) -> Mapping[str, str]:
        """The overridden hosts."""

    @property
    def touched(self) -> Collection[str]:
        """A host that is not in `words`, and gets none of these terms from the lexicon, keeps its terms."""

    @property
    def families(self) -> Collection[str]:
        """The stems whose words all change."""

    def stems(self, hosts: list[str], stems: list[str]) -> list[str]: ...
    def parts(self, host: str, terms: list[str]) -> list[str]: ...
    def of_entry(self, entry: str, terms: list[str], scheme: str) -> list[str]: ...
    def of_family(self, stem: str, terms: list[str], scheme: str) -> list[str]: ...


@dataclass(frozen=True)
class Overrides:
    """A host in `words` has that term. Any other has its stem, or what `renamed` makes of that. Pickles hold this.

    As `Edits`, it serves the models that know no lemmas. For the others, a term with spaces names a word's members.
    """

    words: Mapping[str, str] = field(default_factory=dict)
    renamed: Mapping[str, str] = field(default_factory=dict)
    names: frozenset[str] = frozenset()  # hosts that are in `words` only to name their families; they keep their parts

    @classmethod
    def of(cls, given: Mapping[str, str], spelling: Spelling, stems: Callable[[list[str]], list[str]] | None) -> Self:
        """What `read_overrides` gave, and what it takes for each redirected word to meet its target.

        A target is its own term, and names its family. `stems` is None for a scheme that has no families.
        """
        terms = sorted(term for term in set(given.values()) if spelling.is_word(term))
        moved = {word for word, term in given.items() if " " not in term}
        targets = {spelling.host(term): term for term in reversed(terms) if spelling.host(term) not in moved}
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
        return cls({**targets, **given}, renamed, frozenset(names))

    @property
    def touched(self) -> Collection[str]:
        return self.renamed

    @property
    def families(self) -> Collection[str]:
        return self.renamed

    def stems(self, hosts: list[str], stems: list[str]) -> list[str]:
        """The hosts' stems, given those that the stemmer found."""
        if not self.words:
            return stems
        return [self.words.get(host) or self.renamed.get(stem, stem) for host, stem in zip(hosts, stems)]

    def parts(self, host: str, terms: list[str]) -> list[str]:
        """The host's terms under `parts`, given those that the stemmer found."""
        if host in self.words and host not in self.names:
            return [self.words[host]]
        return self._rename(terms)

    def of_entry(self, entry: str, terms: list[str], scheme: str) -> list[str]:
        """An override holds for its word, and not for others that the rules reduce to it."""
        return self._rename(terms)

    def of_family(self, stem: str, terms: list[str], scheme: str) -> list[str]:
        return self._rename(terms)

    def _rename(self, terms: list[str]) -> list[str]:
        """Return the terms with each renamed family under its new name, and none twice."""
        return list(dict.fromkeys(self.renamed.get(term, term) for term in terms))


NO_OVERRIDES = Overrides()


def knows_members(core: Core) -> bool:
    """Return whether overrides reach this model's forms and members. An older model keeps the terms that it had."""
    return core.spells_lemmas


def edits_of(overrides: Overrides, core: Core, scheme: str, stop_words: frozenset[str] = frozenset()) -> Edits:
    """Return what applies the overrides, and keeps the stop words from being parts, for this model and scheme."""
    stop_words = stop_words if scheme in ("parts", "hybrid") else frozenset()
    if scheme == "morphs" or not knows_members(core) or not (overrides.words or stop_words):
        return overrides
    from morphseg.lexicon.table import TableLexicon
    from morphseg.terms.lemma_overrides import LemmaEdits

    assert isinstance(core.lexicon, TableLexicon)
    return LemmaEdits(overrides, core.lexicon, core.spelling, stop_words)
