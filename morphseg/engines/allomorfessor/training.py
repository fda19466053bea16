"""Trains Allomorfessor (Grönroos 2014, section 3.3.3), starting from Baseline's segmentation."""

import math
from dataclasses import dataclass, replace

import numpy as np

from morphseg.counts import WordCounts
from morphseg.engines.allomorfessor.candidates import COMMON_WORDS, MIN_BASE, Candidates, find_candidates
from morphseg.engines.allomorfessor.parameters import INSIDE, Parameters, pair_keys
from morphseg.engines.base import TrainingData
from morphseg.engines.baseline import training as baseline
from morphseg.engines.settings import bounded
from morphseg.engines.shared.morfessor import Dampening, dampen
from morphseg.engines.shared.unigrams import count_morphs
from morphseg.log import progress
from morphseg.text.strings import Array, Strings, best_of_each, number

_EPOCHS = 4
_STALLED = 1.2  # morphs a word
# A base form stays whole in the lexicon, even where Baseline spells it from pieces. At the full price of that, even
# English (y|i) does not pay; at none, any ending can be swapped for another. This share of the price is charged.
_UPKEEP = 0.6
_TOLERANCE = 3.0  # nats a word that an adopted transformation may lose with a suffix, and still be tried with it


@dataclass(frozen=True)
class Settings:
    alpha: float = bounded(1.25, 1e-6, 1e6)
    dampening: Dampening = "types"
    min_count: int = bounded(1, 1)
    force_split: str = "-"
    max_words: int = bounded(COMMON_WORDS, 1)


class Search:
    """The analyses of distinct words, and the parameters that count them."""

    def __init__(self, words: Strings, weights: Array, frequencies: Array, cuts: Array, alpha: float) -> None:
        self.words, self.weights, self.alpha = words, weights, alpha
        tokens, common = words.cut(cuts), next(words.batches(COMMON_WORDS))
        morphs, ids = tokens.join(common).distinct()
        token_ids, self.word_ids = ids[: len(tokens)], ids[len(tokens) :]
        owners = words.spread(np.arange(len(words)), tokens)
        is_final_suffix = (tokens.starts > words.starts[owners]) & (tokens.ends == words.ends[owners])
        final_counts = np.bincount(token_ids, is_final_suffix, len(morphs))
        self.candidates = find_candidates(common, frequencies, morphs, final_counts)
        is_base = np.zeros(len(morphs), bool)
        is_base[self.word_ids[common.lengths >= MIN_BASE]] = True
        counts = np.zeros(len(morphs) + len(self.candidates.pairs), np.int64)
        self.parameters = Parameters(morphs, is_base, self.candidates.transformations, self.candidates.pairs, counts)
        self.units = np.full(len(words.codes), INSIDE, np.int32)  # for each letter, the unit that starts there
        self.units[tokens.starts] = token_ids
        self.recount()

    def tokens(self) -> tuple[Array, Array]:
        """The word and the unit of each."""
        starts = np.flatnonzero(self.units != INSIDE)
        return np.searchsorted(self.words.ends, starts, "right"), self.units[starts]

    def transformed_morphs(self) -> Array:
        units = self.units[self.units != INSIDE]
        return np.unique(units[:-1][units[1:] >= len(self.parameters.morphs)])

    def start_with(self, words: Array, morphs: Array) -> None:
        """Make each of the words one morph."""
        self.units[self.words.letters_of(words)] = INSIDE
        self.units[self.words.starts[words]] = morphs

    def recount(self) -> None:
        """Count the units, once each word that serves as a base form is whole again."""
        whole = np.flatnonzero(np.isin(self.word_ids, self.transformed_morphs()))
        self.start_with(whole, self.word_ids[whole])
        word, unit = self.tokens()
        counts = np.bincount(unit, self.weights[word], len(self.parameters.counts)).astype(np.int64)
        self.parameters = replace(self.parameters, counts=counts)

    def prices(self) -> Array:
        """The cost of one use of each unit: its weighted likelihood, and an equal share of its entry cost.

        A morph that is transformed somewhere stays in any case, so its uses pay nothing for its entry.
        """
        parameters = self.parameters
        entry_costs = parameters.entry_costs()
        entry_costs[self.transformed_morphs()] = 0
        uses = np.append(parameters.morph_counts, parameters.pair_counts)
        prices: Array = self.alpha * parameters.costs + entry_costs / np.maximum(uses, 1)
        return prices

    def savings(self, candidates: Candidates) -> tuple[Array, Array]:
        """What each transformed candidate saves on its word's present price, and its share of its base's upkeep.

        Each is priced as if all candidates of its transformation were taken (equations 3.16 and 3.17).
        """
        parameters, changed, plain = self.parameters, candidates.changed, candidates.plain
        entry_costs, tokens = parameters.entry_costs(), parameters.counts.sum(dtype=float)
        word, unit = self.tokens()
        present = np.bincount(word, self.prices()[unit])
        weights, base_weights = self.weights[changed.word], self.weights[changed.base]

        pair_uses = np.bincount(candidates.pair, weights)[candidates.pair]
        pair_entry = entry_costs[len(parameters.morphs) + candidates.pair]
        pair_price = self.alpha * np.log(tokens / pair_uses) + pair_entry / pair_uses

        family, _ = number(pair_keys(candidates.pairs[candidates.pair, 0], changed.base))
        family_uses = np.bincount(family, weights)[family]
        plain_uses = np.bincount(plain.base, self.weights[plain.word], len(self.word_ids))[changed.base]
        base = self.word_ids[changed.base]
        base_uses = np.maximum(base_weights + plain_uses + family_uses, parameters.counts[base])
        base_price, base_entry = self.alpha * np.log(tokens / base_uses), entry_costs[base] / base_uses

        staying_whole = base_weights * (base_price + base_entry - present[changed.base])
        return present[changed.word] - base_price - pair_price, base_entry + staying_whole / family_uses

    def adopt_transformations(self) -> None:
        """Take up each transformation that lowers the cost with some suffix, in the words that suggest it."""
        candidates, morphs = self.candidates, self.parameters.morphs
        changed, pair = candidates.changed, candidates.pair
        savings, upkeep = self.savings(candidates)
        weights, transformations = self.weights[changed.word], candidates.pairs[:, 0]
        pays = np.bincount(pair, weights * (savings - _UPKEEP * upkeep)) > 0
        is_tolerable = np.bincount(pair, weights * (savings + _TOLERANCE)) > 0
        rows = np.flatnonzero((np.isin(transformations, transformations[pays]) & is_tolerable)[pair])
        rows = rows[best_of_each(changed.word[rows], savings[rows])]
        chosen = changed.where(rows)
        self.start_with(chosen.word, self.word_ids[chosen.base])
        self.units[self.words.ends[chosen.word] - morphs.lengths[chosen.suffix]] = len(morphs) + pair[rows]
        self.recount()

    def resegment(self) -> None:
        """Give every word its cheapest analysis. Its present one is possible, so no letter is left unknown."""
        self.units = self.parameters.tokenize(self.words, self.prices(), math.inf)
        self.recount()


