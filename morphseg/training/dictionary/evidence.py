"""What speaks for and against each candidate lemma. No feature names a language or a letter."""

from collections.abc import Iterator

import numpy as np

from morphseg.lexicon.guesser import FEATURES
from morphseg.lexicon.rewrites import COST_UNITS
from morphseg.text.strings import Array
from morphseg.training.dictionary.alignment import Alignment
from morphseg.training.dictionary.candidates import Candidates
from morphseg.training.dictionary.casing import Casing
from morphseg.training.dictionary.paradigms import Paradigms
from morphseg.training.families.network import Evidence, as_column

_YES = 2  # a feature that holds
_PRIOR_PAIRS = 3  # a rare change is taken to be as common as most, until this many pairs say otherwise
_ENDING_COST = FEATURES.index("cost of the ending's rewrite")
_CLITIC = FEATURES.index("a clitic came off")

Values = Iterator[tuple[str, Array | float]]


def _log(values: Array) -> Array:
    return np.log1p(np.maximum(values, 0), dtype=np.float32)


def _sources(paradigms: Paradigms, rows: Candidates) -> Values:
    """Who proposes the lemma."""
    capitalises_nouns = Casing(paradigms).capitalises_nouns
    if capitalises_nouns:  # a capital then marks no name, so `Eigene` must not speak against `eigen`
        by_any = np.where(rows.best_of_word(rows.by_lower_case), rows.by_lower_case, rows.by_capital)
        rows = rows._replace(by_lower_case=by_any, by_capital=np.zeros_like(by_any))
    listed = rows.by_lower_case | rows.by_capital
    yield "it is the word itself", _YES * (rows.form == rows.lemma)
    yield "the dictionary has it for the lower-case word", _YES * rows.by_lower_case
    yield "the dictionary has it for the capitalised word", _YES * rows.by_capital
    yield "it is the lemma of the dictionary's lemma", _YES * (rows.by_chain & ~listed)
    yield "a rule gives it", _YES * rows.by_rule
    yield "the dictionary has the lower-case word", _YES * rows.best_of_word(rows.by_lower_case)
    yield "the dictionary has the capitalised word", _YES * rows.best_of_word(rows.by_capital)
    yield "the dictionary has the word as a lemma", _YES * rows.best_of_word(listed & (rows.form == rows.lemma))
    is_form = paradigms.plain_lemmas != np.arange(len(paradigms.words))
    yield "the dictionary calls it a form of another", _YES * rows.fact(is_form)[rows.lemma]
    dictionary = paradigms.dictionary
    has_capital = np.array([each != each.lower() for each in dictionary.spellings], bool)[dictionary.spelled]
    has_capital &= not capitalises_nouns
    for name, chosen in [("with a capital", has_capital), ("in lower case", ~has_capital)]:
        yield f"it is a lemma {name}", _YES * rows.fact(paradigms.total(dictionary.lemmas[chosen]) > 0)[rows.lemma]


def _frequencies(paradigms: Paradigms, rows: Candidates, alignment: Alignment) -> Values:
    """Whether the word is as common as that form of that lemma should be: `bett` is too common to be from `beten`."""
    counts = rows.fact(paradigms.counts)
    own, of_lemma = counts[rows.form], counts[rows.lemma]
    listed, is_itself = rows.by_lower_case | rows.by_capital, rows.form == rows.lemma
    is_among = listed & ~is_itself  # the word must not vouch for itself
    others = rows.fact(paradigms.uses)[rows.lemma] - own * is_among
    attested = rows.fact(paradigms.attested)[rows.lemma] - (is_among & (own > 0))
    yield "the word's count", _log(own) / 2
    yield "its count", _log(of_lemma) / 2
    yield "its count against the word's", (_log(of_lemma) - _log(own)) * (of_lemma > 0)
    yield "the list has it", _YES * (of_lemma > 0)
    yield "the count of its other forms", _log(others) / 2
    yield "its forms", _log(rows.fact(paradigms.sizes)[rows.lemma] - is_among)
    yield "its forms in the list", _YES * _log(attested)
    yield "the word's own forms in the list", _YES * _log(rows.fact(paradigms.attested)[rows.form])

    change, rest = alignment.number(), _log(others + of_lemma * ~is_itself)
    teaches = listed & (own > 0) & (rest > 0)
    pairs = np.bincount(change, teaches)[change] - teaches
    excess = (_log(own) - rest) * teaches
    usual = (np.bincount(change, excess)[change] - excess) / (pairs + _PRIOR_PAIRS)
    surprise = (_log(own) - rest - usual) * (own > 0)
    yield "how much commoner the word is than that form should be", surprise / 1.5
    fit = np.where(listed, rest + usual, 0)
    yield "how common that form should be, against the best reading", (rest + usual - rows.best_of_word(fit)) / 1.5
    yield "dictionary pairs that change alike", _log(np.bincount(change, listed)[change] - listed) / 1.5

    # `-s` leads from most words to a lemma that has them, and `-er` only from a few: `router` is no form of `route`.
    reaches = rows.fact(paradigms.in_dictionary)[rows.form] * rows.fact(paradigms.sizes > 0)[rows.lemma]
    right, tried = (np.bincount(change, each)[change] - each for each in (listed * reaches, reaches))
    yield "how often the dictionary agrees with this change", np.log((right + 0.5) / (tried - right + 0.5))
    is_new = ~rows.fact(paradigms.in_dictionary).astype(bool)[rows.form] & (of_lemma > own)
    mended = np.bincount(change, is_new * rows.fact(paradigms.sizes > 0)[rows.lemma])[change]
    yield "words outside the dictionary that this change leads into it", _log(mended) / 1.5
    yield "the share of the word that stays", 4 * alignment.kept / rows.words.lengths[rows.form]
    lost = rows.best_of_word(alignment.kept * rows.by_lower_case) - alignment.kept
    yield "letters that the dictionary's lemma keeps and it does not", np.clip(lost, 0, 3)
    yield "the word's letters", rows.words.lengths[rows.form] / 3
    yield "its beginning changes", _YES * ((alignment.front.strips > 0) & ~is_itself)


