"""An analyzer as the tables that Lucene's stock filters can apply."""

from collections.abc import Iterable, Iterator
from unicodedata import normalize

from morphseg import Analyzer
from morphseg.model import core_of
from morphseg.terms.analyzer import maker_of
from morphseg.text.strings import Strings
from morphseg.text.words import INVISIBLE, LOOKALIKES, fold, split

TOKEN_PATTERN = r"[\p{L}\p{M}\p{N}]+"


def vocabulary(analyzer: Analyzer, more: Iterable[str]) -> list[str]:
    """The words that the tokenizer can give. A listed `mind-reader` is two of them."""
    return sorted(set(split(" ".join([*core_of(analyzer.model).vocabulary.words, *more]))))


def rules(analyzer: Analyzer, words: list[str]) -> Iterator[tuple[str, list[str]]]:
    """Each word that is not its own term, with its terms.

    A rule cannot delete, so stopped words and terms are left to the stop filters.
    """
    recipe = maker_of(analyzer).recipe
    for batch in map(list, Strings.of(words).batches(20_000)):
        for word, weighted in zip(batch, recipe.scheme(batch)):
            if (terms := [term for term, _ in weighted]) != [word] and word not in recipe.stops.words:
                yield word, terms


def stopwords(analyzer: Analyzer) -> tuple[list[str], list[str]]:
    """What to stop before the table, and after it. A stop filter before a synonym file can invalidate its rules."""
    recipe = maker_of(analyzer).recipe
    words, terms = ({word for word in part if word and split("a" + word) == ["a" + word]} for part in recipe.stops)
    return (sorted(words), sorted(terms)) if recipe.name == "stem" else ([], sorted(words | terms))


def character_mappings(words: list[str], language: str | None) -> dict[str, str]:
    """What our folding does beyond Lucene's lower-casing, for the letters of these words."""
    alphabet = set("".join(words))
    mappings = dict.fromkeys(INVISIBLE, "") | LOOKALIKES
    for letter in filter(str.isalpha, map(chr, range(0x10000))):
        if alphabet.issuperset(folded := fold(letter, language)):
            for form in (letter, normalize("NFD", letter)):
                if form.lower() != folded:
                    mappings.setdefault(form, folded)
    return mappings
