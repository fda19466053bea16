"""Enters what the rules leave of known words, so that an unseen form finds its family by the same remainder."""

import numpy as np

from morphseg.lexicon.affix_rules import Rules
from morphseg.lexicon.table import SUFFIX_ROUNDS, Reason, TableLexicon
from morphseg.text.strings import Array, Spans, Strings, number
from morphseg.training.families.table import Table

_BATCH = 100_000  # words
_OWNING_SHARE = 0.5  # of the words that leave a remainder must be one family's, or it leads to none


def add_stripped(table: Table, words: Array, prefixes: Rules, suffixes: Rules, shortest: int) -> None:
    """`words` are entries."""
    codes, starts, ends = table.entries.codes, table.entries.starts[words], table.entries.ends[words]
    starts = starts + prefixes.applied(shortest, at_end=False).strip_sizes(codes, starts, ends)
    for _ in range(SUFFIX_ROUNDS):
        ends = ends - suffixes.applied(shortest, at_end=True).strip_sizes(codes, starts, ends)
        _add_remainders(table, words, Spans(codes, starts, ends))


def _add_remainders(table: Table, words: Array, remainders: Spans) -> None:
    codes, starts, ends = remainders
    new = np.flatnonzero(table.entries.find(remainders) < 0)
    words, starts, ends = words[new], starts[new], ends[new]
    remainder = Spans(codes, starts, ends).number()[0]
    claim, firsts = number(remainder * len(table.entries) + table.stem_of[words])
    shares = np.bincount(claim) / np.bincount(remainder)[remainder[firsts]]
    strong = firsts[shares >= _OWNING_SHARE]
    won = strong[number(remainder[strong])[1]]
    table.add(table.entries.spans(starts[won], ends[won]), table.stem_of[words[won]], words[won], Reason.STRIPPED)


def _lost_words(table: Table, stemmer: TableLexicon, words: Strings) -> tuple[Array, Strings]:
    """The words outside the table whose remainder is no entry and no word, the shortest first, with those."""
    rare = np.flatnonzero(table.entries.find(words) < 0)
    batches = (words.take(rare[first : first + _BATCH]) for first in range(0, len(rare), _BATCH))
    remainders = Strings.of_batches(map(stemmer.stems, batches))
    lengths = words.lengths[rare]
    # A view, so that the table which `find` builds does not stay with the vocabulary.
    is_word = Strings(words.codes, words.offsets).find(remainders) >= 0
    lost = np.flatnonzero((table.entries.find(remainders) < 0) & (remainders.lengths < lengths) & ~is_word)
    lost = lost[np.argsort(lengths[lost], kind="stable")]
    return rare[lost], remainders.take(lost)


def name_rare_words(table: Table, stemmer: TableLexicon, words: Strings) -> None:
    """Where words outside the table lead to no family, the shortest of those with one remainder becomes their stem."""
    lost, remainders = _lost_words(table, stemmer, words)
    remainders, group = remainders.distinct()
    names = np.arange(len(remainders)) + len(table.entries)
    table.add_alone(words.take(lost[number(group)[1]]), Reason.LEARNED)
    table.add(remainders, names, names, Reason.STRIPPED)
