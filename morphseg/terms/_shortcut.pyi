from morphseg.text._cache import Shortcut
from morphseg.text.spelling import Spelling

class PlainWords(Shortcut):
    def __init__(
        self, spelling: Spelling, of_hosts: Shortcut, edited_words: frozenset[str], edited_terms: frozenset[str]
    ) -> None: ...
