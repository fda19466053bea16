"""The lemmas that the user lists, and how the user spells them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from morphseg.lexicon.spellings import AS_FOLDED, AS_TYPED, Spellings
from morphseg.lexicon.table import Reason, TableLexicon
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Strings
from morphseg.training.trust import Claims, Settled

_NO_WORDS = Strings.of([])
_NO_SPELLINGS = Spellings(_NO_WORDS, np.zeros(0, np.int32), _NO_WORDS, _NO_WORDS, capitalises_nouns=False)


@dataclass(frozen=True)
class ListedLemmas:
    """The user's list, beside the lexicon that it adds to, if there is one."""

    given: Mapping[str, str]  # each folded form's lemma, as the user wrote it
    spelling: Spelling
    base: TableLexicon | None = None

    @cached_property
    def folded(self) -> dict[str, str]:
        """Each form's lemma as a table has it: `strasse` for `Straße`."""
        return dict(zip(self.given, map(self.spelling.host, self.spelling.fold_many(list(self.given.values())))))

    @cached_property
    def _known(self) -> Spellings:
        return (self.base and self.base.spellings) or _NO_SPELLINGS

    def _in_dictionary(self, lemma: str) -> str | None:
        """Return how the base spells a folded lemma, if it has that as a lemma."""
        if not (self.base and self.base.spellings):
            return None
        entry, stem = self.base.lookup.find(lemma)
        return self.base.spellings.spell(entry, stem) if entry >= 0 and stem == lemma else None

    @cached_property
    def _written(self) -> dict[str, str]:
        """Each form's lemma as it will be shown. A bare `haus` shows no spelling, so a dictionary's `Haus` holds."""
        return {
            form: given
            if given != lemma and self.spelling.fold(given) == lemma
            else self._in_dictionary(lemma) or lemma
            for (form, given), lemma in zip(self.given.items(), self.folded.values())
        }

    def _is_apart(self, form: str) -> bool:
        """Return whether only a capital tells the form's lemma from a form of another word: `Sucht` from `sucht`."""
        lemma, written = self.folded[form], self._written[form]
        is_homograph = lemma not in self.folded and self._known.homograph(written) == written
        return bool(is_homograph and self.base and self.base.lookup.find(lemma)[1] != lemma)

    @cached_property
    def _entries(self) -> dict[str, tuple[str, str]]:
        """The folded and the written lemma of each listed form, and of each lemma that is not listed as a form."""
        found = {form: (lemma, self._written[form]) for form, lemma in self.folded.items()}
        for form in sorted(self.folded, key=self._written.__getitem__, reverse=True):  # `essen` before `Essen`
            lemma = self.folded[form]
            if lemma not in found and not self._is_apart(form):
                found[lemma] = lemma, self._in_dictionary(lemma) or self._written[form]
        return found

    @cached_property
    def _numbers(self) -> dict[str, int]:
        """The number in `Spellings.lemmas` of each lemma that is not written as it is folded."""
        own = sorted({written for lemma, written in self._entries.values() if written != lemma})
        return {written: number for number, written in enumerate(own, len(self._known.lemmas))}

    def claims(self) -> Claims:
        """Return the claims that each form has its lemma, and that each lemma is its own."""
        lemmas = [lemma for lemma, _ in self._entries.values()]
        spelled = np.array([self._numbers.get(written, AS_FOLDED) for _, written in self._entries.values()], np.int32)
        is_apart = np.array([lemma not in self._entries for lemma in lemmas], bool)
        spells = bool(self._numbers) or self._known is not _NO_SPELLINGS
        return Claims(
            Strings.of(self._entries), Strings.of(lemmas), Reason.LISTED, 0, spelled if spells else AS_TYPED, is_apart
        )

    def spellings(self, table: Settled, moved: Strings = _NO_WORDS) -> Spellings | None:
        """Return the spellings of a table that has these claims, or None if it needs none.

        `moved` are the base's entries that now have another lemma. What their capitals chose holds no more.
        """
        known = self._known
        if not self._numbers and known is _NO_SPELLINGS:
            return None
        gone = set(moved)
        words, lemmas = list(known.homographs), list(known.of_homograph)
        folded = zip(self.spelling.fold_many(words), self.spelling.fold_many(lemmas))
        homographs = {
            word: lemma
            for word, lemma, (form, stem) in zip(words, lemmas, folded)
            if form not in self.folded and form not in gone and stem not in gone
        }
        for form, written in self._written.items():  # `Essen` is its own lemma, though `essen` has the entry
            lemma, usual = self._entries.get(self.folded[form], (None, written))
            if lemma == self.folded[form] and usual != written:
                homographs[written] = written
        return replace(
            known,
            lemmas=known.lemmas.join(Strings.of(self._numbers)),
            of_entry=table.spelled,
            homographs=Strings.of(homographs),
            of_homograph=Strings.of(homographs.values()),
        )
