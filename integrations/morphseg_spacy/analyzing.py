"""From tokens' texts to their morphs, roles and stems."""

import re

from spacy.vocab import Vocab

from morphseg import Analysis, Model
from morphseg.analysis import LINK, NO_DETAILS, respell, role_names, tags_of, texts, whole
from morphseg.model import core_of
from morphseg_spacy.records import Values

_SPACES = re.compile(r"(\s+)")


def analyze(model: Model, words: list[str], vocab: Vocab) -> list[Values]:
    """Return what `Model.segment` says of each token's text: its morphs, their roles and its stem."""
    analyses = [
        found if found.word.isalpha() else _of_other_token(model, found, vocab) for found in model.segment_many(words)
    ]
    return [(tuple(texts(found)), role_names(found), found.stem) for found in analyses]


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
