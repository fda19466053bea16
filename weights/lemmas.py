"""Makes the networks that choose lemmas from the treebanks' lemmas, and writes them into the package.

The features name no language and no letter, so the treebanks teach how far to trust each kind of evidence, and no word.
"""

from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from morphseg.counts import WordCounts
from morphseg.languages import recipe
from morphseg.languages.knowledge import knowledge_of
from morphseg.languages.table import Language, languages
from morphseg.lexicon import guesser
from morphseg.lexicon._guess import Guess
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings, offsets_of
from morphseg.training.dictionary import networks
from morphseg.training.dictionary.building import common_table
from morphseg.training.dictionary.entries import Dictionary
from morphseg.training.dictionary.knowledge import Knowledge
from morphseg.training.dictionary.learning import LemmaEvidence, Relatives, usable_words
from morphseg.training.dictionary.networks import LemmaNetworks
from morphseg.training.dictionary.paradigms import Paradigms
from morphseg.training.families.network import HIDDEN, Network
from weights import backpropagation, datasets, storing, treebanks

LANGUAGES = [language for language in treebanks.LANGUAGES if language != "ko"]  # those with a dictionary
_SHIPPED = Path(networks.__file__).with_name(networks.FILE)
_UNTAUGHT_TAGS = {"PUNCT", "NUM", "SYM"}
_COUNT_POWER = 0.25  # people read the lemmas of common words, so those weigh more
_SHORT_LIST = 20_000  # with so few words, more of a treebank is left for the guesser to learn from
_STAYING_WEIGHT = 1.7  # an ending left on a rare word does less harm than a name cut into no word
_NOISE, _LANGUAGE_NOISE = 0.1, 0.3
_VETTING_STEPS, _GUESSING_STEPS = 5000, 4000


class Examples(NamedTuple):
    """Words whose right lemma is among their candidates."""

    names: tuple[str, ...]
    rows: Array  # [candidate, feature]
    is_right: Array
    sizes: Array  # each word's number of candidates
    importance: Array  # of each word

    @classmethod
    def of(cls, names: tuple[str, ...], rows: Array, words: Strings, lemmas: Strings, language: str) -> "Examples":
        """`words` and `lemmas` have an item for each row, and a word's rows stand together."""
        gold = _gold(language)
        distinct, owners = words.distinct()
        is_right = np.array([gold[word][0] == lemma for word, lemma in zip(words, lemmas)], bool)
        sizes = np.bincount(owners)
        teaches = (np.bincount(owners, is_right) == 1) & (sizes > 1)
        importance = np.array([gold[word][1] for word in distinct], float)[teaches] ** _COUNT_POWER
        return cls(names, rows[teaches[owners]], is_right[teaches[owners]], sizes[teaches], importance)


def ready_language(language: str) -> Language:
    return languages()[{"hr": "sh"}.get(language, language)]


@cache
def _gold(language: str) -> dict[str, tuple[str, int]]:
    """Return each folded form's lemma and count."""
    fold = Spelling.of(language).fold
    rows = sorted(treebanks.rows(language), key=lambda row: row.uses)
    return {fold(row.form): (fold(row.lemma), row.uses) for row in rows if row.tag not in _UNTAUGHT_TAGS}


def sources(language: str) -> tuple[Dictionary, WordCounts, Spelling]:
    """Return what the ready model of a treebank's language is made from."""
    ready = ready_language(language)
    spelling = Spelling.of(ready.code)
    words = usable_words(recipe.word_list(ready), spelling)
    return recipe.dictionary_of(ready), words, spelling


def _affixes(language: str) -> Knowledge:
    """Return the language's knowledge without its corrections, which would hide the faults to learn from."""
    return knowledge_of(ready_language(language).code)._replace(corrections={})