def _paradigms(paradigms: Paradigms, rows: Candidates, alignment: Alignment) -> Values:
    """Whether the lemma has forms that nothing else explains. Those of the noun `Eigene` are all forms of `eigen`."""
    forms, lemmas = paradigms.unshared
    own = rows.fact(paradigms.counts)[rows.form]
    listed = rows.by_lower_case | rows.by_capital
    is_among = listed & (rows.fact(paradigms.total(forms))[rows.form] > 0)
    number = _YES * _log(rows.fact(paradigms.total(lemmas, paradigms.counts[forms] > 0))[rows.lemma] - is_among)
    uses = _log(rows.fact(paradigms.total(lemmas, paradigms.counts[forms]))[rows.lemma] - own * is_among)
    yield "the forms in the list that are only its own", number
    yield "their count", uses / 2
    yield "their count against the word's", (uses - _log(own)) * (uses > 0) / 1.5

    # `tagt` and `getagt` are rare, so the verb explains little of `tagen`.
    change = alignment.number()
    teaches = listed & (own > 0) & (uses > 0)
    excess = (_log(own) - uses) * teaches
    usual = (np.bincount(change, excess)[change] - excess) / (np.bincount(change, teaches)[change] + _PRIOR_PAIRS)
    unexplained = (_log(own) - uses - usual) * (own > 0)
    yield "how much commoner the word is than they imply", unexplained / 1.5
    yield (
        "the same, for the dictionary's lemma",
        rows.best_of_word(np.maximum(unexplained, 0) * rows.by_lower_case) / 1.5,
    )
    yield "such forms of the dictionary's lemma", rows.best_of_word(number * rows.by_lower_case)
    yield "it would overrule the dictionary", _YES * (~listed & rows.best_of_word(rows.by_lower_case))


def _support(paradigms: Paradigms, rows: Candidates) -> Values:
    """Whether other words outside the dictionary point to the same lemma, as `robsona` and `robsonem` do."""
    is_outside = ~rows.fact(paradigms.in_dictionary).astype(bool)[rows.form] & (rows.form != rows.lemma) & rows.by_rule
    chances = np.exp(-rows.guessed[:, _ENDING_COST] / np.float32(COST_UNITS)) * is_outside
    for name, votes in [
        ("words", is_outside.astype(np.float32)),
        ("chances", 4 * chances),
        ("clitics", (rows.guessed[:, _CLITIC] > 0) * is_outside.astype(np.float32)),
    ]:
        support = _YES * _log(np.bincount(rows.lemma, votes, len(rows.words))[rows.lemma] - votes)
        yield f"support in {name}", support
        yield f"support in {name}, against the best rival", support - rows.best_of_word(support)


def _relatives(rows: Candidates, family: Array) -> Values:
    """The second opinion, of the families that were learned from the list alone."""
    name = rows.fact(family + 1) - 1
    own, of_lemma = name[rows.form], name[rows.lemma]
    has_both = (own >= 0) & (of_lemma >= 0) & (rows.form != rows.lemma)
    yield "the two are in one family", _YES * has_both * np.where(own == of_lemma, 1, -1)
    yield "it names the word's family", _YES * (own >= 0) * np.where(own == rows.known[rows.lemma], 1, -1)


def lemma_evidence(paradigms: Paradigms, rows: Candidates, family: Array) -> Evidence:
    """Return the features of every row. `family` has for each word the one that names its family, or -1."""

    def columns() -> Iterator[tuple[str, Array]]:
        for at, name in enumerate(FEATURES):
            yield name if name.startswith("language") else f"rule: {name}", rows.guessed[:, at]
        alignment = Alignment.of(rows.words, rows.form, rows.lemma)
        counts = _frequencies(paradigms, rows, alignment), _paradigms(paradigms, rows, alignment)
        for group in (_sources(paradigms, rows), *counts, _support(paradigms, rows), _relatives(rows, family)):
            for name, values in group:
                yield name, as_column(values)

    return Evidence.of(columns(), len(rows.form))
