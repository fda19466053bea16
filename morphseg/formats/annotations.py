"""Annotated words: `word<TAB>m1 m2, alternative`, also as Morfessor, Morpho Challenge and SIGMORPHON write them."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from morphseg.annotations import CATEGORIES, Annotation, Annotations
from morphseg.errors import InputError
from morphseg.formats.files import FilePath, excerpt, line_error, name_of, read_rows
from morphseg.formats.labels import labelled_morphs, with_turkish_letters
from morphseg.log import notice
from morphseg.text.spelling import Spelling
from morphseg.text.words import MAX_WORD_LENGTH

AnnotationSource = FilePath | Mapping[str, Sequence[str] | Sequence[Sequence[str]]]


def _readings(analysis: str) -> Iterator[Annotation]:
    """What the text may mean in each dialect. The word itself decides which is right."""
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
    """The annotation with its morphs cut from the folded word, or None if it spells something else."""
    morphs = spelling.fold_many(annotation.morphs)
    if not (word and all(annotation.morphs) and "".join(morphs) == word):
        return None
    kept = [at for at, morph in enumerate(morphs) if morph]  # an Arabic case ending can be one vowel mark
    categories = annotation.categories and tuple(annotation.categories[at] for at in kept)
    return Annotation(tuple(morphs[at] for at in kept), categories)


def _layouts(row: str) -> Iterator[list[str]]:
    """The ways in which a row may part into a word and its analyses."""
    word, *rest = row.split(None, 1)
    for separator in () if re.match(r'".+"[\t,;]', row) else (r",\s+", r"[,;\t]"):
        yield [word, *re.split(separator, "".join(rest))]
    if "@@" in row or re.search(r"\t[01]{3}$", row):  # SIGMORPHON's third column is a class
        yield row.split("\t")[:2]
    for delimiter in "\t,;":
        word, *rest = next(csv.reader([row], delimiter=delimiter))
        yield [word.strip(), *(part for cell in rest for part in cell.split(","))]


def parse(row: str, spelling: Spelling) -> tuple[str, list[Annotation]] | None:
    """The folded word and its analyses, or None if they do not spell it."""
    if len(row) > 100_000:
        return None
    for word, *analyses in _layouts(row):
        word = spelling.fold(word)
        found = [
            next(filter(None, (folded_annotation(word, reading, spelling) for reading in _readings(text))), None)
            for text in analyses
            if text.strip()
        ]
        if found and all(found):
            return word, [annotation for annotation in found if annotation]
    return None


def looks_annotated(rows: Sequence[str]) -> bool:
    return sum(parse(row, Spelling.of()) is not None for row in rows) > len(rows) / 2


def is_header(row: str) -> bool:
    """A title or column names, as against a mistyped first entry, whose two sides start alike."""
    word, *rest = re.split(r"[\s,;]+", row.lower().replace('"', "").strip(",;"))
    names = r"\b(words?|token|surface|segment\w*|morph\w*|analys[ie]s|annotat\w*|gold|values|export|report|table)\b"
    return word[:2] != "".join(rest)[:2] and bool(re.search(names, row.lower()))


def _merge(entries: Iterable[tuple[str, list[Annotation]]], name: str) -> Annotations:
    merged: Annotations = {}
    for word, analyses in entries:
        if len(word) > MAX_WORD_LENGTH:
            raise InputError(f"{name}: {excerpt(word)} is over {MAX_WORD_LENGTH} letters long. Remove it.")
        merged[word] = list(dict.fromkeys([*merged.get(word, []), *analyses]))
    if not merged:
        raise InputError(f"{name} holds no annotated word. A line reads: talossa<TAB>talo ssa")
    return merged


def _from_file(path: FilePath, encoding: str | None, spelling: Spelling) -> Iterator[tuple[str, list[Annotation]]]:
    started = False
    rows = with_turkish_letters(list(read_rows(path, encoding, spelling.language)))
    for position, (number, row) in enumerate(rows):
        if entry := parse(row, spelling):
            started = True
            yield entry
        elif not started and position < 2 and is_header(row):
            notice.info("%s, line %d: skipped %s as a header", name_of(path), number, excerpt(row))
        else:
            raise line_error(
                path, number, f"in {excerpt(row)} the morphs do not spell the word. A line reads: talossa<TAB>talo ssa"
            )


def _from_mapping(
    source: Mapping[str, Sequence[str] | Sequence[Sequence[str]]], spelling: Spelling
) -> Iterator[tuple[str, list[Annotation]]]:
    for word, given in source.items():
        analyses = given.split() if isinstance(given, str) else given
        for morphs in [analyses] if not analyses or isinstance(analyses[0], str) else analyses:
            annotation = folded_annotation(spelling.fold(word), Annotation(tuple(map(str, morphs))), spelling)
            if not annotation or not word:
                raise InputError(f"The morphs {morphs!r} do not spell {word!r}. Mend the annotation.")
            yield spelling.fold(word), [annotation]


def read(source: AnnotationSource, spelling: Spelling | None = None, encoding: str | None = None) -> Annotations:
    """Folded words with their analyses, from a file or from `{word: morphs or alternatives}`."""
    spelling = spelling or Spelling.of()
    if isinstance(source, Mapping):
        return _merge(_from_mapping(source, spelling), "The mapping of annotations")
    return _merge(_from_file(source, encoding, spelling), name_of(source))


def format_row(word: str, analyses: Iterable[Sequence[str]]) -> str:
    return f"{word}\t{', '.join(' '.join(morphs) for morphs in analyses)}\n"
