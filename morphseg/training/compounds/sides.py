"""Learns from a lexicon's own stems which strings start and end compounds, and how first members are linked."""

from typing import NamedTuple, Self

import numpy as np

from morphseg.lexicon.compounds import SEAM_PLACES, Links, Sides
from morphseg.lexicon.guesser import Standing
from morphseg.lexicon.table import TableLexicon
from morphseg.text._table import span_hashes
from morphseg.text.strings import Array, Spans, Strings, number, ranges
from morphseg.training.dictionary.entries import has_hyphen
from morphseg.training.families.network import as_column

_STEMS = 100_000  # the commonest, which are cut in every place
_SHORTEST, _SOLID = 2, 4  # letters. A solid word is seldom inside another by chance
_LONGEST_LINK = 3
_LINKS, _LEAST_SHARE_OF_LINK, _LEAST_FRONTS_OF_LINK = 16, 0.004, 4
_ROUNDS = 3


class Cuts(NamedTuple):
    """Every way to cut the commonest stems in two, with the known word on each side, or -1."""

    lexicon: TableLexicon
    uses: Array  # for each entry that is a stem, the count of its forms
    stem: Array
    fronts: Spans
    heads: Spans
    front: Array
    head: Array

    @classmethod
    def of(cls, lexicon: TableLexicon, uses: Array) -> Self:
        entries, stem_of = lexicon.entries, lexicon.stem_of
        stems = np.flatnonzero((stem_of == np.arange(len(entries))) & (lexicon.standing != Standing.HIDDEN))
        stems = stems[~has_hyphen(entries.take(stems))]
        stems = stems[np.argsort(-uses[stems], kind="stable")[:_STEMS]]
        sizes = np.maximum(entries.lengths[stems] - 2 * _SHORTEST + 1, 0)
        stem, cut = np.repeat(stems, sizes), ranges(entries.starts[stems] + _SHORTEST, sizes)
        fronts, heads = Spans(entries.codes, entries.starts[stem], cut), Spans(entries.codes, cut, entries.ends[stem])

        def words(side: Spans) -> Array:
            found = entries.find(side)
            return np.where((lexicon.standing[found] != Standing.HIDDEN) & (stem_of[found] != stem), found, -1)

        return cls(lexicon, uses, stem, fronts, heads, words(fronts), words(heads))

    def is_solid(self, side: Spans, entry: Array) -> Array:
        """Return whether that side of each cut is a long word that is in use, and no mere fragment of the list."""
        lemma = self.lexicon.stem_of[entry]
        in_use = (self.lexicon.standing[lemma] == Standing.DICTIONARY_WORD) | (self.uses[lemma] >= self.uses[self.stem])
        return (entry >= 0) & (side.ends - side.starts >= _SOLID) & in_use


def _beginnings(words: Strings) -> tuple[Array, Spans, Spans]:
    """Return each word cut short by up to a link's length: the word's number, what stays and what goes."""
    sizes = np.clip(words.lengths - _SHORTEST, 0, _LONGEST_LINK + 1)
    word = np.repeat(np.arange(len(words)), sizes)
    cut = words.ends[word] - ranges(np.zeros(len(words), np.int64), sizes)
    return word, Spans(words.codes, words.starts[word], cut), Spans(words.codes, cut, words.ends[word])


