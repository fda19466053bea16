"""A model of format 2, and its file."""

from typing import Any

from morphseg.compat.format2.lexicon import Format2Lexicon
from morphseg.core import Core, Made
from morphseg.files import stored_spelling
from morphseg.files.archive import State
from morphseg.model_file import bases_state, read_bases, read_engine_part, read_shared, shared_state


class Format2Core(Core):
    format_version = 2
    spells_lemmas = False
    has_members = False


def from_state(state: State) -> Core:
    name, language, vocabulary, annotated = read_shared(state)
    engine = read_engine_part(state)
    spelling = stored_spelling.from_state(state.part("spelling"), language)
    lexicon = Format2Lexicon.from_state(state.part("stemmer"))
    bases = read_bases(state, annotated)
    return Format2Core(name, Made(engine), spelling, vocabulary, annotated, lambda: lexicon, bases)


def state_of(core: Core) -> dict[str, Any]:
    spelling = stored_spelling.state_of(core.spelling)
    return {**shared_state(core), "spelling": spelling, **bases_state(core), "stemmer": core.lexicon.state()}
