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
# Each of these features has so many votes for a cut wherever it is positive.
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
    """Yield what a lexicon of morphs says of each gap. Unless `whole`, a word may not be its own morph."""
    margin, left, right = words.in_batches(
        lambda batch: margins(batch.codes, batch.offsets, lexicon.prefixes, lexicon.costs, whole), _BATCH
    )
    yield f"{name} margin", margin / 6  # how much cheaper the word is with a cut here than without
    yield f"{name} left", left / 3 - 3  # the cost of the morph before that cut, which is low for a common one
    yield f"{name} right", right / 3 - 3  # and of the morph after it


def _lexicon(corpus: WordCounts, size: int, alpha: float, seed: int) -> Unigrams:
    """Return Baseline's lexicon of the `size` commonest words. In a longer list it would cut less."""
    words = corpus.top(size).words
    types = WordCounts(words, np.ones(len(words), np.int64))
    settings = baseline.Settings(alpha=alpha, convergence=_CONVERGENCE)
    return Unigrams.of(types, baseline.train(types, TrainingData(types, seed=seed), settings)[0])


def small_baseline_features(corpus: WordCounts, seed: int) -> Features:
    """Yield the opinions of two lexicons that cut finely: one from few words, and one with a light corpus weight."""
    yield from lexicon_features("small", _lexicon(corpus, size=8_000, alpha=1.0, seed=seed), corpus.words)
    yield from lexicon_features("light", _lexicon(corpus, size=30_000, alpha=0.4, seed=seed), corpus.words)


def baseline_features(corpus: WordCounts, seed: int) -> Features:
    """Yield the opinions of Baseline's usual lexicon: as it is, forced to split each word, and with words as morphs."""
    words, lexicon = corpus.words, _lexicon(corpus, size=_PLAIN_WORDS, alpha=1.0, seed=seed)
    yield from lexicon_features("plain", lexicon, words)
    yield from lexicon_features("parts", lexicon, words, whole=False)
    # Whole words as further morphs, by their frequency, find the members of compounds.
    frequent = corpus.take(np.flatnonzero(words.lengths >= _SHORTEST_WHOLE)).top(_WHOLE_WORDS)
    shares = np.append(lexicon.counts / lexicon.counts.sum(), frequent.counts / max(frequent.counts.sum(), 1))
    mixed = Unigrams(*lexicon.morphs.join(frequent.words).total(np.ceil(shares * 1e9)), 1)
    yield from lexicon_features("words", mixed, words, whole=False)


def _parama_tags(corpus: WordCounts, changes: bool) -> Array:
    """Return the tags of a ParaMA trained on the corpus. `changes` lets it find stem changes and compounds."""
    settings = ParamaSettings(
        transformations=changes, compounds=changes, pruning=True, root_filter=True, suffixes=_AFFIXES
    )
    return corpus.words.in_batches(Parama.train(TrainingData(corpus), settings).tag, _BATCH)


def parama_features(gaps: Gaps, corpus: WordCounts) -> Features:
    """Yield where ParaMA cuts, when it reads the words forwards and when it reads them backwards."""
    tags = _parama_tags(corpus, changes=True)
    cuts = tags > 0
    yield "parama", cuts  # ParaMA cuts here
    yield "parama suffix", tags == SUFFIX  # and a suffix follows
    yield "parama stem", tags == STEM  # or a stem, as in a compound
    yield "parama next", gaps.distance(cuts, 1)  # how far it is to its next cut
    yield "parama previous", gaps.distance(cuts, -1)  # and to its previous one
    yield "parama before", gaps.highest(cuts & gaps.inner, -1)  # it cuts the word somewhere earlier
    yield "parama, by tail", 2 * gaps.others("tail", cuts.astype(np.float32))  # how often it cuts off this tail
    # ParaMA knows only suffixes, so it finds the prefixes in the words spelled backwards.
    mirrored = _parama_tags(WordCounts(corpus.words.backwards(), corpus.counts), changes=False) == SUFFIX
    prefix_ends = np.roll(Strings(mirrored, corpus.words.offsets).backwards().codes, 1)
    yield "mirrored parama", prefix_ends  # a prefix ends here
    yield "mirrored parama, by head", 2 * gaps.others("head", prefix_ends.astype(np.float32))  # in other words too


def vote_features(gaps: Gaps, votes: Array) -> Features:
    """Yield how far the `VOTERS` agree on a cut, at each gap and near it."""
    yield "votes", votes / 2  # for a cut here
    yield "votes later", gaps.highest(votes, 1) / 2  # for the best later cut of the word
    yield "votes earlier", gaps.highest(votes, -1) / 2  # and for the best earlier one
    yield "agreed next", gaps.distance(votes >= _AGREED, 1)  # how far it is to the next cut that most vote for
    yield "agreed previous", gaps.distance(votes >= _AGREED, -1)  # and to the previous one
    for group in gaps.groups:
        yield f"votes, by {group}", gaps.others(group, votes) / 2  # the votes at like gaps of other words