def learn_links(cuts: Cuts) -> Links:
    """Return the commonest ways in which a first member differs from a lemma: `arbeits` from `arbeit` by `s`.

    Each front of several solid heads shares one vote among the lemmas that start as it does. Common links and common
    lemmas get more of it, in some rounds.
    """
    entries, stem_of, uses = cuts.lexicon.entries, cuts.lexicon.stem_of, cuts.uses
    chosen = np.flatnonzero(cuts.is_solid(cuts.heads, cuts.head) & (cuts.fronts.ends - cuts.fronts.starts >= _SOLID))
    chosen = chosen[number(cuts.stem[chosen])[1]]  # the longest head, or `ver` of `arbeitsver|trag` would seem a link
    ids, firsts = cuts.fronts.where(chosen).number()
    fronts = cuts.fronts.where(chosen).where(firsts[np.bincount(ids, minlength=len(firsts)) > 1]).copied()
    lemmas = np.unique(stem_of[cuts.stem])
    (front, front_kept, lost), (lemma, lemma_kept, gained) = _beginnings(fronts), _beginnings(entries.take(lemmas))

    kept, kept_of_front = front_kept.copied().distinct()
    kept_of_lemma = kept.find(lemma_kept)
    by_kept = np.argsort(kept_of_lemma, kind="stable")
    starts, ends = (np.searchsorted(kept_of_lemma[by_kept], kept_of_front, side) for side in ("left", "right"))
    of_front, of_lemma = np.repeat(np.arange(len(front)), ends - starts), by_kept[ranges(starts, ends - starts)]
    lost, gained = lost.where(of_front), gained.where(of_lemma)
    first_letters = [
        np.append(each.codes, 0)[np.where(each.starts < each.ends, each.starts, -1)] for each in (lost, gained)
    ]
    is_plain = (first_letters[0] != first_letters[1]) | (first_letters[0] == 0)  # `ts` to `t` is `s` to nothing
    lost, gained, voter = lost.where(is_plain), gained.where(is_plain), front[of_front[is_plain]]
    weights = (uses[lemmas[lemma[of_lemma[is_plain]]]] + 1) ** 0.5

    link, examples = number(lost.number()[0] << 32 | gained.number()[0])
    votes = np.bincount(link, minlength=len(examples)).astype(float)
    for _ in range(_ROUNDS):
        odds = weights * votes[link]
        votes = np.bincount(link, odds / np.bincount(voter, odds)[voter], len(examples))
    shares = votes / max(votes.sum(), 1)
    changes = (lost.ends > lost.starts)[examples] | (gained.ends > gained.starts)[examples]
    best = np.argsort(-shares, kind="stable")
    best = best[(changes & (shares >= _LEAST_SHARE_OF_LINK) & (votes >= _LEAST_FRONTS_OF_LINK))[best]][:_LINKS]
    costs = as_column(1 - np.log(shares[best])).astype(np.uint8)
    return Links(lost.where(examples[best]).copied(), gained.where(examples[best]).copied(), costs)


def _sides(cuts: Cuts, side: Spans, entry: Array, other_is_word: Array, other: Spans) -> Sides:
    """Return what the cuts say of the strings on one side: `pet` ends many words that start with no word."""
    ids, firsts = side.number()
    can_tell = other.ends - other.starts >= _SOLID
    compounds, words = (np.bincount(ids, each, len(firsts)) for each in (other_is_word, can_tell))
    inside = np.bincount(ids, cuts.uses[cuts.stem], len(firsts))
    alone = np.where(entry[firsts] >= 0, cuts.uses[cuts.lexicon.stem_of[entry[firsts]]], 0)
    facts = [np.log1p(compounds), 5 * compounds / (words + 2), 5 * np.sqrt(alone / (alone + inside + 1))]
    kept = np.flatnonzero((compounds > 1) | (entry[firsts] >= 0))
    return Sides(side.where(firsts[kept]).copied(), np.ascontiguousarray(as_column(np.array(facts).T[kept]), np.uint8))


def _seams(cuts: Cuts, is_seam: Array) -> Array:
    """Return `Compounds.seams`. German has `tsv` at seams alone, and `sch` hardly ever across one."""
    seams, total, at = np.zeros(SEAM_PLACES), np.zeros(SEAM_PLACES), cuts.heads.starts
    for reach in range(1, _SHORTEST + 1):
        place = (span_hashes(cuts.heads.codes, at - reach, at + reach) % np.uint64(SEAM_PLACES)).astype(np.int64)
        seams += np.bincount(place, is_seam, SEAM_PLACES)
        total += np.bincount(place, minlength=SEAM_PLACES)
    usual = (is_seam.sum() + 1) / (len(is_seam) + 1)
    return as_column(np.clip(4 + np.log((seams + 0.5) / (total * usual + 0.5)), 0, 8)).astype(np.uint8)


def learn_sides(cuts: Cuts, links: Links) -> tuple[Sides, Sides, Array]:
    """Return the facts about first members, those about heads, and those about the letters between them."""
    entries, has_front = cuts.lexicon.entries, cuts.is_solid(cuts.fronts, cuts.front)
    for lost in links.lost.take(np.flatnonzero(links.gained.lengths == 0)):
        at = np.flatnonzero((cuts.head >= 0) & ~has_front & (cuts.fronts.ends - cuts.fronts.starts > len(lost)))
        for back, letter in enumerate(reversed(lost), 1):
            at = at[entries.codes[cuts.fronts.ends[at] - back] == ord(letter)]
        unlinked = Spans(entries.codes, cuts.fronts.starts[at], cuts.fronts.ends[at] - len(lost))
        has_front[at] = cuts._replace(stem=cuts.stem[at]).is_solid(unlinked, entries.find(unlinked))
    has_head = cuts.is_solid(cuts.heads, cuts.head)
    return (
        _sides(cuts, cuts.fronts, cuts.front, has_head, cuts.heads),
        _sides(cuts, cuts.heads, cuts.head, has_front, cuts.fronts),
        _seams(cuts, has_front & has_head),
    )
