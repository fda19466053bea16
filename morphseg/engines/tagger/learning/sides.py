"""Evidence from counting: what else in the vocabulary has the same letters on one side of a gap."""

from collections.abc import Iterator

import numpy as np

from morphseg.counts import WordCounts
from morphseg.engines.tagger.learning.gaps import HASH_FACTOR, Features, Gaps
from morphseg.text._strings import Index
from morphseg.text.strings import Array, number
from morphseg.text.words import MAX_WORD_LENGTH

_LONGEST_OPTIONAL = 4  # letters


def branching(ids: Array, letters: Array, ended: Array) -> tuple[Array, Array, Array]:
    """Harris's measures for a side: its variety of next letters, their entropy, and this letter's surprise.

    `ended` says where the side is a word, so that the word's edge counts as one more next letter.
    """
    pairs, firsts = number(ids.astype(np.uint64) << 21 | letters)
    parents, counts = ids[firsts], np.bincount(pairs)
    edge = np.bincount(parents, ended[firsts]) > 0
    totals = np.bincount(parents, counts) + edge
    entropy = np.log(totals) - np.bincount(parents, counts * np.log(counts)) / totals
    variety = np.log(np.bincount(parents) + edge)
    surprise = np.log(totals[parents] / counts)
    return (variety.astype(np.float32)[ids], entropy.astype(np.float32)[ids], surprise.astype(np.float32)[pairs])


def corpus_features(gaps: Gaps, corpus: WordCounts) -> Features:
    words, scale = corpus.words, np.log(max(len(corpus), 2))
    yield "before", 2 * np.log1p(gaps.before, dtype=np.float32) - 3
    yield "after", 2 * np.log1p(gaps.after, dtype=np.float32) - 3
    yield "second", gaps.before == 1
    yield "last", gaps.after == 1
    yield "apostrophe", words.codes == ord("'")
    logs = np.log(corpus.counts).astype(np.float32)
    is_word = {}
    word_ids = [words.find(spans) for spans in words.edges()]
    for side, found, letters in zip(("head", "tail"), word_ids, (words.codes, np.roll(words.codes, 1))):
        side_length = gaps.before if side == "head" else gaps.after
        is_word[side] = known = ((found >= 0) & gaps.inner).astype(np.float32)
        variety, entropy, surprise = branching(gaps.groups[side], letters, known)
        yield f"{side} is word", known
        yield f"{side} frequency", known * (logs[found] - logs.min()) / 3
        yield f"{side} frequency ratio", known * (logs[found] - logs[gaps.word]) / 3
        # A frequent word that reaches across the gap speaks against it.
        frequency = known * (logs[found] - logs.min() + 1) * (side_length >= 3)
        across = gaps.highest(frequency, 1 if side == "head" else -1)
        yield f"longer {side} frequency", across / 3
        yield f"longer {side} frequency ratio", (across - frequency) / 3
        yield f"{side} words", np.log(gaps.size(side)) / 2
        yield f"{side} share", (np.log(gaps.size(side)) - scale) / 2 + 3
        yield f"{side} variety", variety
        yield f"{side} entropy", entropy
        yield f"{side} surprise", surprise
        # What is usual at this distance from the word's edge says nothing of a boundary.
        distance = np.minimum(side_length, 12)
        yield (
            f"{side} excess entropy",
            2 * (entropy - (np.bincount(distance, entropy) / np.maximum(np.bincount(distance), 1))[distance]),
        )
        for group in ("tail", "next2", "next3", "around") if side == "head" else ("head", "last3", "around"):
            yield f"{side} is word, by {group}", 4 * gaps.others(group, known)
            yield f"{side} entropy, by {group}", 2 * gaps.others(group, entropy)
    # A stem is strong if its other affixes are productive, and an affix if its other stems are strong.
    for stem, affix in [("head", "tail"), ("tail", "head")]:
        productive = gaps.others(affix, is_word[stem], 5)
        strength = np.log1p(gaps.others(stem, productive) * gaps.size(stem) + is_word[stem])
        yield f"{stem} strength", strength
        yield f"{stem} purity", 4 * gaps.others(stem, productive)
        yield f"{affix} strength as an affix", gaps.others(affix, strength, 2)
    both_shared = ((gaps.size("head") > 1) & (gaps.size("tail") > 1)).astype(np.float32)
    for group in ("head", "tail", "around", "next2", "last3"):
        yield f"both sides shared, by {group}", 4 * gaps.others(group, both_shared)
    common = np.log(gaps.size("tail")) / scale
    yield "endings' commonness", 6 * gaps.others("head", common)
    yield "beginnings' commonness", 6 * gaps.others("tail", np.log(gaps.size("head")) / scale)


def _are_words_without(gaps: Gaps) -> Iterator[tuple[int, Array]]:
    """For each size, whether the word is still one without so many letters after the gap.

    Hashes suffice for evidence.
    """
    heads, tails = gaps.words.edge_hashes()
    powers = np.cumprod(np.append(np.uint64(1), np.full(MAX_WORD_LENGTH, HASH_FACTOR)))
    known = Index()
    known.add(gaps.words.hashes())
    for size in range(1, _LONGEST_OPTIONAL + 1):
        shortened = heads * powers[np.maximum(gaps.after - size, 0)] + np.roll(tails, -size)
        yield size, gaps.inner & (gaps.after > size) & (known.find(shortened) >= 0)


def optional_features(gaps: Gaps) -> Features:
    """A morph inside a word shows itself when the word also stands without it."""
    starts, ends, found = np.zeros((3, len(gaps.word)), np.float32)
    for size, is_word in _are_words_without(gaps):
        optional = is_word.astype(np.float32)
        ids = number(gaps.letters(0, size) * (gaps.inner & (gaps.after > size)))[0]
        elsewhere = (np.bincount(ids, optional)[ids] - optional) / (np.bincount(ids)[ids] + 3)
        strength = optional * (0.05 + elsewhere)
        starts, ends = np.maximum(starts, strength), np.maximum(ends, np.roll(strength, size))
        found += optional + np.roll(optional, size)
    yield "optional start", 6 * np.sqrt(starts)
    yield "optional end", 6 * np.sqrt(ends)
    yield "optionals", found
    yield "optionals, by around", 6 * gaps.others("around", np.minimum(found, 1))
