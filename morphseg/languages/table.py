"""The ready languages, and what each is taught by."""

import difflib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from morphseg.errors import InputError
from morphseg.text.aliases import usual_code

DATA = Path(__file__).with_name("data")


class Language(NamedTuple):
    code: str
    name: str
    dictionary: str | None  # its code in Simplemma
    word_list: str | None  # and in wordfreq
    compounds: str  # `many` or `few`, as far as they are written as one word


def _rows(name: str) -> list[list[str]]:
    lines = (DATA / name).read_text("utf-8").splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")]


@cache
def languages() -> dict[str, Language]:
    """Return the ready languages by their codes."""

    def source(cell: str) -> str | None:
        return None if cell == "-" else cell

    return {
        code: Language(code, name, source(dictionary), source(word_list), compounds)
        for code, name, dictionary, word_list, compounds in _rows("languages.tsv")
    }


def find(name: str) -> Language | None:
    """Return the ready language that a code, an alias or a name stands for: German for `de`, `de-AT` or `german`."""
    named = (language for language in languages().values() if language.name.lower() == name.lower())
    return languages().get(usual_code(name)) or next(named, None)


def require(name: str) -> Language:
    """Return what `find` does, or raise an error that says how to get a model."""
    language = find(name) if isinstance(name, str) else None
    if language is None:
        raise InputError(f"{name!r} is no ready language. {advice_on(str(name))}")
    return language


def advice_on(name: str) -> str:
    """Return how to get a model for a language that is not ready, and why it is not, if we know."""
    code = usual_code(name)
    reason = next((why for unready, why in _rows("unready.tsv") if unready == code), None)
    near = difflib.get_close_matches(code, [each.name.lower() for each in languages().values()], n=1, cutoff=0.8)
    hint = f"{reason} " if reason else f"Did you mean {near[0]!r}? " if near else ""
    return (
        f"{hint}`morphseg languages` lists the ready ones. For another, train a model on your own text:"
        f" `morphseg train TEXT --language {code if len(code) in (2, 3) else 'CODE'} -o MODEL`, or `morphseg.train`."
    )
