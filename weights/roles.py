"""Makes the weights that give morphs their roles, from the package's labelled words, and writes them into it."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple, cast

import numpy as np

from morphseg.analysis import STEM
from morphseg.engines.base import TrainingData
from morphseg.engines.tagger import Tagger
from morphseg.evaluation.roles import gold_tags, letter_roles
from morphseg.languages.knowledge import labelled_words
from morphseg.model import Model, core_of
from morphseg.roles.chain import ALLOWED, STATE_NAMES, STATES
from morphseg.roles.learning import crf, scoring
from morphseg.roles.learning import evidence as role_evidence
from morphseg.roles.learning.crf import ChainWeights, Examples
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings
from morphseg.text.words import HYPHEN
from morphseg.training.fitting import fit
from weights import datasets

_LIST_SIZES = (datasets.LABELLED_LIST, 5_000)
_EVEN_CHANCE = 50  # percent
_PENALTY = 30.0
_RIDGE = 0.02
_LONG_AFFIX = 5  # letters
_FULL_SAY = 500  # words; a language with fewer has its words count for more


class NamedExamples(NamedTuple):
    names: tuple[str, ...]
    examples: Examples


def _carried_over(gold: bytes, starts: list[int]) -> tuple[int, list[int]]:
    """Morphs that start at `starts` get the role of most of their letters. Returns the letters right, and the roles."""
    letters = letter_roles(gold)
    morphs = [Counter(letters[start:end]) for start, end in pairwise([*starts, len(gold)])]
    roles = [max(morph, key=lambda role: (morph[role], role == STEM)) for morph in morphs]
    if STEM not in roles:
        roles[max(range(len(morphs)), key=lambda at: morphs[at][STEM])] = STEM
    return sum(morph[role] for morph, role in zip(morphs, roles)), roles


def examples_of(language: str, words: Strings, cuts: Array) -> NamedExamples:
    """The labelled words twice, as a segmented vocabulary cuts them and as their labels do."""
    gold = gold_tags(labelled_words(language))
    own = dict(zip(words, words.slices(cuts.astype(np.uint8))))
    evidence = role_evidence.gather(words, cuts)
    listed = set(evidence.morphs)
    morphs, states, sizes = [], [], []
    for word in (word for word in gold if word in own and HYPHEN not in word):
        for tags in (own[word], gold[word][0]):
            starts = [at for at, tag in enumerate(tags) if tag or not at]
            _, roles = max(_carried_over(each, starts) for each in gold[word])
            texts = [word[start:end] for start, end in pairwise([*starts, len(word)])]
            # A long affix that the vocabulary never cuts off would teach that any unknown morph may be one.
            long_affixes = {text for text, role in zip(texts, roles) if role != STEM and len(text) >= _LONG_AFFIX}
            if len(texts) > 1 and long_affixes <= listed and (found := crf.states_of(roles)):
                morphs += texts
                states += found
                sizes.append(len(found))
    features = evidence.features[role_evidence.rows_of(evidence.morphs, Strings.of(morphs))]
    importance = np.full(len(sizes), np.sqrt(_FULL_SAY / len(gold)))
    examples = Examples(features, np.zeros((len(morphs), STATES)), np.array(states), np.array(sizes), importance)
    return NamedExamples(evidence.names, examples)


def trained(language: str, engine: str, size: int) -> Model:
    """Return a model of the language's commonest words and its labelled ones, which has not seen their labels."""
    words = datasets.labelled_list(language).top(size).including(labelled_words(language))
    return fit(TrainingData(words, {}, Spelling.of(language)), engine, {})


def training_sets(language: str) -> Iterator[NamedExamples]:
    """From the tagger's cuts that are likelier than not, and from Baseline's."""
    for size in _LIST_SIZES:
        tagger = cast(Tagger, core_of(trained(language, "tagger", size)).engine)
        yield examples_of(language, tagger.vocabulary, tagger.percents >= _EVEN_CHANCE)
        baseline = core_of(trained(language, "baseline", size))
        yield examples_of(language, baseline.vocabulary.words, baseline.tags(baseline.vocabulary.words) > 0)


def learn(found: Iterable[NamedExamples]) -> ChainWeights:
    examples = Examples(*map(np.concatenate, zip(*(each.examples for each in found))))
    # The features overlap, and the fit is far quicker once they are made uncorrelated.
    products = examples.features.T @ examples.features / len(examples.features)
    whitening = np.linalg.inv(np.linalg.cholesky(products + _RIDGE * np.eye(len(products))).T)
    examples = examples._replace(features=examples.features @ whitening)
    weights = crf.fit(examples, np.zeros(ALLOWED.shape), _PENALTY)
    return ChainWeights(whitening @ weights.features, weights.steps)


def _table(names: Iterable[str], weights: Array) -> str:
    """A JSON object with one row a line."""
    rows = [f"    {json.dumps(name)}: {np.round(row, 3).tolist()}" for name, row in zip(names, weights, strict=True)]
    return "{\n" + ",\n".join(rows) + "\n  }"


def save(names: Iterable[str], weights: ChainWeights) -> None:
    members = {
        "states": json.dumps(STATE_NAMES),
        "features": _table(names, weights.features),
        "steps": _table([*STATE_NAMES, "edge"], weights.steps),
    }
    lines = ",\n".join(f'  "{name}": {text}' for name, text in members.items())
    Path(scoring.__file__).with_name(scoring.WEIGHTS_FILE).write_text(f"{{\n{lines}\n}}\n")


def write() -> None:
    found = [each for language in datasets.LABELLED for each in training_sets(language)]
    save(found[0].names, learn(found))
    print(f"Wrote {scoring.WEIGHTS_FILE}")


if __name__ == "__main__":
    datasets.run(__doc__, write)
