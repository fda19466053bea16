"""The order in which sources are believed, and the one function that makes a table of what they claim."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from morphseg.lexicon.spellings import AS_TYPED
from morphseg.lexicon.table import Reason
from morphseg.text.strings import Array, Strings, best_of_each

# What is known beats what is guessed.
ORDER = (
    Reason.LISTED,
    Reason.ANNOTATED,
    Reason.CORRECTED,
    Reason.DICTIONARY,
    Reason.RARE,
    Reason.RESPELLED,
    Reason.GUESSED,
    Reason.LEARNED,
    Reason.STRIPPED,
)
TRUST = np.array([len(ORDER) - ORDER.index(reason) for reason in Reason])  # by reason; the higher wins
_LONGEST_CHAIN = 8


class Claims(NamedTuple):
    """Folded forms with the lemma that a source gives each. Any array may be one value for all."""

    forms: Strings
    lemmas: Strings
    reasons: Array | Reason
    percents: Array | int = 0  # how sure the source is
    spelled: Array | int = AS_TYPED  # the lemma's spelling, as `Spellings.of_entry` has it
    is_apart: Array | bool = False  # the lemma's capital tells it from another word: `Sucht`, beside `sucht`
    links: Strings | None = None  # the word that each followed to its lemma, or an empty string


class Settled(NamedTuple):
    """A table with one lemma for each entry."""

    entries: Strings
    stem_of: Array
    reasons: Array
    percents: Array
    spelled: Array
    links: Array  # the entry that each followed to its lemma, or -1

    def find(self, words: Collection[str]) -> Array:
        """Return each word's entry, or -1."""
        return self.entries.find(Strings.of(words))

    def claims(self, chosen: Array) -> Claims:
        """Return what the table says of the chosen entries."""
        stems = self.stem_of[chosen]
        return Claims(
            self.entries.take(chosen),
            self.entries.take(stems),
            self.reasons[chosen],
            self.percents[chosen],
            self.spelled[chosen],
            self.stem_of[stems] != stems,
            linked_words(self.entries, self.links[chosen]),
        )

    def with_claims(self, *sources: Claims) -> "Settled":
        """Return the table settled anew with further claims, which win ties. Its entries keep their numbers."""
        if not any(len(each.forms) for each in sources):
            return self
        return settle([*sources, self.claims(np.arange(len(self.entries)))], self.entries)


def linked_words(words: Strings, links: Array) -> Strings:
    """Return the word that each link names, as `Claims.links` has it."""
    return words.spans(words.starts[links], np.where(links >= 0, words.ends[links], words.starts[links]))


def _links(sources: list[Claims], entries: Strings) -> Array:
    """Return the entry that each claim followed, or -1."""
    return np.concatenate(
        [np.full(len(each.forms), -1) if each.links is None else entries.find(each.links) for each in sources]
    )


def settle(sources: Iterable[Claims], first: Strings | None = None) -> Settled:
    """Return the table in which each form has its most trusted claim, and every lemma is its own lemma.

    Where `b` is claimed as the lemma of `a`, and `c` as that of `b`, the more trusted claim decides: `b` becomes a
    lemma, or `a` follows it to `c`. Only the user's own list may keep both. Of equal claims, the earlier wins.

    Entries stand in order of first mention, after the words of `first`, which must each have a claim.
    """
    sources = list(sources)
    first = first or Strings.of([])
    mentioned = [first, *(each.forms for each in sources), *(each.lemmas for each in sources)]
    entries, ids = Strings.joined(mentioned).distinct()
    forms, lemmas = np.split(ids[len(first) :], 2)
    reasons, percents, spelled, is_apart = (
        np.concatenate([np.broadcast_to(getattr(each, field), len(each.forms)) for each in sources])
        for field in ("reasons", "percents", "spelled", "is_apart")
    )
    trust = TRUST[reasons]
    claim = np.full(len(entries), -1)  # the one that decides each entry
    winners = best_of_each(forms, trust)
    claim[forms[winners]] = winners
    stem_of = np.where(claim >= 0, lemmas[claim], np.arange(len(entries)))

    naming = winners[forms[winners] != lemmas[winners]]
    naming = naming[best_of_each(lemmas[naming], trust[naming] - 0.5 * is_apart[naming])]  # for each lemma
    named, rival = lemmas[naming], claim[lemmas[naming]]
    is_both_listed = (reasons[naming] == Reason.LISTED) & (reasons[rival] == Reason.LISTED)
    outranks = (stem_of[named] != named) & (trust[naming] >= trust[rival]) & ~is_apart[naming] & ~is_both_listed
    promoted = naming[(rival < 0) | outranks]
    stem_of[lemmas[promoted]], claim[lemmas[promoted]] = lemmas[promoted], promoted

    spelling_of = spelled[claim]
    may_follow = ~is_apart[claim] & (reasons[claim] != Reason.LISTED)
    for _ in range(_LONGEST_CHAIN):
        following = np.flatnonzero(may_follow & (stem_of[stem_of] != stem_of))
        spelling_of[following], stem_of[following] = spelling_of[stem_of[following]], stem_of[stem_of[following]]
    is_unspelled = (spelling_of == AS_TYPED) & (stem_of[stem_of] == stem_of)
    spelling_of[is_unspelled] = spelling_of[stem_of[is_unspelled]]
    small = reasons[claim].astype(np.uint8), percents[claim].astype(np.uint8)
    links = np.where(forms[claim] == np.arange(len(entries)), _links(sources, entries)[claim], -1)
    return Settled(entries, stem_of.astype(np.int32), *small, spelling_of.astype(np.int32), links.astype(np.int32))
