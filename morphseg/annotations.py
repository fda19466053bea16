"""Words with their correct analyses."""

from typing import NamedTuple

CATEGORIES = ("PRE", "STM", "SUF", "ZZZ")


class Annotation(NamedTuple):
    """One correct analysis of a word, with FlatCat's categories if they were given."""

    morphs: tuple[str, ...]
    categories: tuple[str, ...] | None = None


Annotations = dict[str, list[Annotation]]  # by folded word
