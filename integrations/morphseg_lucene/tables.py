"""What an analyzer makes of each word that an engine looks up."""

from collections.abc import Iterable, Iterator
from unicodedata import category

import numpy as np

from morphseg import Analyzer
from morphseg.api.analyzer import maker_of
from morphseg.core import BATCH
from morphseg.lexicon._parts import ALONE
from morphseg.lexicon.table import Reason, TableLexicon
from morphseg.model import core_of
from morphseg.terms.maker import Recipe
from morphseg.terms.schemes import Scheme
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings
from morphseg.text.words import HYPHEN, MAX_WORD_LENGTH

MOST_ENTRIES = 1_000_000  # a larger lexicon leaves out its rare forms, since the engine holds the table on its heap
Table = dict[str, list[str]]  # a word's terms, with the stopped ones, since a table cannot delete


def terms_of(scheme: Scheme, words: Iterable[str]) -> Iterator[tuple[str, list[str]]]:
    for batch in map(list, Strings.of(list(words)).batches(BATCH)):
        for word, weighted in zip(batch, scheme(batch)):
            yield word, [term for term, _ in weighted]


def vocabulary(analyzer: Analyzer, more: Iterable[str]) -> set[str]:
    """The words that the tokenizer can give. A listed `mind-reader` is two of them."""
    core = core_of(analyzer.model)
    return {*core.spelling.split(" ".join([*core.vocabulary.words, *maker_of(analyzer).recipe.overrides.words, *more]))}


def tokens_among(terms: Iterable[str], spelling: Spelling) -> set[str]:
    """A morph may start with a mark, so it is also tried after a letter."""
    return {term for term in terms if term and any(spelling.split(word) == [word] for word in (term, "a" + term))}


def morph_table(analyzer: Analyzer, words: set[str]) -> Table:
    """The words and their hosts, unless they are their own terms."""
    recipe = maker_of(analyzer).recipe
    listed = sorted({*words, *map(recipe.spelling.host, words)})
    return {word: terms for word, terms in terms_of(recipe.scheme, listed) if terms and terms != [word]}


def _has_digit(word: str) -> bool:
    return not word.isalpha() and any(category(letter)[0] == "N" for letter in word)


def _unlisted(stem: str, scheme: str) -> list[str]:
    """The terms that the engine gives a word that leads to no table."""
    return [stem, stem + ALONE] if scheme == "parts" and len(stem) <= MAX_WORD_LENGTH else [stem]


def left_out(stemmer: TableLexicon) -> Array:
    """Return for each entry whether it is a rare form for which the engine has no room."""
    return (stemmer.reasons == Reason.RARE) & (len(stemmer.entries) > MOST_ENTRIES)


def _kept_entries(stemmer: TableLexicon) -> Strings:
    return stemmer.entries.take(np.flatnonzero(~left_out(stemmer)))


def _exported_entries(stemmer: TableLexicon, spelling: Spelling) -> list[str]:
    """Return the entries for the engine's table. A dictionary's `e-mail` is two tokens, so it would never be asked."""
    if stemmer.guesser is None:
        return list(stemmer.entries)
    return [entry for entry in _kept_entries(stemmer) if HYPHEN not in entry or spelling.split(entry) == [entry]]


def entry_table(recipe: Recipe, stemmer: TableLexicon) -> Table:
    """The stemmer's entries. One that is its own stem keeps the affix rules away, if there are any for it."""
    entries = sorted(_exported_entries(stemmer, recipe.spelling))
    found = stemmer.parts(entries) if recipe.name == "parts" else [[stem] for stem in stemmer.stems(entries)]
    table = {entry: recipe.edits.of_entry(entry, terms, recipe.name) for entry, terms in zip(entries, found)}
    return {
        word: terms
        for word, terms in table.items()
        if terms != _unlisted(word, recipe.name) or not (stemmer.guesser or _has_digit(word))
    }


def renamed_table(recipe: Recipe, stemmer: TableLexicon) -> Table:
    """The stems that overrides change, and that only the rules give."""
    renamed = sorted(recipe.edits.families)
    stems = [stem for stem, entry in zip(renamed, stemmer.entries.find(Strings.of(renamed))) if entry < 0]
    return {stem: recipe.edits.of_family(stem, _unlisted(stem, recipe.name), recipe.name) for stem in stems}


def exception_table(analyzer: Analyzer, stemmer: TableLexicon, more: Iterable[str], entries: Table) -> Table:
    """Return the overrides, and the listed words whose terms the engine could not find by `entries` and the rules.

    Those are the words that have parts though they lead to no entry. No stock filter can run a guesser, so with one
    they are all that it changes.
    """
    recipe = maker_of(analyzer).recipe
    table = dict(terms_of(recipe.scheme, recipe.edits.words))
    if stemmer.guesser:
        several_words = [entry for entry in _kept_entries(stemmer) if not entry.isalpha()]  # as `e-mails` may be
        hosts = set(map(recipe.spelling.host, vocabulary(analyzer, [*more, *several_words])))
        found = terms_of(recipe.scheme, hosts - entries.keys())
        table |= {word: terms for word, terms in found if terms != _unlisted(word, recipe.name)}
    elif recipe.name == "parts":
        hosts = set(map(recipe.spelling.host, vocabulary(analyzer, more)))
        unknown = [host for host in hosts if not stemmer.knows(host)]
        found = terms_of(recipe.scheme, unknown)
        table |= {word: terms for word, terms in found if terms != _unlisted(terms[0], recipe.name)}
    return dict(sorted(table.items()))
