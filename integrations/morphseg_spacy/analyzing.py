"""From tokens' texts to their morphs, roles and stems."""

import re
from itertools import filterfalse

from spacy.vocab import Vocab

from morphseg import Analysis, Model
from morphseg.analysis import LINK, NO_DETAILS, respell, role_names, tags_of, whole
from morphseg.model import core_of
from morphseg.text._strings import pieces
from morphseg_spacy.records import Values

_SPACES = re.compile(r"(\s+)")


def analyze(model: Model, words: list[str], vocab: Vocab) -> list[Values]:
    """Return what `Model.segment` says of each token's text: its morphs, their roles and its stem."""
    # One umlaut or apostrophe puts a whole batch on the model's slower paths, so each kind of token has its own.
    letters = list(filter(str.isalpha, words))
    values: dict[str, Values] = {}
    for batch in (list(filter(str.isascii, letters)), list(filterfalse(str.isascii, letters))):
        values.update(_values(batch, model.segment_many(_in_lower_case(model, batch))))
    others = list(filterfalse(str.isalpha, words))
    values.update(_values(others, [_of_other_token(model, found, vocab) for found in model.segment_many(others)]))
    return [values[word] for word in words]


def _values(words: list[str], analyses: list[Analysis]) -> dict[str, Values]:
    """Return each word's morphs as it writes them, their roles and its stem."""
    return {
        word: (tuple(pieces(word, tags_of(found))), role_names(found), found.stem)
        for word, found in zip(words, analyses)
    }


def _in_lower_case(model: Model, words: list[str]) -> list[str]:
    """Return the words, lowered where that is all that folding does: `haus` for `Haus`, but `Straße` as it is.

    Cuts, roles and stem stay the same, and the model is spared carrying them back to the capitals.
    """
    folded = core_of(model).spelling.fold_many(words)
    return [form if form == word.lower() and len(form) == len(word) else word for word, form in zip(words, folded)]


def _is_address(word: str, vocab: Vocab) -> bool:
    lexeme = vocab[word]
    return lexeme.like_url or lexeme.like_email


def _of_other_token(model: Model, analysis: Analysis, vocab: Vocab) -> Analysis:
    """An address stays whole. A merged token, such as a name, is analysed word by word."""
    word, core = analysis.word, core_of(model)
    if _is_address(word, vocab):
        return respell(whole(word), word, None, core.spelling)
    if len(word.split()) < 2 or not core.keeps_addresses:
        return analysis
    tags = b""
    for part in filter(None, _SPACES.split(word)):
        if part.isspace():
            tags += bytes([LINK]).ljust(len(part), b"\0")
        else:
            tags += tags_of(_of_other_token(model, model.segment(part), vocab))
    return Analysis(word, tags, NO_DETAILS, core.spelling)
