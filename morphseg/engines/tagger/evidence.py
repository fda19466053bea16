"""Language-neutral evidence for a boundary before each letter of a vocabulary. No feature names a letter."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Self

import numpy as np

from morphseg.analysis import PREFIX, STEM, SUFFIX
from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.engines.baseline import Lexicon
from morphseg.engines.baseline import training as baseline
from morphseg.engines.flatcat import FlatCat
from morphseg.engines.flatcat.settings import Settings as FlatCatSettings
from morphseg.engines.parama import Parama
from morphseg.engines.parama.training import Settings as ParamaSettings
from morphseg.engines.tagger._margins import margins
from morphseg.engines.tagger.gaps import Gaps
from morphseg.engines.tagger.trees import column_of
from morphseg.log import progress
from morphseg.text.strings import Array, Strings, number, offsets_of
from morphseg.text.words import MAX_WORD_LENGTH

Features = Iterator[tuple[str, Array]]  # each a name and one value a letter, from about -8 to 8
_BATCH = 50_000  # words between two returns to Python, where Ctrl-C is seen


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
    # A stem is strong if its other endings are productive, and an ending if its other stems are strong.
    productive = gaps.others("tail", is_word["head"], 5)
    strength = np.log1p(gaps.others("head", productive) * gaps.size("head") + is_word["head"])
    yield "stem strength", strength
    yield "stem purity", 4 * gaps.others("head", productive)
    yield "ending strength", gaps.others("tail", strength, 2)
    common = np.log(gaps.size("tail")) / scale
    yield "endings' commonness", 6 * gaps.others("head", common)
    yield "beginnings' commonness", 6 * gaps.others("tail", np.log(gaps.size("head")) / scale)


def lexicon_features(name: str, lexicon: Lexicon, words: Strings, whole: bool = True) -> Features:
    margin, left, right = words.in_batches(
        lambda batch: margins(batch.codes, batch.offsets, lexicon.prefixes, lexicon.costs, whole), _BATCH
    )
    yield f"{name} margin", margin / 6
    yield f"{name} left", left / 3 - 3
    yield f"{name} right", right / 3 - 3


def engine_features(gaps: Gaps, corpus: WordCounts, seed: int) -> Features:
    words, votes = corpus.words, np.zeros(len(gaps.word), np.float32)
    # Baseline cuts less in a longer list, so each of these has a size of its own.
    for name, size, alpha in [
        ("small", 8_000, 1.0),
        ("light", 30_000, 0.4),
        ("large", 200_000, 1.0),
        ("plain", 50_000, 1.0),
    ]:
        if name != "plain" or len(corpus) > 60_000:
            top = corpus.top(max(size, len(corpus) if len(corpus) <= 60_000 and name == "large" else 0))
            top = WordCounts(top.words, np.ones(len(top), np.int64))
            cuts, _ = baseline.train(
                top, TrainingData(top, seed=seed), baseline.Settings(alpha=alpha, convergence=0.05)
            )
            lexicon = Lexicon.of(top, cuts)
        found = dict(lexicon_features(name, lexicon, words))
        votes += found[f"{name} margin"] > 0
        yield from found.items()
    yield from lexicon_features("parts", lexicon, words, whole=False)
    frequent = corpus.take(np.flatnonzero(words.lengths >= 3)).top(150_000)
    shares = np.append(lexicon.counts / lexicon.counts.sum(), frequent.counts / max(frequent.counts.sum(), 1))
    mixed = Lexicon(*lexicon.morphs.join(frequent.words).total(np.ceil(shares * 1e9)), 1)
    yield from lexicon_features("words", mixed, words, whole=False)
    flatcat = FlatCat.refine(
        top, cuts, {}, FlatCatSettings(max_epochs=2, operators="split join resegment", remove_nonmorphemes=False)
    )
    tags = words.in_batches(flatcat.categories, _BATCH)
    previous = np.roll(tags[np.maximum.accumulate(np.where(tags, np.arange(len(tags)), 0))], 1)
    votes += tags > 0
    yield "flatcat", tags > 0
    yield "flatcat stem", tags == STEM
    yield "flatcat suffix", tags == SUFFIX
    yield "flatcat after prefix", (tags > 0) & (previous == PREFIX)
    yield "flatcat after stem", (tags > 0) & (previous == STEM)
    for name, strict in [("strict", True), ("loose", False)]:
        settings = ParamaSettings(
            transformations=True, pruning=strict, compounds=True, root_filter=strict, suffixes=70 if strict else 150
        )
        parama = Parama.train(TrainingData(corpus), settings)
        tags = words.in_batches(parama.tag, _BATCH)
        votes += (tags > 0) * (2 if strict else 1)
        yield f"{name} parama suffix", tags == SUFFIX
        yield f"{name} parama stem", tags == STEM
        yield f"{name} parama next", gaps.distance(tags > 0, 1)
        yield f"{name} parama previous", gaps.distance(tags > 0, -1)
        yield f"{name} parama before", gaps.highest((tags > 0) & gaps.inner, -1)
        yield f"{name} parama, by tail", 2 * gaps.others("tail", (tags > 0).astype(np.float32))
    yield "votes", votes / 2
    yield "votes later", gaps.highest(votes, 1) / 2
    yield "votes earlier", gaps.highest(votes * gaps.inner, -1) / 2
    yield "agreed next", gaps.distance(votes >= 5, 1)
    yield "agreed previous", gaps.distance(votes >= 5, -1)
    for group in gaps.groups:
        yield f"votes, by {group}", gaps.others(group, votes) / 2


def spelled_out(words: Strings) -> tuple[Strings, Array] | None:
    """The words with Hangul's syllables as their letters, and where each old character now starts.

    The evidence and the engines behind it expect morphs of several letters. None if there is no Hangul.
    """
    syllable = words.codes.astype(np.int32) - 0xAC00
    hangul = (syllable >= 0) & (syllable < 11172)
    if not hangul.any():
        return None
    hangul &= (words.lengths <= MAX_WORD_LENGTH // 3)[words.owners()]
    letters = np.column_stack([0x1100 + syllable // 588, 0x1161 + syllable // 28 % 21, 0x11A7 + syllable % 28])
    letters[~hangul, 0] = words.codes[~hangul]
    present = np.column_stack([np.ones_like(hangul), hangul, hangul & (syllable % 28 > 0)])
    places = offsets_of(present.sum(axis=1))
    return Strings(letters[present].astype(np.uint32), places[words.offsets]), places


@dataclass(frozen=True)
class Evidence:
    """All the features, as the columns that the trees read."""

    words: Strings
    names: tuple[str, ...]
    columns: Array

    @classmethod
    def gather(cls, corpus: WordCounts, seed: int) -> Self:
        if spelled := spelled_out(corpus.words):
            letters, places = spelled
            found = cls._gather(WordCounts(letters, corpus.counts), seed)
            return cls(corpus.words, found.names, found.columns.take(places, axis=1))
        return cls._gather(corpus, seed)

    @classmethod
    def _gather(cls, corpus: WordCounts, seed: int) -> Self:
        gaps, names, data = (Gaps(corpus.words), [], bytearray())  # it grows in place, where stacking would copy
        for name, values in chain(corpus_features(gaps, corpus), engine_features(gaps, corpus, seed)):
            progress.info("Tagger: gathering evidence (%s)", name)
            names.append(name)
            data += column_of(corpus.words, values).data
        return cls(corpus.words, tuple(names), np.frombuffer(data, np.int8).reshape(len(names), -1))

    @property
    def parama_cuts(self) -> Array:
        suffix, stem = (self.columns[self.names.index(f"strict parama {role}"), :-1] for role in ("suffix", "stem"))
        return (suffix | stem) > 0

    def take(self, chosen: Array) -> Self:
        letters = np.append(self.words.letters_of(chosen), -1)
        return replace(self, words=self.words.take(chosen), columns=self.columns.take(letters, axis=1))
