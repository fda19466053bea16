"""Words with their correct analyses."""

from collections.abc import Mapping
from typing import NamedTuple

from morphseg.analysis import PREFIX, STEM, SUFFIX
from morphseg.text._strings import pieces

CATEGORIES = ("PRE", "STM", "SUF", "ZZZ")
CATEGORY_TAGS = {"PRE": PREFIX, "STM": STEM, "SUF": SUFFIX, "ZZZ": STEM}


class Annotation(NamedTuple):
    """One correct analysis of a word, with FlatCat's categories if they were given."""

    morphs: tuple[str, ...]
    categories: tuple[str, ...] | None = None
    bases: tuple[str | None, ...] | None = None  # each morph's underlying form, where that differs


Annotations = dict[str, list[Annotation]]  # by folded word
Bases = tuple[tuple[int, str], ...]  # (start of the morph, its underlying form)


def annotated_tags(annotation: Annotation) -> bytes:
    """One tag a letter, for an annotation that has categories."""
    morphs = zip(annotation.morphs, annotation.categories or (), strict=True)
    return b"".join(bytes([CATEGORY_TAGS[category]]).ljust(len(morph), b"\0") for morph, category in morphs)


def annotation_of(word: str, tags: bytes, tagged: bool) -> Annotation:
    """Return the annotation that the tags describe, with categories if `tagged`.

    Our tags number the roles as FlatCat numbers its categories, with a link as a non-morpheme.
    """
    categories = tuple(CATEGORIES[tag - 1] for tag in tags if tag) if tagged else None
    return Annotation(tuple(pieces(word, tags)), categories)


def annotations_of(annotated: Mapping[str, bytes], tagged: bool) -> list[Annotation]:
    """Return `annotation_of` each word with its tags."""
    return [annotation_of(word, tags, tagged) for word, tags in annotated.items()]
