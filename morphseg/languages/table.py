"""The ready languages, and what each is taught by."""

from functools import cache
from importlib.resources import files
from typing import NamedTuple


class Language(NamedTuple):
    code: str
    name: str
    dictionary: str | None  # its code in Simplemma
    word_list: str | None  # and in wordfreq


@cache
def languages() -> dict[str, Language]:
    """Return the ready languages by their codes."""
    lines = (files(__package__) / "data" / "languages.tsv").read_text("utf-8").splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("#")]
    return {
        code: Language(code, name, *(None if each == "-" else each for each in sources))
        for code, name, *sources in rows
    }
