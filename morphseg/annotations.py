"""Words with their correct analyses."""

from typing import NamedTuple

from morphseg.analysis import PREFIX, STEM, SUFFIX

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
