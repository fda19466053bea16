"""spaCy imports this module whenever any pipeline is built, so it imports morphseg only when called."""

from collections.abc import Callable
from typing import Any

from spacy.language import Language
from spacy.util import registry


@Language.factory(
    "morphseg",
    default_config={"set_lemma": False, "overrides": None},
    assigns=["token._.morphs", "token._.morph_roles", "token._.stem"],
)
def make_component(nlp: Language, name: str, set_lemma: bool, overrides: dict[str, str] | None) -> Any:
    """Return the component that `nlp.add_pipe("morphseg")` adds, which gives each token its morphs and stem."""
    from morphseg_spacy.component import Segmenter

    return Segmenter(name, nlp.lang, set_lemma=set_lemma, overrides=overrides, vocab=nlp.vocab)


@registry.tokenizers("morphseg.Tokenizer.v1")  # type: ignore[untyped-decorator]
def make_tokenizer() -> Callable[[Language], Any]:
    """Return the class of the tokenizer that makes a token of each morph. spaCy calls it with the pipeline."""
    from morphseg_spacy.tokenizer import MorphTokenizer

    return MorphTokenizer
