"""One line of annotations, in each dialect: ours, Morfessor's, Morpho Challenge's, SIGMORPHON's and Leipzig's."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from morphseg.annotations import CATEGORIES, Annotation
from morphseg.readers.annotations.labels import labelled_morphs
from morphseg.readers.glossed import leipzig
from morphseg.text.spelling import Spelling

Parsed = tuple[str, list[Annotation]]  # a folded word and its analyses

_LONGEST_ROW = 100_000  # characters; the csv module refuses much more
_SIGMORPHON_MARK = re.compile(r"\s@@\S")
_SIGMORPHON_CLASS = re.compile(r'[\s,;]"?[01]{3}"?[,;]*$')
_SEPARATOR = re.compile(r'[\s,;"]')


def _readings(analysis: str) -> Iterator[Annotation]:
    """Yield what the text means in each notation, such as `ev ler`, `ev + ler` or `ev/STM ler/SUF`."""
    tokens = analysis.split()
    yield Annotation(tuple(tokens))
    tokens = [token.removeprefix("@@").removesuffix("@@") for token in tokens if token != "+"]
    yield Annotation(tuple(tokens))
    tagged = [token.rpartition("/") for token in tokens]
    if all(category in CATEGORIES for _, _, category in tagged):
        yield Annotation(tuple(morph for morph, _, _ in tagged), tuple(tag for _, _, tag in tagged))
    yield labelled_morphs(tokens)
    yield Annotation(tuple(analysis.replace("+", " ").split()))


def folded_annotation(word: str, annotation: Annotation, spelling: Spelling) -> Annotation | None:
    """Return the annotation with its morphs cut from the folded word, or None if it spells something else."""
    morphs = spelling.fold_many(annotation.morphs)
    if not (word and all(annotation.morphs) and "".join(morphs) == word):
        return None
    kept = [at for at, morph in enumerate(morphs) if morph]  # an Arabic case ending can be one vowel mark
    categories = annotation.categories and tuple(annotation.categories[at] for at in kept)
    bases = annotation.bases and tuple(spelling.fold(annotation.bases[at] or "") or None for at in kept)
    return Annotation(tuple(morphs[at] for at in kept), categories, bases)


def _layouts(row: str) -> Iterator[list[str]]:
    """Yield the ways in which a row may part into a word and its analyses."""
    word, *rest = row.split(None, 1)
    is_quoted = re.match(r'".+"[\t,;]', row)
    for separator in () if is_quoted else (r",\s+", r"[,;\t]"):
        yield [word, *re.split(separator, "".join(rest))]
    if not is_quoted and ("@@" in row or re.search(r"\t[01]{3}$", row)):  # SIGMORPHON's third column is a class
        yield row.split("\t")[:2]
    for delimiter in "\t,;":
        word, *rest = next(csv.reader([row], delimiter=delimiter))
        yield [word.strip(), *(part for cell in rest for part in cell.split(","))]


def _cells(row: str) -> Iterator[list[str]]:
    """Yield the row as a word and one analysis with a morph in each cell: `evler` and `ev ler` for `evler,ev,ler`."""
    for delimiter in "\t,;":
        word, *rest = next(csv.reader([row], delimiter=delimiter))
        yield [word.strip(), " ".join(rest)]


def _as_written(word: str, analysis: str, spelling: Spelling) -> Annotation | None:
    return next(filter(None, (folded_annotation(word, reading, spelling) for reading in _readings(analysis))), None)


def _as_marked(word: str, analysis: str, spelling: Spelling, underlying: bool) -> Annotation | None:
    if _SEPARATOR.search(word):  # the row was parted in the wrong place
        return None
    if _SIGMORPHON_MARK.search(analysis):
        forms = [(token.removeprefix("@@"), None) for token in analysis.split()]
        return leipzig.placed(word, forms, spelling, underlying=underlying)
    if underlying or leipzig.has_marks(analysis):
        return leipzig.placed(word, leipzig.forms_of(analysis), spelling, underlying=underlying)
    return None


def _first_fit(
    layouts: Iterable[list[str]], spelling: Spelling, read: Callable[[str, str], Annotation | None]
) -> Parsed | None:
    for word, *analyses in layouts:
        word = spelling.fold(word)
        found = [read(word, text) for text in analyses if text.strip()]
        if found and all(found):
            return word, [annotation for annotation in found if annotation]
    return None


def may_be_underlying(row: str) -> bool:
    """Return whether the row is in SIGMORPHON's notation, whose morphs need not spell the word.

    In the notations that people type, such a difference is likelier a typo.
    """
    return bool(_SIGMORPHON_MARK.search(row))


def parse(row: str, spelling: Spelling, *, underlying: bool = False) -> Parsed | None:
    """Return the row's word and analyses, or None if the morphs do not spell the word.

    With `underlying`, it is enough that they can be aligned to it.
    """
    if len(row) > _LONGEST_ROW:
        return None
    if found := _first_fit(_layouts(row), spelling, lambda word, text: _as_written(word, text, spelling)):
        return found
    row = _SIGMORPHON_CLASS.sub("", row).strip()
    if not row:
        return None

    def read(word: str, text: str) -> Annotation | None:
        return _as_written(word, text, spelling) or _as_marked(word, text, spelling, underlying)

    return _first_fit([*_layouts(row), *_cells(row)], spelling, read)


def sides_of(row: str) -> tuple[str, str]:
    """Return the word and the analysis of a row that does not parse, to name its fault."""
    row = _SIGMORPHON_CLASS.sub("", row)
    word, *rest = re.split(r"\t" if "\t" in row else r"[\s,;]", row, maxsplit=1)
    return word.strip(' "'), "".join(rest).strip(' \t",;')


def looks_annotated(rows: Sequence[str]) -> bool:
    parsed = (parse(row, Spelling.of(), underlying=may_be_underlying(row)) for row in rows)
    return sum(map(bool, parsed)) > len(rows) / 2


def is_header(row: str) -> bool:
    """Return whether the row is a title or names columns. A mistyped entry does not: its two sides start alike."""
    word, *rest = re.split(r"[\s,;]+", row.lower().replace('"', "").strip(",;"))
    names = r"\b(words?|token|surface|segment\w*|morph\w*|analys[ie]s|annotat\w*|gold|values|export|report|table)\b"
    return word[:2] != "".join(rest)[:2] and bool(re.search(names, row.lower()))
