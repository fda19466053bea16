"""What `set_lemma` writes."""

import re
from collections.abc import Mapping
from functools import partial

from spacy.lang.lex_attrs import like_email, like_url

from morphseg import InputError, Model
from morphseg.model import core_of
from morphseg.readers.overrides import read_overrides
from morphseg.terms.overrides import Overrides, edits_of
from morphseg.terms.schemes import stems

_MAX_WORDS = 500_000  # past this many, the cache starts afresh
_CONFIG_SYNTAX = re.compile(r"[$:=#;\[]")
_FINAL_SIGMA = re.compile(r"(?<=[^\W\d_]|[\u0300-\u036f])σ\b")  # folding made it of ς


def check_storable(overrides: Mapping[str, str]) -> None:
    """A saved pipeline holds them in its config.cfg, which has no escapes."""
    for word, term in overrides.items():
        if _CONFIG_SYNTAX.search(str(word)) or "$" in str(term):
            raise InputError(
                f"spaCy's config cannot hold the override of {word!r} by {term!r}."
                " Use no $ in a term, and none of $ : = # ; [ in a word."
            )


def _written_stems(model: Model, words: list[str]) -> list[str]:
    return [analysis.stem for analysis in model.segment_many(words)]


class Lemmatizer:
    """Gives a token its search stem. A model without a stemmer gives the written stem."""

    def __init__(self, model: Model, overrides: Mapping[str, str] | None) -> None:
        self._core = core = core_of(model)
        given = read_overrides([overrides or {}], core.spelling)
        stemmer = partial(stems, core) if core.stems_are_words else partial(_written_stems, model)
        self._overrides = edits_of(Overrides.of(given, core.spelling, stemmer), core, "stem")
        self._known: dict[str, str] = {}

    def lemmas(self, texts: list[str], written_stems: list[str]) -> list[str]:
        if self._core.stems_are_words:
            return list(map(self._lemma, texts))
        return self._overrides.stems(self._core.spelling.fold_many(texts), written_stems)

    def _lemma(self, text: str) -> str:
        found = self._known.get(text)
        if found is None:
            if len(self._known) > _MAX_WORDS:
                self._known = {}
            found = self._known[text] = self._stemmed(text)
        return found

    def _stemmed(self, text: str) -> str:
        """A token such as `linja-autossa` is several words. Each is stemmed, and what parts them stays."""
        if not text.isalpha() and (like_url(text) or like_email(text)):
            return text
        spelling = self._core.spelling
        spans = spelling.spans(text)
        words = spelling.fold_many([text[start:end] for start, end in spans])
        lemma, done = "", 0
        for (start, end), stem in zip(spans, stems(self._core, words, self._overrides)):
            lemma += text[done:start] + _FINAL_SIGMA.sub("ς", stem)
            done = end
        return lemma + text[done:] or text
