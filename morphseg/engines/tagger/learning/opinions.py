"""Evidence from other engines: Baseline's lexicons, ParaMA's cuts, and how far they all agree."""

import numpy as np

from morphseg.analysis import STEM, SUFFIX
from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.engines.baseline import training as baseline
from morphseg.engines.parama import Parama
from morphseg.engines.parama.training import Settings as ParamaSettings
from morphseg.engines.shared.unigrams import Unigrams
from morphseg.engines.tagger._margins import margins
from morphseg.engines.tagger.learning.gaps import Features, Gaps
from morphseg.text.strings import Array, Strings

_BATCH = 50_000  # words between two returns to Python, where Ctrl-C is seen
_CONVERGENCE = 0.05  # Baseline's last epochs change little
_PLAIN_WORDS = 50_000
_WHOLE_WORDS = 150_000
_SHORTEST_WHOLE = 3  # letters
_AFFIXES = 70
VOTERS = {
    "small margin": 1,
    "light margin": 1,
    "plain margin": 1,
    "parama": 2,
    "mirrored parama": 1,
    "coarse": 1,
    "fine": 1,
}
_AGREED = 5  # votes


def lexicon_features(name: str, lexicon: Unigrams, words: Strings, whole: bool = True) -> Features:
    margin, left, right = words.in_batches(
        lambda batch: margins(batch.codes, batch.offsets, lexicon.prefixes, lexicon.costs, whole), _BATCH
    )
    yield f"{name} margin", margin / 6
    yield f"{name} left", left / 3 - 3
    yield f"{name} right", right / 3 - 3


def _lexicon(corpus: WordCounts, size: int, alpha: float, seed: int) -> Unigrams:
    """Baseline cuts less in a longer list, so it learns from the commonest words only."""
    words = corpus.top(size).words
    types = WordCounts(words, np.ones(len(words), np.int64))
    settings = baseline.Settings(alpha=alpha, convergence=_CONVERGENCE)
    return Unigrams.of(types, baseline.train(types, TrainingData(types, seed=seed), settings)[0])


def small_baseline_features(corpus: WordCounts, seed: int) -> Features:
    yield from lexicon_features("small", _lexicon(corpus, size=8_000, alpha=1.0, seed=seed), corpus.words)
    yield from lexicon_features("light", _lexicon(corpus, size=30_000, alpha=0.4, seed=seed), corpus.words)


def baseline_features(corpus: WordCounts, seed: int) -> Features:
    words, lexicon = corpus.words, _lexicon(corpus, size=_PLAIN_WORDS, alpha=1.0, seed=seed)
    yield from lexicon_features("plain", lexicon, words)
    yield from lexicon_features("parts", lexicon, words, whole=False)
    # Whole words as further morphs, by their frequency, find the members of compounds.
    frequent = corpus.take(np.flatnonzero(words.lengths >= _SHORTEST_WHOLE)).top(_WHOLE_WORDS)
    shares = np.append(lexicon.counts / lexicon.counts.sum(), frequent.counts / max(frequent.counts.sum(), 1))
    mixed = Unigrams(*lexicon.morphs.join(frequent.words).total(np.ceil(shares * 1e9)), 1)
    yield from lexicon_features("words", mixed, words, whole=False)


def _parama_tags(corpus: WordCounts, changes: bool) -> Array:
    settings = ParamaSettings(
        transformations=changes, compounds=changes, pruning=True, root_filter=True, suffixes=_AFFIXES
    )
    return corpus.words.in_batches(Parama.train(TrainingData(corpus), settings).tag, _BATCH)


def parama_features(gaps: Gaps, corpus: WordCounts) -> Features:
    tags = _parama_tags(corpus, changes=True)
    cuts = tags > 0
    yield "parama", cuts
    yield "parama suffix", tags == SUFFIX
    yield "parama stem", tags == STEM
    yield "parama next", gaps.distance(cuts, 1)
    yield "parama previous", gaps.distance(cuts, -1)
    yield "parama before", gaps.highest(cuts & gaps.inner, -1)
    yield "parama, by tail", 2 * gaps.others("tail", cuts.astype(np.float32))
    # ParaMA knows only suffixes, so it finds the prefixes in the words spelled backwards.
    mirrored = _parama_tags(WordCounts(corpus.words.backwards(), corpus.counts), changes=False) == SUFFIX
    prefix_ends = np.roll(Strings(mirrored, corpus.words.offsets).backwards().codes, 1)
    yield "mirrored parama", prefix_ends
    yield "mirrored parama, by head", 2 * gaps.others("head", prefix_ends.astype(np.float32))


def vote_features(gaps: Gaps, votes: Array) -> Features:
    yield "votes", votes / 2
    yield "votes later", gaps.highest(votes, 1) / 2
    yield "votes earlier", gaps.highest(votes, -1) / 2
    yield "agreed next", gaps.distance(votes >= _AGREED, 1)
    yield "agreed previous", gaps.distance(votes >= _AGREED, -1)
    for group in gaps.groups:
        yield f"votes, by {group}", gaps.others(group, votes) / 2
