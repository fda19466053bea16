"""Overrides and stop words for a model that knows lemmas and members."""

from collections.abc import Iterator

from morphseg.lexicon._parts import ALONE
from morphseg.lexicon.compounds import Member
from morphseg.lexicon.spellings import capitalised
from morphseg.lexicon.table import TableLexicon
from morphseg.terms.overrides import Overrides
from morphseg.text.spelling import Spelling


class LemmaEdits:
    """Carries each override to the word's forms and to the compounds that hold it, and drops stop words from parts.

    Unless a host is in `words`, the entry that it leads to decides its terms. So an export's tables give the same ones.
    """

    def __init__(
        self, overrides: Overrides, lexicon: TableLexicon, spelling: Spelling, stop_words: frozenset[str]
    ) -> None:
        self._lexicon, self._spelling, self._stop_words = lexicon, spelling, stop_words
        self._terms: dict[str, str] = {}  # by host
        self._renamed = overrides.renamed
        self._whole: dict[str, str] = {}  # by stem, the only term of an overridden lemma's forms
        self._leavers: dict[str, list[str]] = {}  # by stem, the overridden words among its forms, the longest first
        self._members: dict[str, list[str]] = {}  # by stem, the words that were named as its members
        touched = {*self._renamed, *stop_words, *lexicon.stems(stop_words)}
        for word in sorted(overrides.words, key=lambda word: (-len(word), word)):
            term, (entry, stem) = overrides.words[word], lexicon.lookup.resolve(word)
            if " " in term:
                self._members[stem] = term.split()
            elif word not in overrides.names:
                self._terms[word] = term
                if stem == word or entry < 0:  # what the rules leave of an unknown word only stands for its forms
                    self._whole[stem] = term
                else:
                    self._leavers.setdefault(stem, []).append(word)
            touched.update([word, stem], (member.stem for member in lexicon.members(word)[-1:]))
        for name in overrides.names:  # it stays the term of the words that were sent to it
            if self._own_term(name, lexicon.stems([name])[0]):
                self._terms[name] = name
        self._terms |= self._unlisted_forms()
        self.words = {**overrides.words, **self._terms}
        self.touched = frozenset(touched)
        self.families = frozenset({*self._renamed, *self._whole, *self._members})

    def stems(self, hosts: list[str], stems: list[str]) -> list[str]:
        """Return the hosts' stems, given those that the lexicon found."""
        return [self._stem(host, stem) if stem in self.touched else stem for host, stem in zip(hosts, stems)]

    def parts(self, host: str, terms: list[str]) -> list[str]:
        """Return the host's terms under `parts`, given those that the lexicon found."""
        if self.touched.isdisjoint(terms):
            return terms
        stem = terms[0]
        if own := self._own_term(host, stem):
            return [own]
        name = self._renamed.get(stem, stem)
        if stem in self._members:
            return _with_parts(name, self._named_members(stem))
        if members := self._lexicon.members(host):
            return _with_parts(name, list(self._member_terms(self._known_form(host), members)))
        bases = [base for base in terms[1:] if base != stem + ALONE]
        return _with_parts(name, self._unstopped(bases, self.stems(bases, bases)))

    def of_entry(self, entry: str, terms: list[str], scheme: str) -> list[str]:
        """Return the terms of the words that the rules reduce to this entry."""
        return self.parts(entry, terms) if scheme == "parts" else self.stems([entry], terms)

    def of_family(self, stem: str, terms: list[str], scheme: str) -> list[str]:
        """Return the terms of the words of which the rules leave this stem, which is no entry."""
        if stem in self._whole:
            return [self._whole[stem]]
        name = self._renamed.get(stem, stem)
        return _with_parts(name, self._named_members(stem)) if scheme == "parts" else [name]

    def _unlisted_forms(self) -> dict[str, str]:
        """Return the terms of the forms that the rules cut past their overridden word: `druck|ers` for `drucker`."""
        rules = self._lexicon.suffixes
        forms: dict[str, str] = {}
        rests: dict[str, set[str]] = {}  # by a suffix's first letters
        for ending, size in zip(rules.affixes, rules.strips.tolist()) if self._leavers else ():
            for cut in range(len(ending) - size, len(ending)):
                rests.setdefault(ending[len(ending) - size : cut], set()).add(ending[cut:])
        for stem, words in self._leavers.items():
            for word in words:
                found = sorted({word + rest for cut in range(len(word) + 1) for rest in rests.get(word[cut:], ())})
                for form, its_stem in zip(found, self._lexicon.stems(found)):
                    if its_stem == stem and self._is_form_of(word, form, stem) and not self._leaving_term(form, stem):
                        forms.setdefault(form, self._terms[word])
        return forms

    def _stem(self, host: str, stem: str) -> str:
        return self._own_term(host, stem) or self._renamed.get(stem, stem)

    def _known_form(self, host: str) -> str:
        entry = self._lexicon.lookup.trace(host)[0]
        return host if entry < 0 else self._lexicon.entries[entry]

    def _own_term(self, host: str, stem: str) -> str | None:
        """Return the term that an override gives to the host, or to a word that it is a form of."""
        return self._leaving_term(host, stem) or self._whole.get(stem)

    def _leaving_term(self, host: str, stem: str) -> str | None:
        if host in self._terms or stem not in self._leavers:
            return self._terms.get(host)
        form = self._known_form(host)
        return next((self._terms[word] for word in self._leavers[stem] if self._is_form_of(word, form, stem)), None)

    def _is_form_of(self, word: str, form: str, stem: str) -> bool:
        """Return whether a form leaves its family with the word: `druckern` follows `drucker`, and `druck` stays."""
        if form == word:
            return True
        if self._capitalised_lemma(word) == word:  # the dictionary knows that `suchte` is no form of `Sucht`
            return self._capitalised_lemma(form) == word
        return form.startswith(word) and not stem.startswith(word)

    def _capitalised_lemma(self, form: str) -> str | None:
        spellings = self._lexicon.spellings
        lemma = spellings.homograph(capitalised(form)) if spellings else None
        return lemma and self._spelling.fold(lemma)

    def _unstopped(self, forms: list[str], terms: list[str]) -> list[str]:
        return [term for form, term in zip(forms, terms) if self._stop_words.isdisjoint((form, term))]

    def _named_members(self, stem: str) -> list[str]:
        words = list(map(self._spelling.host, self._members.get(stem, ())))
        return self._unstopped(words, self.stems(words, self._lexicon.stems(words)))

    def _member_terms(self, compound: str, members: list[Member]) -> Iterator[str]:
        """Yield the members' terms. Those that together spell an overridden word count as that word."""
        first = 0
        while first < len(members):
            run = self._overridden_run(compound, members, first)
            last, terms = run or (first, self._of_member(compound, members, first))
            yield from terms
            first = last + 1

    def _overridden_run(self, compound: str, members: list[Member], first: int) -> tuple[int, list[str]] | None:
        """Return the last member and the terms of such a word: `freitag` in `kar|frei|tags|abend`."""
        for last in range(len(members) - 1, first, -1):
            word = compound[members[first].start : members[last].start] + members[last].stem
            (stem,) = self._lexicon.stems([word])
            if own := self._own_term(word, stem):
                return last, self._unstopped([word], [own])
            if stem in self._members:
                return last, self._named_members(stem)
        return None

    def _of_member(self, compound: str, members: list[Member], at: int) -> list[str]:
        member = members[at]
        written = compound[member.start : members[at + 1].start if at + 1 < len(members) else None]
        # The splitter reads the stem, so in `laserdrucker` it may have seen only `druck`.
        is_leaver = member.stem in self._leavers and self._lexicon.stems([written]) == [member.stem]
        own = self._own_term(written, member.stem) if is_leaver else None
        return self._unstopped([member.form], [own or self._stem(member.form, member.stem)])


def _with_parts(stem: str, parts: list[str]) -> list[str]:
    terms = list(dict.fromkeys([stem, *parts]))
    return terms if len(terms) > 1 else [stem, stem + ALONE]
