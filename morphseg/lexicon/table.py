"""The lexicon that a model file holds: a table of known words, and rules for all others."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from morphseg.files.archive import State, require
from morphseg.lexicon import _apply
from morphseg.lexicon._guess import Guess
from morphseg.lexicon._parts import Parts
from morphseg.lexicon._terms import StemTerms
from morphseg.lexicon.affix_rules import Rules
from morphseg.lexicon.base import Lexicon
from morphseg.lexicon.compounds import Compounds, Member
from morphseg.lexicon.guesser import Guesser, Standing
from morphseg.lexicon.lemmas import lemma_of, members_of
from morphseg.lexicon.spellings import Spellings
from morphseg.text._cache import Shortcut
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings
from morphseg.text.words import MAX_WORD_LENGTH, character_classes

if TYPE_CHECKING:
    from morphseg.lexicon._split import Splitter

SUFFIX_ROUNDS = 2  # suffixes stack, and the rules have not seen every stack
_FAMILY_SIZES, _A_STEP = [1, 2, 4, 8, 16], 8  # the splitter sees a size as a logarithm, in whole numbers


class Reason(IntEnum):
    """Why an entry has its stem. Model files hold these numbers."""

    LEARNED = 0
    LISTED = 1  # the user gave its lemma
    ANNOTATED = 2
    RESPELLED = 3  # it is another way to write its link
    STRIPPED = 4  # it is no known word, but what the rules leave of its link
    CORRECTED = 5  # the language's list of corrections has it
    DICTIONARY = 6
    GUESSED = 7  # it is in the word list, and not in the dictionary
    RARE = 8  # a dictionary's form that the word list lacks, and that the rules would miss


@dataclass(frozen=True, eq=False)
class TableLexicon(Lexicon):
    """A word is looked up as it is, then without its prefix, then also without a suffix, and without another.

    If none of the four is an entry, the last is the stem. Each array has one item an entry.
    """

    entries: Strings  # the commonest words first
    stem_of: Array  # an entry
    reasons: Array
    links: Array  # the entry that it followed into its family, or -1
    percents: Array  # the chance that the two are forms of one word
    prefixes: Rules
    suffixes: Rules
    shortest: int  # the fewest letters that a rule may leave
    compounds: Compounds | None = None  # a lexicon that is still being learned has none
    guesser: Guesser | None = None  # in place of the two sets of rules, where a dictionary taught
    spellings: Spellings | None = None

    @cached_property
    def lookup(self) -> _apply.Lookup:
        sides = self.prefixes.applied(self.shortest, at_end=False), self.suffixes.applied(self.shortest, at_end=True)
        guess = Guess(self.guesser, self.entries, self.stem_of) if self.guesser else None
        return _apply.Lookup(self.entries, self.stem_of, *sides, character_classes(), guess)

    @cached_property
    def standing(self) -> Array:
        """How far each entry counts as a word, when a compound's members are sought."""
        by_reason = np.full(len(Reason), Standing.LISTED_WORD, np.uint8)
        by_reason[[Reason.CORRECTED, Reason.DICTIONARY, Reason.RARE]] = Standing.DICTIONARY_WORD
        by_reason[[Reason.LISTED, Reason.ANNOTATED]] = (
            Standing.DICTIONARY_WORD if self.guesser else Standing.LISTED_WORD
        )
        by_reason[Reason.STRIPPED] = Standing.HIDDEN
        return by_reason[self.reasons]

    @cached_property
    def splitter(self) -> "Splitter":
        from morphseg.lexicon._split import Splitter

        assert self.compounds
        size, is_form = len(self.entries), ~np.isin(self.reasons, [Reason.STRIPPED, Reason.RARE])
        forms = _A_STEP * np.searchsorted(_FAMILY_SIZES, np.bincount(self.stem_of[is_form], minlength=size))
        bases = np.full(size, -1, np.int32)
        bases[self.compounds.derived] = self.compounds.bases
        return Splitter(self.lookup, self.compounds, self.standing, self._is_lemma(), forms.astype(np.uint8), bases)

    def _is_lemma(self) -> Array:
        """Return whether each entry is a lemma in some case: `spanne` is a verb's form, but `Spanne` a noun."""
        is_lemma = self.stem_of == np.arange(len(self.entries))
        if self.spellings and self.spellings.capitalises_nouns:
            nouns = self.entries.find(Strings.of([lemma.casefold() for lemma in self.spellings.of_homograph]))
            is_lemma[nouns[nouns >= 0]] = True
        return is_lemma.view(np.uint8)

    @property
    def parts_kernel(self) -> Parts:
        return self.splitter

    def stems(self, hosts: Iterable[str]) -> list[str]:
        return self.lookup.stems(hosts)

    def parts(self, hosts: Sequence[str]) -> list[list[str]]:
        return self.parts_kernel.terms_many(hosts)

    def members(self, host: str) -> list[Member]:
        return self.splitter.members(host) if self.compounds else []

    def member_lemmas(self, word: str, spelling: Spelling) -> tuple[str, ...]:
        return members_of(word, self, spelling)

    def seams(self, hosts: Strings) -> Array | None:
        return self.splitter.seams(hosts.codes, hosts.offsets) if self.compounds else None

    def lemma(self, word: str, spelling: Spelling) -> str:
        return lemma_of(word, self, spelling)

    def knows(self, host: str) -> bool:
        return self.lookup.trace(host)[0] >= 0

    def shortcut(self, scheme: str) -> Shortcut | None:
        if scheme not in ("stem", "parts"):
            return None
        return StemTerms(self.lookup, self.parts_kernel if scheme == "parts" else None)

    def explain(self, host: str) -> tuple[list[str], list[str]]:
        from morphseg.lexicon import explanation

        return explanation.explain(self, host)

    def sizes(self) -> dict[str, int]:
        from morphseg.lexicon import explanation

        return explanation.sizes(self)

    def listed_lemmas(self) -> dict[str, str]:
        listed = np.flatnonzero(self.reasons == Reason.LISTED)
        return dict(zip(self.entries.take(listed), self.entries.take(self.stem_of[listed])))

    def state(self) -> dict[str, Any]:
        arrays = {"stems": self.stem_of, "reasons": self.reasons, "percents": self.percents}
        linked = bool((self.links >= 0).any())  # of a dictionary's entries, only respelled ones have links
        links = {"linked": linked, **({"links": self.links} if linked else {})}
        rules = {"prefixes": self.prefixes.state(), "suffixes": self.suffixes.state(), "shortest": self.shortest}
        optional = {"compounds": self.compounds, "guesser": self.guesser, "spellings": self.spellings}
        taught = {name: part.state() for name, part in optional.items() if part}
        return {"entries": self.entries, **arrays, **links, **rules, **taught}

    @classmethod
    def from_state(cls, state: State) -> Self:
        entries, shortest = state.strings("entries"), state.value("shortest", int)
        size = len(entries)
        require(len(entries.table) == size, "a word has two stems")
        require(1 <= shortest <= MAX_WORD_LENGTH, "the shortest stem is out of range")
        prefixes, suffixes = Rules.from_state(state.part("prefixes")), Rules.from_state(state.part("suffixes"))
        has_rules = len(prefixes.affixes) or len(suffixes.affixes)
        require(not (has_rules and "guesser" in state.values), "it has both affix rules and a guesser")
        unlinked = np.broadcast_to(np.int32(-1), size)  # it takes no memory
        return cls(
            entries,
            state.array("stems", np.int32, size, high=size - 1),
            state.array("reasons", np.uint8, size, high=max(Reason)),
            state.array("links", np.int32, size, low=-1, high=size - 1) if state.value("linked", bool) else unlinked,
            state.array("percents", np.uint8, size, high=100),
            prefixes,
            suffixes,
            shortest,
            Compounds.from_state(state.part("compounds"), size),
            Guesser.from_state(state.part("guesser"), size) if "guesser" in state.values else None,
            Spellings.from_state(state.part("spellings"), size) if "spellings" in state.values else None,
        )
