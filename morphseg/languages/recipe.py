"""How a ready language's lexicon is made from the installed word list and dictionary."""

from collections.abc import Iterable
from typing import NamedTuple

from morphseg.counts import WordCounts
from morphseg.languages.knowledge import knowledge_of, labelled_tags
from morphseg.languages.table import Language
from morphseg.lexicon.table import TableLexicon
from morphseg.log import progress
from morphseg.readers.corpora.counting import Reader
from morphseg.text.spelling import Spelling
from morphseg.training.compounds.annotated import with_annotations
from morphseg.training.dictionary.entries import Dictionary, with_derived_lemmas
from morphseg.training.dictionary.learning import learn_with_dictionary, sample_of_forms
from morphseg.training.lexicon import TrainingWords, learn

LIST_SIZE = 300_000  # words whose lemmas are decided with their counts. Rarer ones are left to the rules
VOCABULARY_SIZE = 100_000  # words that the model keeps, for its engine and its exports


class Ready(NamedTuple):
    """All of a ready model but its engine."""

    spelling: Spelling
    vocabulary: WordCounts
    lexicon: TableLexicon


def word_list(language: Language) -> WordCounts:
    """Return wordfreq's commonest words, or none if it lacks the language."""
    if not language.word_list:
        return WordCounts.of({})
    return Reader(Spelling.of(language.code)).read(f"wordfreq:{language.word_list}:{LIST_SIZE}")


def dictionary_entries(code: str) -> Iterable[tuple[str, str]]:
    """Yield Simplemma's forms with their lemmas. Its memory is free again once they are all read."""
    from simplemma.strategies import DefaultDictionaryFactory

    dictionary = DefaultDictionaryFactory(cache_max_size=0).get_dictionary(code)
    encoded = getattr(dictionary, "_dict", None)  # its `items` would look every form up again
    yield from ((form.decode(), lemma.decode()) for form, lemma in encoded.items()) if encoded else dictionary.items()


def dictionary_of(language: Language) -> Dictionary:
    """Return the language's dictionary, folded and packed."""
    assert language.dictionary
    entries, knowledge = dictionary_entries(language.dictionary), knowledge_of(language.code)
    if knowledge.derivations:
        entries = with_derived_lemmas(entries, knowledge.derivations)
    return Dictionary.of(entries, Spelling.of(language.code), knowledge.corrections.values())


def make_ready(language: Language) -> Ready:
    spelling, words = Spelling.of(language.code), word_list(language)
    vocabulary = words.top(VOCABULARY_SIZE)
    if not language.dictionary:
        return Ready(spelling, vocabulary, learn(TrainingWords(words, spelling)))
    progress.info("Lexicon: reading the dictionary")
    dictionary = dictionary_of(language)
    lexicon = learn_with_dictionary(dictionary, words, knowledge_of(language.code), spelling)
    lexicon = with_annotations(lexicon, labelled_tags(language.code))
    return Ready(spelling, vocabulary if len(words) else sample_of_forms(dictionary), lexicon)
