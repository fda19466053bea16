"""Fits small models to the full model's answers."""

import numpy as np

from morphseg.counts import WordCounts
from morphseg.engines.shared.unigrams import Unigrams
from morphseg.engines.tagger.grams import Grams
from morphseg.engines.tagger.learning.boosting import fit_trees, rows_of
from morphseg.engines.tagger.learning.substrings import fit_grams
from morphseg.engines.tagger.student import Student, student_features
from morphseg.engines.tagger.trees import Trees
from morphseg.text.strings import Array, Strings

_MAX_WORDS = 300_000
_VISITS = 600_000  # words that the substring model learns from, over all its passes
_LEAST_EPOCHS, _MOST_EPOCHS = 2, 5
# From this many words on, the trees add little without annotations, and their evidence takes a third of a word's time.
_LONG_LIST = 40_000
_HELD_OUT = 2500
_TREES, _TREES_OF_A_LONG_LIST = 60, 20
_GAPS_A_TREE = 20  # a tiny list gets fewer trees
_NO_TREES = Trees(np.zeros((0, 1), np.int32), np.zeros((0, 1), np.int8), np.zeros((0, 2), np.float32))


def imitate(words: Strings, chances: Array, chosen: Array, seed: int) -> Grams:
    """Return a substring model of the chosen words' boundaries, learned quickly for self-training."""
    chosen = chosen[:_MAX_WORDS]
    size, epochs = min(40 * len(chosen) + 1000, 1 << 22), min(1 + 10_000 // max(len(chosen), 1), 5)
    return fit_grams(words, chances, chosen, size=size, epochs=epochs, seed=seed, rate=0.2)


def _learn_grams(words: Strings, chances: Array, chosen: Array, seed: int) -> Grams:
    """Return the student's substring model. More passes than `imitate` makes pay for a smaller table, which decodes
    faster.
    """
    chosen = chosen[:_MAX_WORDS]
    size = min(40 * len(chosen) + 1000, 12 * len(chosen) + (1 << 19))
    epochs = min(max(_VISITS // max(len(chosen), 1), _LEAST_EPOCHS), _MOST_EPOCHS)
    return fit_grams(words, chances, chosen, size=size, epochs=epochs, seed=seed, rate=0.25)


def _lexicon(vocabulary: Strings, cuts: Array, held_out: Array) -> Unigrams:
    """Return the morphs into which the cuts part the vocabulary, leaving out the held-out words."""
    if len(held_out):  # or else no copy is needed, which in a long list would be large
        seen = np.delete(np.arange(len(vocabulary)), held_out)
        vocabulary, cuts = vocabulary.take(seen), cuts[vocabulary.letters_of(seen)]
    return Unigrams.of(WordCounts(vocabulary, np.ones(len(vocabulary), np.int64)), cuts)


def fit_student(vocabulary: Strings, chances: Array, cuts: Array, seed: int, annotated: bool = False) -> Student:
    """Return the model for unseen words, fitted to the vocabulary's chances and cuts.

    Its trees learn on words that its substring model and its lexicon have not seen, as a user's words will be.
    """
    is_long = len(vocabulary) >= _LONG_LIST
    order = np.random.default_rng(seed).permutation(len(vocabulary))
    held_out, seen = np.split(order, [0 if is_long and not annotated else min(_HELD_OUT, len(order) // 10)])
    grams = _learn_grams(vocabulary, chances, seen, seed)
    lexicon = _lexicon(vocabulary, cuts, held_out)
    if not len(held_out):
        return Student(grams, lexicon, _NO_TREES)
    words = vocabulary.take(held_out)
    columns, start = student_features(grams, lexicon, vocabulary).columns(words.codes, words.offsets)
    gaps = np.delete(np.arange(len(words.codes)), words.starts)
    targets = chances[vocabulary.letters_of(held_out)][gaps]
    size = min(_TREES_OF_A_LONG_LIST if is_long else _TREES, len(gaps) // _GAPS_A_TREE)
    trees = fit_trees(rows_of(columns, gaps), targets, size=size, seed=seed, start=start[gaps], rate=0.25, offered=6)
    return Student(grams, lexicon, trees)
