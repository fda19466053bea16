"""The spaCy component `morphseg` and the tokenizer `morphseg.Tokenizer.v1`. spaCy finds both by itself."""

from morphseg_spacy.extensions import register_extensions

__all__ = ["register_extensions"]
