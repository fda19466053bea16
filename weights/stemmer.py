"""Makes the stemmer's networks from the treebanks' lemmas, and writes them into the package."""

import random
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from morphseg.counts import WordCounts
from morphseg.logistic import sigmoid
from morphseg.text.hangul import as_letters
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings
from morphseg.training.families import joining as families
from morphseg.training.families import network
from morphseg.training.families.evidence import pair_evidence
from morphseg.training.families.naming import name_evidence
from morphseg.training.families.network import Evidence, Network, Networks
from morphseg.training.families.pairs import Pairs
from weights import backpropagation, datasets, storing, treebanks

_SHIPPED = Path(network.__file__).with_name(network.FILE)
_SHORT_LIST = 20_000
_TINY_FAMILIES = 150
_COMMON_RANK = 300
_FAMILY_DAMPING = 0.7  # B-cubed counts words, and a large family has far more pairs than words
# A network would sooner recognise a language than a pair, so the features that give a language away get more noise.
_NOISE = {"list": 0.1, "language": 0.6}
_PAIR_NOISE, _NAME_NOISE = 0.22, 0.04
_PAIR_STEPS, _NAME_STEPS = 5000, 12_000


class Examples(NamedTuple):
    names: tuple[str, ...]
    rows: Array
    targets: Array
    importance: Array

    @classmethod
    def of(cls, evidence: Evidence, chosen: Array, targets: Array, importance: Array, weight: float) -> "Examples":
        return cls(evidence.names, evidence.columns[:, chosen].T, targets, weight * importance / importance.sum())


def _without_counts(language: str) -> WordCounts:
    return WordCounts.of(dict.fromkeys(treebanks.common_list(language).top(_SHORT_LIST).words, 1))


def _tiny(language: str) -> WordCounts:
    """A few whole families, as in a linguist's notes or a first try of the product."""
    lemmas, corpus = _lemmas(language), treebanks.treebank_list(language)
    chosen = set(random.Random(0).sample([lemmas[word] for word in corpus.words], _TINY_FAMILIES))
    return corpus.take(np.flatnonzero([lemmas[word] in chosen for word in corpus.words]))


# Each kind of list that users have, with its weight
LISTS: dict[Callable[[str], WordCounts], float] = {
    treebanks.list_with_scored: 1.0,
    treebanks.treebank_list: 0.3,
    _without_counts: 0.15,
    _tiny: 0.05,
}


@cache
def _lemmas(language: str) -> dict[str, str]:
    fold = Spelling.of(language).fold
    forms = {fold(row.form): fold(row.lemma) for row in reversed(treebanks.rows(language))}
    return {lemma: lemma for lemma in forms.values()} | forms


def _lemma_ids(language: str, words: Strings) -> Array:
    """-1 where the treebank lacks the word."""
    lemmas, ids = _lemmas(language), {None: -1}
    return np.array([ids.setdefault(lemmas.get(word), len(ids)) for word in words])  # type: ignore[arg-type]


@cache
def _pair_examples(language: str) -> list[Examples]:
    found = []
    for make_list, weight in LISTS.items():
        corpus = make_list(language)
        pairs, lemma = Pairs.of(as_letters(corpus.words)), _lemma_ids(language, corpus.words)
        first, second = lemma[pairs.short_word], lemma[pairs.long_word]
        known = np.flatnonzero((first >= 0) & (second >= 0))
        if len(known):
            relatives = pairs.word_sum((first == second) & (first >= 0))
            sizes = 1 + (relatives[pairs.short_word] + relatives[pairs.long_word])[known] / 2
            evidence = pair_evidence(pairs, corpus.counts)
            found.append(Examples.of(evidence, known, (first == second)[known], sizes**-_FAMILY_DAMPING, weight))
    return found


def _commonness(family: Array) -> Array:
    """People read the names of common words, so those weigh more."""
    return (family + _COMMON_RANK) ** -0.4


@cache
def _name_examples(language: str) -> list[Examples]:
    """The learned families that hold a lemma. A word's target is the share of its family that has it as lemma.

    The pair network that finds the families has not seen the language.
    """
    found, scorer = [], _pair_network(treebanks.FAMILY_OF[language])
    for corpus, weight in [
        (treebanks.common_list(language), 1.0),
        (treebanks.treebank_list(language), 0.3),
        (_tiny(language), 0.1),
    ]:
        pairs = Pairs.of(as_letters(corpus.words))
        if not pairs:
            continue
        chances = sigmoid(scorer.scores(pair_evidence(pairs, corpus.counts)))
        family = families.find(pairs, chances, np.full(len(corpus), -1)).family
        lemmas = _lemmas(language)
        lemma = corpus.words.find(Strings.of([lemmas.get(word, "") for word in corpus.words]))
        votes = np.bincount(lemma[(lemma >= 0) & (family[lemma] == family)], minlength=len(corpus))
        sizes, totals = np.bincount(family)[family], np.bincount(family, votes)[family]
        chosen = np.flatnonzero((totals > 0) & (sizes > 1))
        if len(chosen):
            evidence, importance = (
                name_evidence(pairs, corpus.counts, family, chances),
                np.sqrt(totals / sizes) * _commonness(family),
            )
            found.append(Examples.of(evidence, chosen, votes[chosen] / totals[chosen], importance[chosen], weight))
    return found


def _fit(examples_of: Callable[[str], list[Examples]], without: str | None, other_noise: float, steps: int) -> Network:
    """A family of many languages weighs as the root of their number."""
    sets = [
        each._replace(importance=each.importance / len(members) ** 0.5)
        for family, members in treebanks.FAMILIES.items()
        for language in members
        if family != without and language not in treebanks.SCORE_ONLY
        for each in examples_of(language)
    ]
    names = sets[0].names
    noise = np.array([_NOISE.get(name.partition(":")[0], other_noise) for name in names])
    rows, targets, importance = (np.concatenate(parts) for parts in list(zip(*sets))[1:])
    return Network(names, backpropagation.fit(rows, targets, importance, noise, steps))


@cache
def _pair_network(without: str | None) -> Network:
    return _fit(_pair_examples, without, _PAIR_NOISE, _PAIR_STEPS)


@cache
def _weights(without: str | None) -> Networks:
    return Networks(_pair_network(without), _fit(_name_examples, without, _NAME_NOISE, _NAME_STEPS))


def unbiased(language: str) -> Networks:
    """Return networks that have learned from no language of this one's family."""
    with storing.kept_without(treebanks.FAMILY_OF.get(language), _SHIPPED, _weights).open("rb") as file:
        return Networks.read(file)


def write() -> None:
    storing.ship(_weights(None), _SHIPPED)


if __name__ == "__main__":
    datasets.run(__doc__, write)
