"""Evidence for a boundary from a ready model's lexicon: a word's lemma, its other forms, its base and its members."""

import numpy as np

from morphseg.engines.tagger.learning.gaps import Features, Gaps
from morphseg.lexicon.guesser import Standing
from morphseg.lexicon.table import Reason, TableLexicon
from morphseg.text.strings import Array, Strings, ranges

_REACH = 4  # letters; a gap further from where two words part is just far from it
_NONE = -6  # a feature's value where it does not apply
_A_STEP = 16  # of the lexicon's commonness
_MOST_FORMS = 0.6  # the share of a lemma's forms that start with its stem
_BASES = 2  # `nation` is the second base of `nationality`
_LEMMAS_SHARE = 0.6  # in a gap's score, beside the word's own
_LONG_TAIL = 6  # letters; a shorter one is often a word by chance


def _shared(words: Strings, others: Strings) -> Array:
    """Return how many letters each word shares with the start of its other: 4 for `tried` and `tries`."""
    gaps = Gaps(words)
    theirs = np.append(others.codes, 0)[np.minimum(others.starts[gaps.word] + gaps.before, len(others.codes))]
    differs = (gaps.before >= others.lengths[gaps.word]) | (theirs != words.codes)
    shared: Array = np.minimum.reduceat(np.where(differs, gaps.before, words.lengths[gaps.word]), words.starts)
    return shared


def _stem_sizes(lexicon: TableLexicon) -> Array:
    """Return for each lemma how many of its letters most of its forms start with: 4 for `sagen`, with `sagt`."""
    forms = np.flatnonzero(~np.isin(lexicon.reasons, [Reason.STRIPPED, Reason.RESPELLED]))
    lemmas = lexicon.stem_of[forms]
    shared = _shared(lexicon.entries.take(forms), lexicon.entries.take(lemmas))
    regular = shared > 1  # `ging` says nothing of where `gehen` inflects
    lemmas, shared = lemmas[regular], shared[regular]
    order = np.lexsort((shared, lemmas))
    known, firsts, counts = np.unique(lemmas[order], return_index=True, return_counts=True)
    sizes = lexicon.entries.lengths.copy()
    sizes[known] = shared[order][firsts + ((1 - _MOST_FORMS) * counts).astype(int)]
    return sizes


def _from(gaps: Gaps, places: Array, applies: Array) -> Array:
    """Return how far each gap lies after a place in its word."""
    return np.where(applies[gaps.word], np.clip(gaps.before - places[gaps.word], -_REACH, _REACH), _NONE)


def features(words: Strings, lexicon: TableLexicon) -> Features:
    """Yield what the lexicon says of the gap before each letter of the folded words."""
    assert lexicon.compounds
    gaps, entries, compounds = Gaps(words), lexicon.entries, lexicon.compounds
    lemmas = Strings.of(lexicon.stems(words))
    lemma, sizes = entries.find(lemmas), _stem_sizes(lexicon)
    with_lemma = _shared(words, lemmas)
    with_forms = np.minimum(with_lemma, np.where(lemma >= 0, sizes[lemma], with_lemma))
    yield "from the lemma's end", _from(gaps, with_lemma, with_lemma > 1)  # 0 in `walk|ed`
    yield "from the stem's end", _from(gaps, with_forms, with_forms > 1)  # 0 in `sag|en` too

    base_of = np.full(len(entries) + 1, -1)
    base_of[compounds.derived] = compounds.bases
    base, root_size = lemma, with_forms
    for step in range(_BASES):
        base = base_of[base]
        with_base = np.minimum(_shared(words, entries.take(base.clip(0))), sizes[base])
        is_suffixed = (base >= 0) & (with_base > 1)
        root_size = np.where(is_suffixed, np.minimum(root_size, with_base), root_size)
        yield f"from the end of base {step + 1}", _from(gaps, with_base, is_suffixed)  # 0 in `teach|er`
    seams = lexicon.seams(words)
    assert seams is not None
    is_plain = (base_of[lemma] < 0) & (np.add.reduceat(seams, words.starts) == 0)
    yield "seam", seams
    yield "from the root's end", _from(gaps, root_size, root_size > 1)
    yield "inside a plain stem", is_plain[gaps.word] & (gaps.before < with_forms[gaps.word])  # `corn|er`
    yield "at a known end", (gaps.before == with_forms[gaps.word]) | (gaps.before == root_size[gaps.word]) | (seams > 0)

    commonness = compounds.commonness[lexicon.stem_of] / _A_STEP
    own = np.where(lemma >= 0, commonness[lemma], 0)[gaps.word]
    yield "lemma's commonness", own
    is_word = lexicon.standing == Standing.DICTIONARY_WORD
    heads, tails = words.edges()
    for side, found in [("head", entries.find(heads)), ("tail", entries.find(tails))]:
        # A word is commoner than what derives from it, as `teach` is and `corn` is not.
        yield f"{side} is a commoner word", np.where((found >= 0) & is_word[found], commonness[found] - own, _NONE)
    lemma_ids = np.flatnonzero((lexicon.stem_of == np.arange(len(entries))) & is_word)
    stems, ids = entries.spans(entries.starts[lemma_ids], entries.starts[lemma_ids] + sizes[lemma_ids]).distinct()
    best = np.zeros(len(stems) + 1)
    np.maximum.at(best, ids, commonness[lemma_ids])
    found = stems.find(heads)
    yield "head is a commoner stem", np.where(found >= 0, best[found] - own, _NONE)  # `zeichn|ung`


def with_lemmas(words: Strings, scores: Array, lexicon: TableLexicon) -> Array:
    """Return the log odds, moved toward those of each member's lemma: `papers` in `newspapers` follows `paper`.

    A long word after a likely cut counts as a member, so `unhappiness` follows `happiness`.
    """
    seams = lexicon.seams(words)
    assert seams is not None
    before_word = (scores > 0) & (Gaps(words).after >= _LONG_TAIL) & (words.find(words.edges()[1]) >= 0)
    members = words.cut((seams > 0) | before_word)
    lemmas = Strings.of(lexicon.stems(members))
    ids = words.find(lemmas)
    known = np.flatnonzero(ids >= 0)
    inner = (_shared(members, lemmas)[known] - 1).clip(0)
    own, theirs = ranges(members.starts[known] + 1, inner), ranges(words.starts[ids[known]] + 1, inner)
    moved = scores.copy()
    moved[own] += _LEMMAS_SHARE * (scores[theirs] - scores[own])
    return moved
