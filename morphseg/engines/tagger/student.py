"""The small model for unseen words. It learns to imitate the full one, whose evidence needs the whole vocabulary."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from morphseg.counts import WordCounts
from morphseg.engines.baseline import Lexicon
from morphseg.engines.shared.morfessor import prefix_table
from morphseg.engines.tagger._margins import Trie
from morphseg.engines.tagger._student import Features, Scorer
from morphseg.engines.tagger.grams import Grams
from morphseg.engines.tagger.trees import Trees, rows_of, sigmoid
from morphseg.formats.archive import State
from morphseg.text.strings import Array, Strings

_BATCH = 20_000  # words between two returns to Python, where Ctrl-C is seen
_COLUMNS = 6
_MAX_WORDS = 300_000
_HELD_OUT = 2500


def imitate(words: Strings, chances: Array, chosen: Array, seed: int) -> Grams:
    """A substring model of the chosen words' boundaries."""
    chosen = chosen[:_MAX_WORDS]
    size, epochs = min(40 * len(chosen) + 1000, 1 << 22), min(1 + 10_000 // max(len(chosen), 1), 5)
    return Grams.fit(words, chances, chosen, size=size, epochs=epochs, seed=seed, rate=0.2)


def _features(grams: Grams, lexicon: Lexicon, vocabulary: Strings) -> Features:
    return Features(grams.steps(), Trie(prefix_table(lexicon.morphs), lexicon.costs), vocabulary.table)


@dataclass(frozen=True)
class Student:
    grams: Grams
    lexicon: Lexicon
    trees: Trees

    @classmethod
    def fit(cls, vocabulary: Strings, chances: Array, cuts: Array, seed: int) -> Self:
        """The trees learn on words that the substring model and the lexicon have not seen."""
        order = np.random.default_rng(seed).permutation(len(vocabulary))
        held_out, seen = np.split(order, [min(_HELD_OUT, len(order) // 10)])
        grams = imitate(vocabulary, chances, seen, seed)
        corpus = WordCounts(vocabulary.take(seen), np.ones(len(seen), np.int64))
        lexicon = Lexicon.of(corpus, cuts[vocabulary.letters_of(seen)])
        words = vocabulary.take(held_out)
        columns, start = _features(grams, lexicon, vocabulary).columns(words.codes, words.offsets)
        gaps = np.delete(np.arange(len(words.codes)), words.starts)
        targets = chances[vocabulary.letters_of(held_out)][gaps]
        size = min(60, len(gaps) // 20)
        return cls(
            grams,
            lexicon,
            Trees.fit(rows_of(columns, gaps), targets, size=size, seed=seed, start=start[gaps], rate=0.25, offered=6),
        )

    def scorer(self, vocabulary: Strings) -> Scorer:
        """The compiled form. It asks whether either side of a gap is a word of the vocabulary."""
        features, trees = _features(self.grams, self.lexicon, vocabulary), self.trees
        return Scorer(features, trees.features, trees.thresholds, trees.leaves, self.lexicon.foreign.view(np.uint8))

    def chances(self, vocabulary: Strings, words: Strings) -> Array:
        """The chance of a boundary before each letter, as if all the words were unseen."""
        scorer = self.scorer(vocabulary)
        return words.in_batches(lambda batch: sigmoid(scorer.scores(batch.codes, batch.offsets)), _BATCH)

    def state(self) -> dict[str, Any]:
        return {name: part.state() for name, part in vars(self).items()}

    @classmethod
    def from_state(cls, state: State) -> Self:
        grams, lexicon = Grams.from_state(state.part("grams")), Lexicon.from_state(state.part("lexicon"))
        return cls(grams, lexicon, Trees.from_state(state.part("trees"), _COLUMNS))
