"""What the readers of glossed text give."""

from typing import NamedTuple


class Token(NamedTuple):
    """A word of the language, with what the file says of it."""

    line: int
    text: str
    analysis: str | None = None  # in Leipzig notation
    lemma: str | None = None
    fault: str | None = None  # why the file's analysis cannot be matched to the word
    continues: bool = False  # the sentence of the token before it
