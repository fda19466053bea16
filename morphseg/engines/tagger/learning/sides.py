"""Features from counting what else in the vocabulary has the same letters on one side of a gap.

In `walk|ed`, the gap's head is `walk` and its tail `ed`. A side's *next* letter is the one across the gap: `e` for
the head, and `k` for the tail. *Like gaps* are those of one group in `Gaps.groups`. The constants only scale each
feature into a column's range.
"""

from collections.abc import Iterator

import numpy as np

from morphseg.counts import WordCounts
from morphseg.engines.tagger.learning.gaps import HASH_FACTOR, Features, Gaps
from morphseg.text._strings import Index
from morphseg.text.strings import Array, number
from morphseg.text.words import MAX_WORD_LENGTH

_LONGEST_OPTIONAL = 4  # letters


def branching(ids: Array, letters: Array, ended: Array) -> tuple[Array, Array, Array]:
    """Return Harris's measures at each gap: the log of the number of next letters, their entropy, and this one's
    surprise.

    `ids` groups the gaps by one side, and `letters` has each gap's next letter. With `walks`, `walked` and
    `walking`, the head `walk` has three. `ended` says where the side is a word, whose edge then counts as one more.
    """
    pairs, firsts = number(ids.astype(np.uint64) << 21 | letters)
    parents, counts = ids[firsts], np.bincount(pairs)
    edge = np.bincount(parents, ended[firsts]) > 0
    totals = np.bincount(parents, counts) + edge
    entropy = np.log(totals) - np.bincount(parents, counts * np.log(counts)) / totals
    variety = np.log(np.bincount(parents) + edge)
    surprise = np.log(totals[parents] / counts)
    return (variety.astype(np.float32)[ids], entropy.astype(np.float32)[ids], surprise.astype(np.float32)[pairs])


def _position_features(gaps: Gaps) -> Features:
    """Yield where the gap is in its word."""
    yield "before", 2 * np.log1p(gaps.before, dtype=np.float32) - 3  # the number of letters before it
    yield "after", 2 * np.log1p(gaps.after, dtype=np.float32) - 3  # and after it
    yield "second", gaps.before == 1  # it follows the first letter: `w|alked`
    yield "last", gaps.after == 1  # it precedes the last letter: `walke|d`
    yield "apostrophe", gaps.words.codes == ord("'")  # it precedes an apostrophe: `dog|'s`


def _frequency_features(gaps: Gaps, side: str, counts: Array, word_ids: Array, is_word: Array) -> Features:
    """Yield whether one side of the gap is a word, and how common: the head of `walk|ed` is."""
    logs = np.log(counts).astype(np.float32)
    length, outward = (gaps.before, 1) if side == "head" else (gaps.after, -1)
    yield f"{side} is word", is_word
    # Its frequency, against the rarest word's and against the whole word's.
    yield f"{side} frequency", is_word * (logs[word_ids] - logs.min()) / 3
    yield f"{side} frequency ratio", is_word * (logs[word_ids] - logs[gaps.word]) / 3
    # A frequent word that reaches across the gap speaks against it, as `card` does against `car|ds`.
    frequency = is_word * (logs[word_ids] - logs.min() + 1) * (length >= 3)
    across = gaps.highest(frequency, outward)
    yield f"longer {side} frequency", across / 3
    yield f"longer {side} frequency ratio", (across - frequency) / 3


def _branching_features(gaps: Gaps, side: str, is_word: Array, log_size: float) -> Features:
    """Yield how freely words go on past one side of the gap: `walk` has many next letters, and `wal` few."""
    codes = gaps.words.codes
    length, next_letters = (gaps.before, codes) if side == "head" else (gaps.after, np.roll(codes, 1))
    variety, entropy, surprise = branching(gaps.groups[side], next_letters, is_word)
    # How many words have this side, as a number and as a share of the vocabulary.
    yield f"{side} words", np.log(gaps.size(side)) / 2
    yield f"{side} share", (np.log(gaps.size(side)) - log_size) / 2 + 3
    yield f"{side} variety", variety  # how many different letters come next in those words
    yield f"{side} entropy", entropy  # how evenly the words spread over those letters
    yield f"{side} surprise", surprise  # how rare this word's next letter is among them
    # What is usual at this distance from the word's edge says nothing of a boundary.
    distance = np.minimum(length, 12)
    usual_entropy = np.bincount(distance, entropy) / np.maximum(np.bincount(distance), 1)
    yield f"{side} excess entropy", 2 * (entropy - usual_entropy[distance])
    # The same at like gaps of other words. "head is word, by tail" asks how often `ed` follows a word.
    for group in ("tail", "next2", "next3", "around") if side == "head" else ("head", "last3", "around"):
        yield f"{side} is word, by {group}", 4 * gaps.others(group, is_word)
        yield f"{side} entropy, by {group}", 2 * gaps.others(group, entropy)


