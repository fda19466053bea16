"""Makes the networks that split compounds and find bases, and writes them into the package.

The features name no language and no letter, so the lists teach how far to trust each kind of evidence, and no word.
"""

import gzip
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from morphseg.analysis import STEM
from morphseg.counts import WordCounts
from morphseg.languages import recipe
from morphseg.languages.knowledge import knowledge_of, labelled_tags
from morphseg.languages.table import languages
from morphseg.lexicon import compounds, guesser
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings, best_of_each, offsets_of
from morphseg.training import lexicon as from_list
from morphseg.training.compounds import networks
from morphseg.training.compounds.learning import CompoundEvidence
from morphseg.training.compounds.networks import CompoundNetworks
from morphseg.training.dictionary import learning as from_dictionary
from morphseg.training.families.network import HIDDEN, Network
from weights import backpropagation, datasets, storing

COMPOUNDING = ["de", "sv", "fi", "nl", "en", "hu", "lv"]
# These have few compounds. Their derived words teach what is none.
DERIVING = ["cs", "es", "fr", "it", "tr"]
LIST_SIZE = 100_000
_SHIPPED = Path(networks.__file__).with_name(networks.FILE)
# Each kind of lexicon that users have, with its weight
_KINDS = {"ready": 1.0, "list": 0.6, "short list": 0.2, "dictionary": 0.15}
_SHORT_LIST = 15_000
_WITHOUT_LIST = {"sv", "nl", "en", "fr"}  # these stand for the languages that have only a dictionary
# The lists' other words hide many compounds, such as `ziekenhuis`, so they weigh less.
_WEIGHT_OF_COMPOUNDS, _WEIGHT_OF_OTHERS, _WEIGHT_OF_LABELLED = 1.9, 0.5, 0.4
_WEIGHT_OF_DERIVED, _WEIGHT_OF_UNDERIVED = 0.3, 2.0
_LONGEST_SIMPLE_WORD, _LONGEST_AFFIX = 7, 4
_NOISE, _STEPS = 0.1, 8000


class Examples(NamedTuple):
    """Words whose right reading is among their rows. A word's first row leaves it whole."""

    names: tuple[str, ...]
    rows: Array
    is_right: Array
    sizes: Array  # each word's number of rows
    importance: Array  # of each word

    @classmethod
    def of(cls, names: tuple[str, ...], rows: Array, owners: Array, fit: Array, importance: Array) -> "Examples":
        """The row that fits best is right, unless it does not fit at all. `importance` is by owner."""
        best = best_of_each(owners, fit)
        best = best[(fit[best] > 0) & (np.bincount(owners)[owners[best]] > 1)]
        kept, is_right = np.isin(owners, owners[best]), np.bincount(best, minlength=len(owners)) > 0
        return cls(names, rows[kept], is_right[kept], np.bincount(owners)[owners[best]], importance[owners[best]])


def _table(folder: str, language: str) -> dict[str, list[str]]:
    spelling, path = Spelling.of(language), datasets.DATA / folder / f"{language}.tsv.gz"
    if not path.exists():
        return {}
    with gzip.open(path, "rt", encoding="utf-8") as file:
        cells = [spelling.fold(line.rstrip("\n")).split("\t") for line in file]
    return {word: others.split() for word, others in cells if word.isalpha()}


@cache
def members(language: str) -> dict[str, list[str]]:
    """Return folded words with their members' lemmas. A word that is no compound has none."""
    return _table("compounds", language)


@cache
def bases(language: str) -> dict[str, str]:
    """Return folded words with their bases."""
    return {word: found[0] for word, found in _table("derivations", language).items() if found}


def evidence_of(language: str, kind: str) -> CompoundEvidence:
    """Return the language's lexicon of this kind, before any network or annotation has a say in its compounds."""
    ready, spelling = languages()[language], Spelling.of(language)
    words = WordCounts.of({}) if kind == "dictionary" else recipe.word_list(ready)
    if kind in ("ready", "dictionary"):
        return from_dictionary.learn_lemmas(recipe.dictionary_of(ready), words, knowledge_of(language), spelling)
    return from_list.learn_lemmas(
        from_list.TrainingWords(words.top(LIST_SIZE if kind == "list" else _SHORT_LIST), spelling)
    )


