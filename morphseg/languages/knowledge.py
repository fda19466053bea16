"""Reads what we know of each language from the plain files in `data/`. Its README describes them."""

from collections.abc import Iterator
from itertools import product

from morphseg.annotations import Annotations, annotated_tags
from morphseg.languages.table import DATA, languages
from morphseg.readers.annotations import reading as annotations
from morphseg.text.spelling import Spelling
from morphseg.training.compounds.learning import Grammar
from morphseg.training.dictionary.knowledge import Knowledge

_OPTIONAL = "0"  # in a slot of clitics: it may stay empty


def _rows(code: str, name: str) -> Iterator[list[str]]:
    path = DATA / code / name
    for line in path.read_text("utf-8").splitlines() if path.is_file() else []:
        if line.strip() and not line.startswith("#"):
            yield line.split("\t")


def _clitics(slots: list[str]) -> Iterator[tuple[str, str]]:
    """Return each way to fill the slots, with what it leaves behind: `ándo>ando` and `lo` give `ándolo`, `ando`."""
    for choice in product(*(slot.split() for slot in slots)):
        sides = [each.partition(">") for each in choice if each != _OPTIONAL]
        if sides:
            yield "".join(old for old, _, _ in sides), "".join(new for _, _, new in sides)


def knowledge_of(code: str) -> Knowledge:
    """Return the language's corrections and affixes. A language may have neither."""
    rows = list(_rows(code, "affixes.tsv"))

    def clitics(side: str) -> list[tuple[str, str]]:
        return [clitic for kind, *slots in rows if kind == side for clitic in _clitics(slots)]

    def listed(name: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(each for kind, *cells in rows if kind == name for each in cells[0].split()))

    return Knowledge(
        corrections={form: lemma for lemma, forms in _rows(code, "lemmas.tsv") for form in forms.split()},
        proclitics=clitics("before"),
        enclitics=clitics("after"),
        participles=listed("participle"),
        derivations={each.split(">")[0]: each.split(">")[-1] for each in listed("derivation")},
        compounds=Grammar(languages()[code].compounds == "few", listed("prefix"), listed("suffix")),
    )


def labelled_words(code: str) -> Annotations:
    """Return the language's folded words with their morphs. A language may have none."""
    path = DATA / code / "morphs.txt"
    return annotations.read(path, Spelling.of(code)) if path.is_file() else {}


def labelled_tags(code: str) -> dict[str, bytes]:
    """Return `labelled_words` with one tag a letter."""
    return {word: annotated_tags(analyses[0]) for word, analyses in labelled_words(code).items()}
