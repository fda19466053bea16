"""What the rules leave of known words, so that an unseen form finds its family by the same remainder."""

from collections.abc import Iterator

import numpy as np

from morphseg.lexicon.affix_rules import Rules
from morphseg.lexicon.table import SUFFIX_ROUNDS, Reason, TableLexicon
from morphseg.text.strings import Array, Spans, Strings, number
from morphseg.training.trust import Claims, Settled

_BATCH = 100_000  # words
_OWNING_SHARE = 0.5  # of the words that leave a remainder must be one family's, or it leads to none


def remainder_claims(table: Settled, words: Array, prefixes: Rules, suffixes: Rules, shortest: int) -> Iterator[Claims]:
    """Yield the claims of each round of stripping: `stud` gets the lemma of `studies`. `words` are entries' numbers."""
    codes, starts, ends = table.entries.codes, table.entries.starts[words], table.entries.ends[words]
    starts = starts + prefixes.applied(shortest, at_end=False).strip_sizes(codes, starts, ends)
    for _ in range(SUFFIX_ROUNDS):
        ends = ends - suffixes.applied(shortest, at_end=True).strip_sizes(codes, starts, ends)
        yield _owned_remainders(table, words, Spans(codes, starts, ends))


def _owned_remainders(table: Settled, words: Array, remainders: Spans) -> Claims:
    """Return a claim for each remainder that is no entry, and that mostly the words of one family leave."""
    new = np.flatnonzero(table.entries.find(remainders) < 0)
    words, remainders = words[new], remainders.where(new)
    remainder = remainders.number()[0]
    claim, firsts = number(remainder * len(table.entries) + table.stem_of[words])
    shares = np.bincount(claim) / np.bincount(remainder)[remainder[firsts]]
    strong = firsts[shares >= _OWNING_SHARE]
    won = strong[number(remainder[strong])[1]]
    lemmas, links = table.entries.take(table.stem_of[words[won]]), table.entries.take(words[won])
    return Claims(remainders.where(won).copied(), lemmas, Reason.STRIPPED, links=links)


def _lost_words(lexicon: TableLexicon, words: Strings) -> tuple[Array, Strings]:
    """Return the words outside the table whose remainder is no entry and no word, the shortest first, with those."""
    rare = np.flatnonzero(lexicon.entries.find(words) < 0)
    batches = (words.take(rare[first : first + _BATCH]) for first in range(0, len(rare), _BATCH))
    remainders = Strings.of_batches(map(lexicon.stems, batches))
    lengths = words.lengths[rare]
    # A view, so that the table which `find` builds does not stay with the vocabulary.
    is_word = Strings(words.codes, words.offsets).find(remainders) >= 0
    lost = np.flatnonzero((lexicon.entries.find(remainders) < 0) & (remainders.lengths < lengths) & ~is_word)
    lost = lost[np.argsort(lengths[lost], kind="stable")]
    return rare[lost], remainders.take(lost)


def rare_word_claims(lexicon: TableLexicon, words: Strings) -> list[Claims]:
    """Return claims for the words that lead to no family: the shortest of those with one remainder is their lemma."""
    lost, remainders = _lost_words(lexicon, words)
    remainders, group = remainders.distinct()
    names = words.take(lost[number(group)[1]])
    return [Claims(names, names, Reason.LEARNED), Claims(remainders, names, Reason.STRIPPED, links=names)]
