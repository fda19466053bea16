from collections.abc import Iterable, Sequence

from morphseg.analysis import Analysis, Details, Lemma
from morphseg.text.strings import Array

def with_last(template: Details, offsets: Array, letters: Array) -> list[Details]: ...
def analyses(
    kind: type[Analysis], words: Sequence[str], offsets: Array, tags: Array, details: Iterable[Details], lemma: Lemma
) -> list[Analysis]: ...
