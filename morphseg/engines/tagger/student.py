"""The small model for unseen words. It learns to imitate the full one, whose evidence needs the whole vocabulary."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from morphseg.engines.shared.unigrams import Unigrams, prefix_table
from morphseg.engines.tagger._margins import Trie
from morphseg.engines.tagger._student import Features, Scorer, TreeScorer
from morphseg.engines.tagger.grams import Grams
from morphseg.engines.tagger.trees import Trees
from morphseg.files.archive import State
from morphseg.logistic import sigmoid
from morphseg.text.strings import Array, Strings

_BATCH = 20_000  # words between two returns to Python, where Ctrl-C is seen
_COLUMNS = 6


def student_features(grams: Grams, lexicon: Unigrams, vocabulary: Strings) -> Features:
    """Return the kernel that computes what the student's trees see at each gap of a word."""
    return Features(grams.steps(), Trie(prefix_table(lexicon.morphs), lexicon.costs), vocabulary.table)


@dataclass(frozen=True)
class Student:
    """A substring model, and trees that correct it by a lexicon of morphs. A long list's student may have no trees."""

    grams: Grams
    lexicon: Unigrams
    trees: Trees

    def scorer(self, vocabulary: Strings) -> Scorer:
        """Return the kernel that scores unseen words. Its trees ask whether either side of a gap is in the
        vocabulary.
        """
        trees, foreign = self.trees, self.lexicon.foreign.view(np.uint8)
        if not len(trees.leaves):
            return Scorer(self.grams.steps(), foreign)
        features = student_features(self.grams, self.lexicon, vocabulary)
        return TreeScorer(features, trees.features, trees.thresholds, trees.leaves, foreign)

    def chances(self, vocabulary: Strings, words: Strings) -> Array:
        """Return the chance of a boundary before each letter, as if all the words were unseen."""
        scorer = self.scorer(vocabulary)
        return words.in_batches(lambda batch: sigmoid(scorer.scores(batch.codes, batch.offsets)), _BATCH)

    def state(self) -> dict[str, Any]:
        return {name: part.state() for name, part in vars(self).items()}

    @classmethod
    def from_state(cls, state: State) -> Self:
        grams, lexicon = Grams.from_state(state.part("grams")), Unigrams.from_state(state.part("lexicon"))
        return cls(grams, lexicon, Trees.from_state(state.part("trees"), _COLUMNS))
