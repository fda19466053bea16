"""The small model for unseen words. It learns to imitate the full one, whose evidence needs the whole vocabulary."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from morphseg.counts import WordCounts
from morphseg.engines.baseline import Lexicon
from morphseg.engines.tagger.evidence import lexicon_features
from morphseg.engines.tagger.grams import Grams
from morphseg.engines.tagger.trees import Trees, make_columns, rows_of, sigmoid
from morphseg.formats.archive import State
from morphseg.text.strings import Array, Strings

_COLUMNS = 6
_MAX_WORDS = 300_000
_HELD_OUT = 2500


def imitate(words: Strings, chances: Array, chosen: Array, seed: int) -> Grams:
    """A substring model of the chosen words' boundaries."""
    chosen = chosen[:_MAX_WORDS]
    size, epochs = min(40 * len(chosen) + 1000, 1 << 22), min(1 + 10_000 // max(len(chosen), 1), 5)
    return Grams.fit(words, chances, chosen, size=size, epochs=epochs, seed=seed, rate=0.2)


def _columns(grams: Grams, lexicon: Lexicon, vocabulary: Strings, words: Strings) -> tuple[Array, Array]:
    own = grams.scores(words)
    known = [vocabulary.find(side) >= 0 for side in words.edges()]
    return make_columns(words, [own / 2, *(values for _, values in lexicon_features("", lexicon, words)), *known]), own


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
        columns, start = _columns(grams, lexicon, vocabulary, words)
        gaps = np.delete(np.arange(len(words.codes)), words.starts)
        targets = chances[vocabulary.letters_of(held_out)][gaps]
        size = min(60, len(gaps) // 20)
        return cls(
            grams,
            lexicon,
            Trees.fit(rows_of(columns, gaps), targets, size=size, seed=seed, start=start[gaps], rate=0.25, offered=6),
        )

    def chances(self, vocabulary: Strings, words: Strings) -> Array:
        columns, start = _columns(self.grams, self.lexicon, vocabulary, words)
        foreign = self.lexicon.foreign.take(words.codes, mode="clip")
        return np.where(foreign & np.roll(foreign, 1), 0, sigmoid(self.trees.scores(columns) + start))

    def state(self) -> dict[str, Any]:
        return {name: part.state() for name, part in vars(self).items()}

    @classmethod
    def from_state(cls, state: State) -> Self:
        grams, lexicon = Grams.from_state(state.part("grams")), Lexicon.from_state(state.part("lexicon"))
        return cls(grams, lexicon, Trees.from_state(state.part("trees"), _COLUMNS))
