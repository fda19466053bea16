"""Annotated words as arrays, with a choice among each word's alternative analyses."""

import numpy as np

from morphseg.annotations import Annotations
from morphseg.counts import WordCounts
from morphseg.text.strings import Array, Strings, offsets_of


class Choices:
    """Every morph of every alternative of every annotated word, in that order."""

    def __init__(self, annotations: Annotations, corpus: WordCounts) -> None:
        analyses = [analysis for alternatives in annotations.values() for analysis in alternatives]
        options = np.array([len(alternatives) for alternatives in annotations.values()], np.int64)
        sizes = np.array([len(analysis.morphs) for analysis in analyses], np.int64)
        self.corpus, self.analyses = corpus, analyses
        self.word_ids = corpus.words.find(Strings.of(annotations)) if annotations else options
        self.morphs = Strings.of([morph for analysis in analyses for morph in analysis.morphs])
        self.word_of_analysis = np.repeat(np.arange(len(annotations)), options)
        self.analysis_of_morph = np.repeat(np.arange(len(analyses)), sizes)
        self._first_analysis = offsets_of(options)[:-1]
        word = self.word_of_analysis[self.analysis_of_morph]
        self.counts = corpus.counts[self.word_ids][word]
        self.shares = 1 / options[word]

    def __len__(self) -> int:
        return len(self.word_ids)

    def cheapest(self, analysis_costs: Array) -> Array:
        """The number of each word's cheapest analysis."""
        return np.lexsort((analysis_costs, self.word_of_analysis))[self._first_analysis]

    def choose(self, morph_costs: Array) -> Array:
        """Which morphs belong to their word's cheapest analysis."""
        chosen = self.cheapest(np.bincount(self.analysis_of_morph, morph_costs))
        return np.isin(self.analysis_of_morph, chosen)

    def impose(self, cuts: Array, in_use: Array) -> None:
        """Overwrite the corpus's cuts of the annotated words with those of the morphs in use."""
        letters = self.corpus.words.letters_of(self.word_ids)
        cuts[letters] = 0
        cuts[letters[offsets_of(self.morphs.lengths[in_use])[:-1]]] = 1
