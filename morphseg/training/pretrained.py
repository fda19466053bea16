"""Training that starts from a ready model: what its engine and its lexicon each learn from."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from morphseg.annotations import annotation_of
from morphseg.core import Core, Source
from morphseg.engines import DEFAULT_ENGINE
from morphseg.engines.base import TrainingData
from morphseg.errors import InputError
from morphseg.lexicon.table import TableLexicon
from morphseg.text.spelling import Spelling
from morphseg.text.words import language_code
from morphseg.training.extending import extend
from morphseg.training.lexicon import TrainingWords, learn


@dataclass(frozen=True)
class PretrainedData(TrainingData):
    """The user's input, with the model that it adds to: a ready one, or one that was made from a ready one."""

    base: Core = field(kw_only=True)
    adds_vocabulary: bool = True  # not if the model's own file is among the input, whose words are counted already


def with_base(data: TrainingData, base: Core | None) -> TrainingData:
    """Return the data as an addition to a ready model, if one is given."""
    return data if base is None else PretrainedData(**vars(data), base=base)


def spelling_of_base(base: Core, language: str | None, keep_marks: bool, word_characters: str) -> Spelling:
    """Return the ready model's spelling, by which its words are folded. Options that ask for another are refused."""
    own = base.spelling
    if language and language_code(language) != own.language:
        raise InputError(f"The pretrained model is for {own.language}, not {language}. Leave out the language.")
    if keep_marks or word_characters:
        option = "keep_marks (--keep-marks)" if keep_marks else "word_characters (--word-characters)"
        raise InputError(
            f"The pretrained model's words are split and folded already, so it takes no {option}."
            " Leave that out, or train from text or a word list alone."
        )
    return own


def engine_data(data: TrainingData, engine: str) -> TrainingData:
    """Return what an engine learns from. Only the default one also gets what the ready model knows."""
    if not isinstance(data, PretrainedData):
        return data
    corpus = (
        data.corpus.plus(data.base.vocabulary) if engine == DEFAULT_ENGINE and data.adds_vocabulary else data.corpus
    )
    if not len(corpus):
        raise InputError(f"The engine {engine} learns from your words alone. Give text or a word list.")
    own = TrainingData(corpus, data.annotations, data.spelling, data.seed, data.lemmas)
    return with_knowledge(own, data.base) if engine == DEFAULT_ENGINE else own


def with_knowledge(data: TrainingData, ready: Core) -> TrainingData:
    """Return the data with a ready model's labelled words and lexicon, for the default engine."""
    assert isinstance(ready.lexicon, TableLexicon)
    labelled = {word: [annotation_of(word, tags, tagged=True)] for word, tags in ready.labelled.items()}
    return replace(data, labelled=labelled, lexicon=ready.lexicon if ready.lexicon.guesser else None)


def labelled_of(data: TrainingData) -> Mapping[str, bytes]:
    """Return the tags of the ready model's labelled words, if the data has one."""
    return data.base.labelled if isinstance(data, PretrainedData) else {}


def lexicon_maker(data: TrainingData, annotated: Mapping[str, bytes]) -> Callable[[], TableLexicon]:
    """Return the function that makes the data's lexicon. `annotated` has the annotated words' tags."""
    if not isinstance(data, PretrainedData):
        return partial(learn, TrainingWords(data.corpus, data.spelling, annotated, data.lemmas))
    base = data.base
    assert isinstance(base.lexicon, TableLexicon)
    not_yet_obeyed = {word: tags for word, tags in annotated.items() if base.annotated.get(word) != tags}
    words = TrainingWords(data.corpus, data.spelling, not_yet_obeyed, data.lemmas)
    return partial(extend, base.lexicon, base.vocabulary, words)


def credits_of(data: TrainingData) -> tuple[Source, ...]:
    """Return the word lists and dictionaries that taught the ready model, if the data has one."""
    return data.base.sources if isinstance(data, PretrainedData) else ()
