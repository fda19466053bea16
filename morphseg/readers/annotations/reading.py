"""Annotated words from files and mappings, merged. `format_row` writes `word<TAB>m1 m2, alternative`."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence

from morphseg.annotations import Annotation, Annotations
from morphseg.errors import InputError
from morphseg.files.faults import MAX_SHOWN
from morphseg.files.lines import excerpt, name_of
from morphseg.files.paths import FilePath
from morphseg.log import notice
from morphseg.readers.annotations import entries as annotation_entries
from morphseg.readers.annotations.entries import EXAMPLE, NO_CHOICES, Choices, shown
from morphseg.readers.annotations.rows import Parsed, folded_annotation, is_header, looks_annotated, parse
from morphseg.text.spelling import Spelling
from morphseg.text.words import MAX_WORD_LENGTH
from morphseg.wording import counted

__all__ = ["NO_CHOICES", "Choices", "folded_annotation", "format_row", "is_header", "looks_annotated", "parse", "read"]

AnnotationSource = FilePath | Mapping[str, Sequence[str] | Sequence[Sequence[str]]]
AnnotationSources = AnnotationSource | Sequence[AnnotationSource]


def _merge(entries: Iterable[Parsed], name: str) -> Annotations:
    merged: Annotations = {}
    for word, analyses in entries:
        if len(word) > MAX_WORD_LENGTH:
            raise InputError(f"{name}: {excerpt(word)} is over {MAX_WORD_LENGTH} letters long. Remove it.")
        merged[word] = list(dict.fromkeys([*merged.get(word, []), *analyses]))
    if not merged:
        raise InputError(f"{name} holds no annotated word. {EXAMPLE}")
    return merged


def _from_mapping(
    source: Mapping[str, Sequence[str] | Sequence[Sequence[str]]], spelling: Spelling
) -> Iterator[Parsed]:
    for word, given in source.items():
        analyses = given.split() if isinstance(given, str) else given
        for morphs in [analyses] if not analyses or isinstance(analyses[0], str) else analyses:
            annotation = folded_annotation(spelling.fold(word), Annotation(tuple(map(str, morphs))), spelling)
            if not annotation or not word:
                raise InputError(f"The morphs {morphs!r} do not spell {word!r}. Mend the annotation.")
            yield spelling.fold(word), [annotation]


def _name(source: AnnotationSource) -> str:
    return "The mapping of annotations" if isinstance(source, Mapping) else name_of(source)


def _read_one(source: AnnotationSource, spelling: Spelling, encoding: str | None, choices: Choices) -> Annotations:
    if isinstance(source, Mapping):
        return _merge(_from_mapping(source, spelling), _name(source))
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"Expected annotations as a path or {{word: morphs}}, not {type(source).__name__}.")
    return _merge(annotation_entries.entries(source, spelling, encoding, choices), _name(source))


def _completed(later: Annotation, earlier: Sequence[Annotation]) -> Annotation:
    """Return `later`, with the roles and bases that it lacks from an earlier annotation that cuts alike."""
    same = next((each for each in earlier if each.morphs == later.morphs), later)
    return Annotation(later.morphs, later.categories or same.categories, later.bases or same.bases)


def _overlay(merged: Annotations, later: Annotations, name: str) -> None:
    """Add a later source's annotations to `merged`. They win, since a later round corrects an earlier one."""
    changes = []
    for word, analyses in later.items():
        earlier = merged.get(word, [])
        merged[word] = list(dict.fromkeys(_completed(each, earlier) for each in analyses))
        kept = {_completed(each, merged[word]) for each in earlier}
        if earlier and kept != set(merged[word]):
            changes.append(f"\n  {word}: {', '.join(map(shown, merged[word]))}; was {', '.join(map(shown, earlier))}")
    if changes:
        message = "%s overrules earlier annotations of %s, such as:%s"
        notice.warning(message, name, counted(len(changes), "word"), "".join(changes[:MAX_SHOWN]))


def read(
    source: AnnotationSources,
    spelling: Spelling | None = None,
    encoding: str | None = None,
    choices: Choices = NO_CHOICES,
) -> Annotations:
    """Return folded words with their analyses, from a file, `{word: morphs or alternatives}` or a list of these."""
    spelling = spelling or Spelling.of()
    if isinstance(source, str | bytes) or not isinstance(source, Sequence):
        return _read_one(source, spelling, encoding, choices)
    merged: Annotations = {}
    for each in source:
        _overlay(merged, _read_one(each, spelling, encoding, choices), _name(each))
    return merged


def format_row(word: str, analyses: Iterable[Sequence[str]]) -> str:
    return f"{word}\t{', '.join(' '.join(morphs) for morphs in analyses)}\n"