def baseline_cuts(corpus: WordCounts, data: TrainingData, settings: Settings) -> Array:
    """With an alpha above 1, Baseline's search can stall with the words of a short list whole. Then 1 is tried too."""

    def cuts_at(alpha: float) -> Array:
        return baseline.train(corpus, data, baseline.Settings(alpha=alpha, force_split=settings.force_split))[0]

    def cost(cuts: Array) -> float:
        morphs, counts = count_morphs(corpus, cuts)
        return baseline.cost(counts, np.bincount(morphs.codes), int(corpus.counts.sum()), settings.alpha)

    cuts = cuts_at(settings.alpha)
    has_stalled = settings.alpha > 1 and np.count_nonzero(cuts) < _STALLED * len(corpus)
    return min(cuts, cuts_at(1.0), key=cost) if has_stalled else cuts


def start(data: TrainingData, settings: Settings) -> Search:
    """The search over the parts between `force_split` characters, as Baseline segments them."""
    corpus = dampen(data, settings.dampening, settings.min_count)
    cuts = baseline_cuts(corpus, data, settings)
    pieces = corpus.words.cut_around(settings.force_split)
    words, ids = pieces.distinct()
    weights = np.bincount(ids, corpus.words.spread(corpus.counts, pieces))
    frequencies = np.bincount(ids, corpus.words.spread(dampen(data, "tokens", settings.min_count).counts, pieces))
    return Search(words, weights, frequencies, cuts[pieces.letters_of(number(ids)[1])], settings.alpha)


def train(data: TrainingData, settings: Settings) -> Parameters:
    search = start(data, settings)
    search.adopt_transformations()
    for epoch in range(1, _EPOCHS + 1):
        progress.info("Allomorfessor: epoch %d", epoch)
        search.resegment()
    return search.parameters.in_use()
