"""Makes the learned families agree with the annotated words. A lemma that the user gave outranks both."""

from collections.abc import Mapping

import numpy as np

from morphseg.analysis import STEM
from morphseg.lexicon.table import Reason
from morphseg.text.strings import Strings
from morphseg.training.families.table import Table


def _shared_length(words: list[str]) -> int:
    """How many first letters they all have in common."""
    return next((at for at, letters in enumerate(zip(*words)) if len(set(letters)) > 1), min(map(len, words)))


def _peelings(word: str, tags: bytes) -> list[str]:
    """The word without one affix, without two, and so on to its written stem. Suffixes go first."""
    cuts = [at for at, tag in enumerate(tags) if tag]
    first, last = max(tags.find(STEM), 0), tags.rfind(STEM)
    ends = [at for at in reversed(cuts) if at > last >= 0]
    starts = [at for at in cuts if 0 < at <= first]
    return [word[:end] for end in ends] + [word[start : min(ends, default=None)] for start in starts]


class _Families:
    """The members of the families that annotations touch. Changes go to the table at once."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self._order = np.argsort(table.stem_of, kind="stable")
        self._stems = table.stem_of[self._order]
        self._members: dict[int, list[int]] = {}

    def of(self, entry: int) -> list[int]:
        return self._named(int(self.table.stem_of[entry]))

    def _named(self, stem: int) -> list[int]:
        if stem not in self._members:
            start, end = np.searchsorted(self._stems, [stem, stem + 1])
            self._members[stem] = self._order[start:end].tolist()
        return self._members[stem]

    def move(self, entries: list[int], stem: int) -> None:
        for entry in list(entries):
            if self.table.reasons[entry] != Reason.LISTED:
                self.of(entry).remove(entry)
                self._named(stem).append(entry)
                self.table.stem_of[entry] = stem

    def has_lemma(self, entry: int) -> bool:
        return bool((self.table.reasons[self.of(entry)] == Reason.LISTED).any())


def _part_from_shorter(families: _Families, base: int, bases: set[int]) -> None:
    """A word without affixes is a base form: `news` is no form of `new`, and names its own family."""
    table, members = families.table, list(families.of(base))
    words = {entry: table.entries[entry] for entry in members}
    word = words[base]
    rivals = [entry for entry in members if entry != base and (entry in bases or words[entry] in word)]
    keeper = min([base, *rivals])  # the commonest keeps the words that could be forms of either

    def owner(entry: int) -> int:
        inside = [each for each in [base, *rivals] if words[each] in words[entry]]
        return max(inside, key=lambda each: len(words[each]), default=keeper)

    has_lemma = families.has_lemma(base)
    for entry in members:
        if not (has_lemma and owner(entry) == keeper):
            families.move([entry], owner(entry))


def _join_stem(families: _Families, entry: int, peeled: list[str], known: Mapping[str, int], bases: set[int]) -> None:
    """A word with affixes belongs with the nearest known word that is left without them."""
    table, members = families.table, families.of(entry)
    targets = [known[form] for form in peeled if form in known and table.reasons[known[form]] != Reason.STRIPPED]
    if any(target in members for target in targets):
        return
    if not targets:  # `kaupungi + ssa`: a stem that is no word says only where the family's words may part
        core = _shared_length([table.entries[member] for member in members])
        if len(members) > 1 and core <= len(peeled[0]):
            return
        targets = [known[peeled[-1]]]
    alone = families.has_lemma(entry) or not bases.isdisjoint(members)
    families.move([entry] if alone else members, int(table.stem_of[targets[0]]))
    table.links[entry] = targets[0]


def obey(table: Table, annotated: Mapping[str, bytes]) -> None:
    """`annotated` has the tags of words that are entries."""
    entries = dict(zip(annotated, table.find(list(annotated)).tolist()))
    peelings = {
        word: _peelings(word, annotated[word])
        for word in sorted(annotated, key=len)  # a word settles before those that are built on it
        if table.reasons[entries[word]] != Reason.LISTED
    }
    written = Strings.of(sorted({peeled[-1] for peeled in peelings.values() if peeled}))
    table.add_alone(written.take(np.flatnonzero(table.entries.find(written) < 0)), Reason.STRIPPED)
    forms = [form for peeled in peelings.values() for form in peeled]
    known = {form: entry for form, entry in zip(forms, table.find(forms).tolist()) if entry >= 0}
    bases = {entries[word] for word, peeled in peelings.items() if not peeled}
    families, bound = _Families(table), dict[str, int]()
    for word, peeled in peelings.items():
        table.note(entries[word], Reason.ANNOTATED)
        if not peeled:
            _part_from_shorter(families, entries[word], bases)
    for word, peeled in peelings.items():
        if peeled:
            _join_stem(families, entries[word], peeled, known, bases)
            stem = known[peeled[-1]]
            if table.reasons[stem] == Reason.STRIPPED:  # the words that share it share a family, and it follows
                first = bound.setdefault(peeled[-1], entries[word])
                families.move([stem, entries[word]], int(table.stem_of[first]))
                table.links[stem] = first