def _evidence_of(language: str, sizes: list[int]) -> Iterator[LemmaEvidence]:
    """Yield the language's evidence with so many of its list's words."""
    dictionary, words, spelling = sources(language)
    for size in dict.fromkeys(min(size, len(words)) for size in sizes):
        listed = words.top(size)
        yield LemmaEvidence.of(Paradigms.of(dictionary, listed), Relatives.of(listed), _affixes(language), spelling)


@cache
def _vetting_examples(language: str) -> list[Examples]:
    (facts,) = _evidence_of(language, [recipe.LIST_SIZE])
    rows, evidence = facts.rows, facts.evidence
    chosen = np.flatnonzero((Strings.of(_gold(language)).find(rows.words) >= 0)[rows.form])
    words, lemmas = rows.words.take(rows.form[chosen]), rows.words.take(rows.lemma[chosen])
    return [Examples.of(evidence.names, evidence.columns[:, chosen].T, words, lemmas, language)]


@cache
def _guessing_examples(language: str) -> list[Examples]:
    """Return the treebank's words that the table lacks. The network that vets the table has not seen the language."""
    found, vetting = [], _vetting_network(treebanks.FAMILY_OF[language])
    spelling = Spelling.of(language)
    forms = Strings.of([form for form in _gold(language) if form.isalpha() or not form.isascii()])
    for facts in _evidence_of(language, [recipe.LIST_SIZE, _SHORT_LIST]):
        chances = facts.chances(vetting, _affixes(language))
        common = common_table(facts.paradigms, facts.rows, chances, facts.guesser, _affixes(language), spelling)
        table = common.table
        unseen = forms.take(np.flatnonzero(table.entries.find(forms) < 0))
        guess = Guess(common.guesser, table.entries, table.stem_of)
        owners, entries, rows, letters, sizes = guess.candidates(unseen.codes, unseen.offsets)
        named = table.entries.join(Strings(letters, offsets_of(sizes)))
        lemmas = named.take(np.where(entries >= 0, table.stem_of[entries], len(table.entries) + np.arange(len(sizes))))
        examples = Examples.of(guesser.FEATURES, rows, unseen.take(owners), lemmas, language)
        stays = examples.is_right[offsets_of(examples.sizes)[:-1]]
        found.append(examples._replace(importance=examples.importance * np.where(stays, _STAYING_WEIGHT, 1)))
    return found


def _fit(
    examples_of: Callable[[str], list[Examples]], without: str | None, hidden: tuple[int, ...], steps: int
) -> Network:
    """A set weighs as the root of its size, and a family of many languages as the root of their number."""
    sets = [
        each._replace(importance=each.importance / (each.importance.sum() * len(members) ** 0.5) ** 0.5)
        for family, members in treebanks.FAMILIES.items()
        for language in members
        if family != without and language in LANGUAGES and language not in treebanks.SCORE_ONLY
        for each in examples_of(language)
    ]
    names = sets[0].names
    noise = np.array([_LANGUAGE_NOISE if name.startswith("language") else _NOISE for name in names])
    rows, is_right, sizes, importance = (np.concatenate(parts) for parts in list(zip(*sets))[1:])
    layers = backpropagation.fit(rows, is_right, importance, noise, steps, offsets=offsets_of(sizes), hidden=hidden)
    return Network(names, layers)


@cache
def _vetting_network(without: str | None) -> Network:
    return _fit(_vetting_examples, without, HIDDEN, _VETTING_STEPS)


def _networks(without: str | None) -> LemmaNetworks:
    return LemmaNetworks(_vetting_network(without), _fit(_guessing_examples, without, guesser.HIDDEN, _GUESSING_STEPS))


def unbiased(language: str) -> LemmaNetworks:
    """Return networks that have learned from no language of this one's family."""
    with storing.kept_without(treebanks.FAMILY_OF.get(language), _SHIPPED, _networks).open("rb") as file:
        return LemmaNetworks.read(file)


def write() -> None:
    storing.ship(_networks(None), _SHIPPED)


if __name__ == "__main__":
    datasets.run(__doc__, write)
