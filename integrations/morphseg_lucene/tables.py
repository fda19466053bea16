"""An analyzer as the tables that Lucene's stock filters can apply."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple
from unicodedata import normalize

from morphseg import Analyzer
from morphseg.model import core_of
from morphseg.terms.analyzer import maker_of
from morphseg.text.folding import accent_pattern
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Strings


class TextRules(NamedTuple):
    """A spelling as the steps before the table, in their order."""

    mappings: dict[str, str]
    accents: str | None  # a pattern for what to delete from the text
    words: str  # the tokenizer's pattern
    suffixes: str | None  # a pattern for what to delete from each word in lower case


def vocabulary(analyzer: Analyzer, more: Iterable[str]) -> list[str]:
    """The words that the tokenizer can give. A listed `mind-reader` is two of them."""
    core = core_of(analyzer.model)
    words = core.spelling.split(" ".join([*core.vocabulary.words, *maker_of(analyzer).recipe.overrides.words, *more]))
    hosts = map(core.spelling.host, words)
    return sorted({*hosts} if maker_of(analyzer).recipe.name == "stem" else {*words, *hosts})


def rules(analyzer: Analyzer, words: list[str]) -> Iterator[tuple[str, list[str]]]:
    """Each word that is not its own term, with its terms.

    A rule cannot delete, so stopped words and terms are left to the stop filters.
    """
    recipe = maker_of(analyzer).recipe
    for batch in map(list, Strings.of(words).batches(20_000)):
        for word, weighted in zip(batch, recipe.scheme(batch)):
            if word in recipe.stops.words:
                continue
            terms = [recipe.spelling.host(word)] if recipe.stops_word(word) else [term for term, _ in weighted]
            if terms and terms != [word]:
                yield word, terms


def _is_token(term: str, spelling: Spelling) -> bool:
    """A morph may start with a mark, so it is also tried after a letter."""
    return bool(term) and any(spelling.split(word) == [word] for word in (term, "a" + term))


def stopwords(analyzer: Analyzer) -> tuple[list[str], list[str]]:
    """What to stop before the table, and after it. A stop filter before a synonym file can invalidate its rules."""
    recipe = maker_of(analyzer).recipe
    words, terms = ({word for word in part if _is_token(word, recipe.spelling)} for part in recipe.stops)
    return (sorted(words), sorted(terms)) if recipe.name == "stem" else ([], sorted(words | terms))


def _character_mappings(words: list[str], spelling: Spelling) -> dict[str, str]:
    """What our folding does beyond Lucene's lower-casing, for the letters of these words."""
    alphabet = set("".join(words))
    mappings = dict(spelling.rules.sequences)
    for old, _ in spelling.rules.characters:
        folded = spelling.fold(old)
        if alphabet.issuperset(folded) or not folded.isalpha():
            mappings[old] = folded
    letters = list(filter(str.isalpha, map(chr, range(0x10000))))
    for letter, folded in zip(letters, spelling.fold_many(letters)):
        if alphabet.issuperset(folded):
            for form in (letter, normalize("NFD", letter)):
                if form.lower() != folded:
                    mappings.setdefault(form, folded)
    return mappings


def text_rules(words: list[str], spelling: Spelling, stems: bool) -> TextRules:
    """A table of morphs lists a word with its suffix, and a table of stems lists its host."""
    return TextRules(
        mappings=_character_mappings(words, spelling),
        accents=f"(?iu){accent_pattern(spelling.rules)}" if spelling.rules.accents else None,
        words=spelling.word_pattern(),
        suffixes=spelling.suffix_pattern() if stems and spelling.suffix_marks else None,
    )
