"""scikit-learn: a vectorizer that learns morphology, and a callable for its own vectorizers."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.utils.validation import check_is_fitted

import morphseg
from morphseg import Analyzer, InputError, Model
from morphseg.engines import DEFAULT_ENGINE
from morphseg.files.paths import FilePath
from morphseg.readers.annotations.reading import AnnotationSource
from morphseg.readers.overrides import OverrideSource
from morphseg.readers.stoplists import Stoplist

__all__ = ["CallableAnalyzer", "MorphVectorizer"]


class CallableAnalyzer(Analyzer):
    """An `Analyzer` to pass as `TfidfVectorizer(analyzer=...)`."""

    def __call__(self, text: str) -> list[str]:
        return self.terms(text)


def _texts(documents: Iterable[str]) -> list[str]:
    if isinstance(documents, str | bytes) or getattr(documents, "ndim", 1) != 1:
        raise InputError("Expected an iterable of texts, one a document. From a table, pass one column.")
    texts = list(documents)
    for number, text in enumerate(texts):
        if not isinstance(text, str):
            raise InputError(f"Document {number} is a {type(text).__name__}, not a str. Decode it, or fill it with ''.")
    return texts


class MorphVectorizer(TransformerMixin, BaseEstimator, auto_wrap_output_keys=None):  # type: ignore[misc, call-arg]
    """Turns texts into a sparse matrix of term counts.

    Args:
        model: A model, its file or a ready language's code. Without one, `fit` learns one from its texts, with
            `engine`, `language`, `pretrained`, `keep_marks`, `word_characters`, `annotations`, `settings` and `seed`
            as in `morphseg.train`.
        terms: As for `Analyzer`, as are `drop_affixes`, `stoplist`, `stop_above` and `overrides`.
        min_df: As for `CountVectorizer`, as is `max_df`.

    Attributes:
        analyzer_: The fitted `Analyzer`.
        vocabulary_: Each term's column.
    """

    # A pickle from before these options lacks them.
    pretrained: str | None = None
    keep_marks = False
    word_characters = ""
    overrides: OverrideSource | None = None

    def __init__(
        self,
        model: Model | FilePath | None = None,
        *,
        terms: str = "morphs",
        drop_affixes: int = 0,
        stoplist: Stoplist = None,
        stop_above: float | None = None,
        overrides: OverrideSource | None = None,
        min_df: float = 1,
        max_df: float = 1.0,
        engine: str = DEFAULT_ENGINE,
        language: str | None = None,
        pretrained: str | None = None,
        keep_marks: bool = False,
        word_characters: str = "",
        annotations: AnnotationSource | None = None,
        settings: Mapping[str, Any] | None = None,
        seed: int = 0,
    ) -> None:
        self.model = model
        self.terms = terms
        self.drop_affixes = drop_affixes
        self.stoplist = stoplist
        self.stop_above = stop_above
        self.overrides = overrides
        self.min_df = min_df
        self.max_df = max_df
        self.engine = engine
        self.language = language
        self.pretrained = pretrained
        self.keep_marks = keep_marks
        self.word_characters = word_characters
        self.annotations = annotations
        self.settings = settings
        self.seed = seed

    def fit(self, X: Iterable[str], y: object = None) -> Self:
        """Learn the terms of the texts, and a model if none was given."""
        self.fit_transform(X)
        return self

    def fit_transform(self, X: Iterable[str], y: object = None) -> Any:
        """`fit`, and then `transform`."""
        texts = _texts(X)
        model = self.model or morphseg.train(
            texts,
            engine=self.engine,
            language=self.language,
            pretrained=self.pretrained,
            keep_marks=self.keep_marks,
            word_characters=self.word_characters,
            annotations=self.annotations,
            seed=self.seed,
            **(self.settings or {}),
        )
        analyzer = Analyzer(
            model,
            self.terms,
            drop_affixes=self.drop_affixes,
            stoplist=self.stoplist,
            stop_above=self.stop_above,
            overrides=self.overrides,
        )
        counter = CountVectorizer(analyzer=analyzer.terms, min_df=self.min_df, max_df=self.max_df)
        matrix = counter.fit_transform(texts)
        self.analyzer_, self.vocabulary_, self._counter = analyzer, counter.vocabulary_, counter
        return matrix

    def transform(self, X: Iterable[str]) -> Any:
        """A sparse matrix of counts, with a row for each text and a column for each term."""
        check_is_fitted(self)
        return self._counter.transform(_texts(X))

    def get_feature_names_out(self, input_features: object = None) -> Any:
        """Each column's term."""
        check_is_fitted(self)
        return np.asarray(self._counter.get_feature_names_out(), object)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.string, tags.input_tags.two_d_array = True, False
        tags.transformer_tags.preserves_dtype = []
        return tags