def _paradigm_features(gaps: Gaps, is_word: dict[str, Array], log_size: float) -> Features:
    """Yield how well each side combines elsewhere: `walk` also takes `s` and `ing`, and `ed` also follows `jump`."""
    for stem, affix in [("head", "tail"), ("tail", "head")]:
        # An affix is productive if what it attaches to in other words is mostly a word.
        productive = gaps.others(affix, is_word[stem], 5)
        strength = np.log1p(gaps.others(stem, productive) * gaps.size(stem) + is_word[stem])
        yield f"{stem} strength", strength  # how many other productive affixes this side takes as a stem
        yield f"{stem} purity", 4 * gaps.others(stem, productive)  # how productive they are on average
        yield f"{affix} strength as an affix", gaps.others(affix, strength, 2)  # how strong its other stems are
    # How often, at like gaps, both the head and the tail are found in some other word.
    both_shared = ((gaps.size("head") > 1) & (gaps.size("tail") > 1)).astype(np.float32)
    for group in ("head", "tail", "around", "next2", "last3"):
        yield f"both sides shared, by {group}", 4 * gaps.others(group, both_shared)
    # How common this head's other tails are, and this tail's other heads.
    yield "endings' commonness", 6 * gaps.others("head", np.log(gaps.size("tail")) / log_size)
    yield "beginnings' commonness", 6 * gaps.others("tail", np.log(gaps.size("head")) / log_size)


def corpus_features(gaps: Gaps, corpus: WordCounts) -> Features:
    """Yield the features that come from counting heads and tails, in the order that the shipped trees expect."""
    words, log_size = corpus.words, np.log(max(len(corpus), 2))
    yield from _position_features(gaps)
    is_word = {}
    for side, word_ids in zip(("head", "tail"), [words.find(spans) for spans in words.edges()]):
        is_word[side] = ((word_ids >= 0) & gaps.inner).astype(np.float32)
        yield from _frequency_features(gaps, side, corpus.counts, word_ids, is_word[side])
        yield from _branching_features(gaps, side, is_word[side], log_size)
    yield from _paradigm_features(gaps, is_word, log_size)


def _are_words_without(gaps: Gaps) -> Iterator[tuple[int, Array]]:
    """Yield each size from 1 to 4, with whether dropping that many letters after each gap leaves a word.

    At Finnish `talo|issa`, dropping one leaves `talossa`. Hashes are compared, since a rare collision does a feature no
    harm.
    """
    heads, tails = gaps.words.edge_hashes()
    powers = np.cumprod(np.append(np.uint64(1), np.full(MAX_WORD_LENGTH, HASH_FACTOR)))
    known = Index()
    known.add(gaps.words.hashes())
    for size in range(1, _LONGEST_OPTIONAL + 1):
        shortened = heads * powers[np.maximum(gaps.after - size, 0)] + np.roll(tails, -size)
        yield size, gaps.inner & (gaps.after > size) & (known.find(shortened) >= 0)


def optional_features(gaps: Gaps) -> Features:
    """Yield the signs of letters that a word can do without, as `taloissa` can without `i`. Those are often a morph."""
    starts, ends, found = np.zeros((3, len(gaps.word)), np.float32)
    for size, is_word in _are_words_without(gaps):
        optional = is_word.astype(np.float32)
        # How often the same letters can be left out of other words.
        ids = number(gaps.letters(0, size) * (gaps.inner & (gaps.after > size)))[0]
        elsewhere = (np.bincount(ids, optional)[ids] - optional) / (np.bincount(ids)[ids] + 3)
        strength = optional * (0.05 + elsewhere)
        starts, ends = np.maximum(starts, strength), np.maximum(ends, np.roll(strength, size))
        found += optional + np.roll(optional, size)
    yield "optional start", 6 * np.sqrt(starts)  # how surely such letters start at the gap
    yield "optional end", 6 * np.sqrt(ends)  # or end at it
    yield "optionals", found  # how many such strings start or end at it
    yield "optionals, by around", 6 * gaps.others("around", np.minimum(found, 1))  # how often like gaps have one
