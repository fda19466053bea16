"""A model of format 1, and its file."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, ClassVar

from morphseg import engines
from morphseg.compat.format1.affixes import AffixKinds
from morphseg.compat.format1.hybrid import hybrid
from morphseg.compat.format1.spelling import spelling_of
from morphseg.compat.format1.stemmer import Truncator
from morphseg.core import Core, Made
from morphseg.engines.base import Engine
from morphseg.files.archive import State
from morphseg.model_file import read_engine_part, read_shared, shared_state
from morphseg.roles.scores import RoleScores


class Format1Core(Core):
    format_version = 1
    own_schemes: ClassVar[Mapping[str, Callable[..., Any]]] = {"hybrid": hybrid}
    refused_schemes: ClassVar[Mapping[str, str]] = {
        "parts": "The scheme parts needs a model of format 2. Run `morphseg train OLD.morphseg -o NEW.morphseg`."
    }
    keeps_addresses = False
    stems_are_words = False
    spells_lemmas = False
    has_members = False

    @property
    def lemma_source(self) -> None:
        """An analysis's lemma is its written stem."""

    @cached_property
    def _overruled(self) -> Mapping[str, bytes]:
        """An annotation of `mind-reader` says nothing of `mind` or `reader`."""
        return self.annotated


def _engine_class(name: str) -> type[Engine[Any]]:
    if name != "tagger":
        return engines.engine_class(name)
    from morphseg.compat.format1.tagger import Format1Tagger  # engines load on first use

    return Format1Tagger


def from_state(state: State) -> Core:
    name, language, vocabulary, annotated = read_shared(state)
    engine = read_engine_part(state.reading(RoleScores, AffixKinds), _engine_class)
    spelling = spelling_of(language)
    truncator = Truncator(engine, spelling, vocabulary.words)
    return Format1Core(name, Made(engine), spelling, vocabulary, annotated, lambda: truncator)


def state_of(core: Core) -> dict[str, Any]:
    return shared_state(core)
