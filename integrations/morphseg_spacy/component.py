"""The pipeline component."""

from collections.abc import Iterable, Iterator
from itertools import starmap

from spacy.attrs import IDX
from spacy.tokens import Doc

from morphseg import Analysis
from morphseg.analysis import role_names, texts
from morphseg_spacy.extensions import TAGS_KEY, VALUES_KEY, morph_role, word
from morphseg_spacy.holder import ModelHolder

Values = tuple[tuple[str, ...], tuple[str, ...], str]


class Segmenter(ModelHolder[Values]):
    """Sets `token._.morphs`, `token._.morph_roles` and `token._.stem`, and `lemma_` if asked."""

    def __init__(self, name: str, language: str | None, *, set_lemma: bool = False) -> None:
        super().__init__(language)
        self.name = name
        self.set_lemma = set_lemma

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 100) -> Iterator[Doc]:
        return starmap(self._annotate, self._with_values(docs, batch_size))

    def _annotate(self, doc: Doc, values: list[Values]) -> Doc:
        values = self._of_morph_tokens(doc) if TAGS_KEY in doc.user_data else values
        doc.user_data[VALUES_KEY] = doc.to_array(IDX).tolist(), values
        if self.set_lemma:
            for token, (_, _, stem) in zip(doc, values):
                token.lemma_ = stem
        return doc

    def _value(self, analysis: Analysis) -> Values:
        return tuple(texts(analysis)), role_names(analysis), analysis.stem

    def _of_morph_tokens(self, doc: Doc) -> list[Values]:
        """After our tokenizer each token is one morph already, and its stem is its word's."""
        words = self._trained().segment_many([word(token).text for token in doc])
        return [((token.text,), (morph_role(token) or "stem",), found.stem) for token, found in zip(doc, words)]
