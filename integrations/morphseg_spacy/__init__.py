"""The spaCy component `morphseg` and the tokenizer `morphseg.Tokenizer.v1`. spaCy finds both by itself."""

__all__ = ["register_extensions"]


def register_extensions() -> None:
    """Make the attributes readable. Only a process that reads saved documents without our pipes needs this."""
    from morphseg_spacy import extensions  # late, since every spaCy pipeline imports this package

    extensions.register_extensions()
