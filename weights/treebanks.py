"""The treebanks' lemmas, and the word lists that go with them."""

import gzip
from functools import cache
from typing import NamedTuple

from morphseg.counts import WordCounts
from morphseg.readers.corpora.counting import Reader
from morphseg.text.spelling import Spelling
from weights import datasets

FAMILIES = {
    "Germanic": ["da", "de", "en", "is", "nb", "nl", "sv"],
    "Romance": ["es", "fr", "pt", "ro"],
    "Slavic": ["cs", "hr", "ru", "sk", "sl"],
    "Baltic": ["lt", "lv"],
    "Semitic": ["ar", "he"],
    "Indo-Iranian": ["fa", "hi"],
    "Uralic": ["fi"],
    "Turkic": ["tr"],
    "Koreanic": ["ko"],
    "Austronesian": ["id"],
    "Celtic": ["ga"],
    "Armenian": ["hy"],
}
LANGUAGES = sorted(language for members in FAMILIES.values() for language in members)
FAMILY_OF = {language: family for family, members in FAMILIES.items() for language in members} | {"pl": "Slavic"}
SCORE_ONLY = {"es"}  # its licence keeps it out of the shipped weights
LIST_SIZE = 100_000
_SCORED_TAGS = {"NOUN", "VERB", "ADJ", "PROPN", "ADV"}
_NOT_IN_WORDFREQ = {"ga", "hy"}
_WORDFREQ_CODES = {"hr": "sh"}


class Row(NamedTuple):
    form: str
    lemma: str
    tag: str
    uses: int


@cache
def rows(language: str) -> list[Row]:
    with gzip.open(datasets.DATA / "lemmas" / f"{language}.tsv.gz", "rt", encoding="utf-8") as file:
        cells = (line.rstrip("\n").split("\t") for line in file)
        return [Row(form, lemma, tag, int(uses)) for form, lemma, tag, uses in cells]


def scored(language: str) -> dict[str, str]:
    """The content words' lemmas, as the treebank spells them."""
    return {row.form: row.lemma for row in rows(language) if row.tag in _SCORED_TAGS}


def treebank_list(language: str) -> WordCounts:
    return Reader(Spelling.of(language)).read({row.form: row.uses for row in rows(language)})


@cache
def common_list(language: str) -> WordCounts:
    """wordfreq's commonest words, or the nearest that there is."""
    reader = Reader(Spelling.of(language))
    if language in _NOT_IN_WORDFREQ:
        return treebank_list(language)
    if language == "ko":  # wordfreq's Korean is already split into morphs
        return reader.read(datasets.DATA / "segmentation-more" / "ko" / "words.txt.gz")
    return reader.read(f"wordfreq:{_WORDFREQ_CODES.get(language, language)}:{LIST_SIZE}")


def list_with_scored(language: str) -> WordCounts:
    """As when one trains on the documents that one will index."""
    return common_list(language).including(set(filter(None, Spelling.of(language).fold_many(list(scored(language))))))
