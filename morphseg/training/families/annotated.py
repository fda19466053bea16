"""What annotated words say of their lemmas. A lemma that the user gave outranks them."""

from collections.abc import Mapping

import numpy as np

from morphseg.analysis import STEM
from morphseg.lexicon.spellings import AS_TYPED
from morphseg.lexicon.table import Reason
from morphseg.text.strings import Strings, shared_start
from morphseg.training.trust import Claims, Settled

_BY_DICTIONARY = (Reason.CORRECTED, Reason.DICTIONARY, Reason.RARE)


def _peelings(word: str, tags: bytes) -> list[str]:
    """Return the word without one affix, without two, and so on to its written stem. Suffixes go first."""
    cuts = [at for at, tag in enumerate(tags) if tag]
    first, last = max(tags.find(STEM), 0), tags.rfind(STEM)
    ends = [at for at in reversed(cuts) if at > last >= 0]
    starts = [at for at in cuts if 0 < at <= first]
    return [word[:end] for end in ends] + [word[start : min(ends, default=None)] for start in starts]


class _Families:
    """A table's families while the annotated words move between them. The table itself stays as it is."""

    def __init__(self, table: Settled) -> None:
        self.table = table
        self.stem_of = table.stem_of.copy()
        self._order = np.argsort(table.stem_of, kind="stable")
        self._stems = table.stem_of[self._order]
        self._members: dict[int, list[int]] = {}

    def of(self, entry: int) -> list[int]:
        """Return the members of the entry's family."""
        return self._named(int(self.stem_of[entry]))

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
                self.stem_of[entry] = stem

    def has_lemma(self, entry: int) -> bool:
        """Return whether the user listed a word of the entry's family."""
        return bool((self.table.reasons[self.of(entry)] == Reason.LISTED).any())

    def is_dictionary_form(self, entry: int) -> bool:
        """Return whether the entry is a form of another word, and a dictionary has either."""
        stem, reasons = self.table.stem_of[entry], self.table.reasons
        return bool(stem != entry and (reasons[entry] in _BY_DICTIONARY or reasons[stem] in _BY_DICTIONARY))


def _part_from_shorter(families: _Families, base: int, bases: set[int]) -> None:
    """A word without affixes is a base form: `news` is no form of `new`, and names its own family."""
    members = list(families.of(base))
    words = {entry: families.table.entries[entry] for entry in members}
    word, stem = words[base], int(families.stem_of[base])
    if families.is_dictionary_form(base):  # `went` has no affix either, and is still a form of `go`
        if families.table.entries[stem] in word:
            families.move([entry for entry in members if word in words[entry]], base)
        return
    rivals = [entry for entry in members if entry != base and (entry in bases or words[entry] in word)]
    rivals = [entry for entry in rivals if not families.is_dictionary_form(entry)]
    keeper = min([base, *rivals])  # the commonest keeps the words that could be forms of either

    def owner(entry: int) -> int:
        inside = [each for each in [base, *rivals] if words[each] in words[entry]]
        return max(inside, key=lambda each: len(words[each]), default=keeper)

    has_lemma = families.has_lemma(base)
    for entry in members:
        if not (has_lemma and owner(entry) == keeper):
            families.move([entry], owner(entry))


def _join_stem(families: _Families, entry: int, peeled: list[str], known: Mapping[str, int], bases: set[int]) -> int:
    """Put a word with affixes with the nearest known word that is left without them. Returns that, or -1."""
    table, members = families.table, families.of(entry)
    targets = [known[form] for form in peeled if form in known and table.reasons[known[form]] != Reason.STRIPPED]
    if any(target in members for target in targets):
        return -1
    is_form = families.is_dictionary_form(entry)
    if is_form and known.get(peeled[0]) not in targets:  # `ge + gang + en` is still no form of `Gang`
        return -1
    if not targets:  # `kaupungi + ssa`: a stem that is no word says only where the family's words may part
        core = shared_start(*(table.entries[member] for member in members))
        if len(members) > 1 and core <= len(peeled[0]):
            return -1
        targets = [known[peeled[-1]]]
    alone = is_form or families.has_lemma(entry) or not bases.isdisjoint(members)
    families.move([entry] if alone else members, int(families.stem_of[targets[0]]))
    return targets[0]


def annotation_claims(table: Settled, annotated: Mapping[str, bytes]) -> Claims:
    """Return the claims of the annotated words, of the relatives that go with them, and of their written stems.

    `annotated` has the tags of words that are entries.
    """
    entries = dict(zip(annotated, table.find(annotated).tolist()))
    peelings = {
        word: _peelings(word, annotated[word])
        for word in sorted(annotated, key=len)  # a word settles before those that are built on it
        if table.reasons[entries[word]] != Reason.LISTED
    }
    size = len(table.entries)
    written = Strings.of(sorted({peeled[-1] for peeled in peelings.values() if peeled}))
    written = written.take(np.flatnonzero(table.entries.find(written) < 0))
    table = table.with_claims(Claims(written, written, Reason.STRIPPED))
    forms = [form for peeled in peelings.values() for form in peeled]
    known = {form: entry for form, entry in zip(forms, table.find(forms).tolist()) if entry >= 0}
    bases = {entries[word] for word, peeled in peelings.items() if not peeled}

    own = [entries[word] for word in peelings]
    reasons, percents, links = table.reasons.copy(), table.percents.copy(), table.links.copy()
    reasons[own], percents[own], links[own] = Reason.ANNOTATED, 0, -1
    families, first_with_stem = _Families(table), dict[str, int]()
    for word, peeled in peelings.items():
        if not peeled:
            _part_from_shorter(families, entries[word], bases)
    for word, peeled in peelings.items():
        if peeled:
            links[entries[word]] = _join_stem(families, entries[word], peeled, known, bases)
            stem = known[peeled[-1]]
            if table.reasons[stem] == Reason.STRIPPED:  # the words that share it share a family, and it follows
                first = links[stem] = first_with_stem.setdefault(peeled[-1], entries[word])
                if not families.is_dictionary_form(entries[word]):
                    families.move([entries[word]], int(families.stem_of[first]))
                families.move([stem], int(families.stem_of[first]))

    has_moved = families.stem_of != table.stem_of
    spelled = np.where(has_moved, AS_TYPED, table.spelled)
    chosen = np.flatnonzero(has_moved | (reasons != table.reasons) | (np.arange(len(reasons)) >= size))
    claims = Settled(table.entries, families.stem_of, reasons, percents, spelled, links).claims(chosen)
    return claims._replace(is_apart=(table.stem_of[table.stem_of] != table.stem_of)[chosen] & ~has_moved[chosen])