def _splitting(evidence: CompoundEvidence, gold: dict[str, list[str]], weight: float) -> Examples:
    lexicon, words = evidence.lexicon, Strings.of(gold)
    owners, fronts, heads, rows = lexicon.splitter.readings(words.codes, words.offsets)
    is_compound = np.array([len(each) > 0 for each in gold.values()])
    first, last = (
        lexicon.entries.find(Strings.of(lexicon.stems([each[at] if each else "" for each in gold.values()])))[owners]
        for at in (0, -1)
    )
    has_first, has_last = (lexicon.stem_of[side] == right for side, right in [(fronts, first), (heads, last)])
    has_more = np.array([len(each) > 2 for each in gold.values()])[owners]
    # A right cut with another lemma before it still shows that the word is a compound.
    fit = np.where(fronts < 0, ~is_compound[owners], 2 * has_last + has_first * (has_last | has_more))
    share = np.where(is_compound, _WEIGHT_OF_COMPOUNDS, _WEIGHT_OF_OTHERS) if is_compound.any() else 1
    importance = weight * share / np.bincount(is_compound)[is_compound.astype(int)]
    return Examples.of(compounds.FEATURES, rows, owners, fit, importance)


def _deriving(evidence: CompoundEvidence, gold: dict[str, str], weight: float) -> Examples:
    """A word that is given as its own base is not derived."""
    lexicon, couples = evidence.lexicon, evidence.couples
    word, base = (lexicon.entries.find(Strings.of(side)) for side in (gold, gold.values()))
    usable = (word >= 0) & (base >= 0) & (lexicon.stem_of[word] == word)
    usable &= (word == base) | (lexicon.stem_of[base] != word)
    base_of = np.full(len(lexicon.entries), -1)
    base_of[word[usable]] = lexicon.stem_of[base[usable]]
    chosen = np.flatnonzero(base_of[couples.derived] >= 0)
    derived, offered = couples.derived[chosen], couples.base[chosen]
    # If the true base is not offered, none is better than another.
    fit = 2 * (offered == base_of[derived]) + (offered == derived)
    importance = np.full(len(base_of), weight / max(len(np.unique(derived)), 100))
    return Examples.of(evidence.of_couples.names, evidence.of_couples.columns[:, chosen].T, derived, fit, importance)


def _kinds(language: str) -> Iterator[tuple[str, float]]:
    return ((kind, weight) for kind, weight in _KINDS.items() if kind != "dictionary" or language in _WITHOUT_LIST)


@cache
def _examples(language: str) -> tuple[list[Examples], list[Examples]]:
    """Return the examples for splitting, and those for bases."""
    labelled = labelled_tags(language)
    simple: dict[str, list[str]] = {word: [] for word, tags in labelled.items() if tags.count(STEM) == 1}
    underived = {word: word for word, tags in labelled.items() if not any(tags[1:])}
    derived = [
        word
        for word, base in bases(language).items()
        if language in DERIVING or (len(base) <= _LONGEST_SIMPLE_WORD and len(word) <= len(base) + _LONGEST_AFFIX)
    ]
    splitting, deriving = [], []
    for kind, weight in _kinds(language):
        evidence = evidence_of(language, kind)
        # Rare derived words are often learned compounds, such as `ergografia`.
        known: dict[str, list[str]] = {word: [] for word in derived if evidence.lexicon.lookup.find(word)[0] >= 0}
        sets = [(members(language), 1.0), (known, _WEIGHT_OF_DERIVED), (simple, _WEIGHT_OF_LABELLED)]
        splitting += [_splitting(evidence, gold, weight * share) for gold, share in sets if gold]
        if kind != "dictionary":
            bases_of = [(bases(language), 1.0), (underived, _WEIGHT_OF_UNDERIVED)]
            deriving += [_deriving(evidence, gold, weight * share) for gold, share in bases_of if gold]
    return splitting, deriving


def _fit(sets_of: Callable[[str], list[Examples]], without: str | None, hidden: tuple[int, ...]) -> Network:
    sets = [each for language in COMPOUNDING + DERIVING if language != without for each in sets_of(language)]
    names = sets[0].names
    noise = np.full(len(names), _NOISE)
    rows, is_right, sizes, importance = (np.concatenate(parts) for parts in list(zip(*sets))[1:])
    layers = backpropagation.fit(rows, is_right, importance, noise, _STEPS, offsets=offsets_of(sizes), hidden=hidden)
    return Network(names, layers)


def _networks(without: str | None) -> CompoundNetworks:
    splitting = _fit(lambda language: _examples(language)[0], without, guesser.HIDDEN)
    return CompoundNetworks(splitting, _fit(lambda language: _examples(language)[1], without, HIDDEN))


def unbiased(language: str) -> CompoundNetworks:
    """Return networks that have learned only from other languages."""
    with storing.kept_without(language, _SHIPPED, _networks).open("rb") as file:
        return CompoundNetworks.read(file)


def write() -> None:
    storing.ship(_networks(None), _SHIPPED)


if __name__ == "__main__":
    datasets.run(__doc__, write)
