"""What segmenting a word gives: morphs with roles, a stem, a lemma and a compound's members."""

from collections.abc import Callable, Iterable, Sequence
from enum import StrEnum
from functools import lru_cache
from itertools import repeat
from typing import Any, NamedTuple, Protocol

from morphseg._analysis import analyses as make_analyses
from morphseg._analysis import with_last
from morphseg.text._strings import pieces
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings


class Role(StrEnum):
    """The part that a morph plays in its word. A link is a hyphen."""

    PREFIX = "prefix"
    STEM = "stem"
    SUFFIX = "suffix"
    LINK = "link"


# Engines describe a word by one tag a letter: the role of the morph that starts there, or 0.
PREFIX, STEM, SUFFIX, LINK = 1, 2, 3, 4
ROLES = {PREFIX: Role.PREFIX, STEM: Role.STEM, SUFFIX: Role.SUFFIX, LINK: Role.LINK}
_ROLE_NAMES = {tag: role.value for tag, role in ROLES.items()}
_REMEMBERED_SHAPES = 50_000


class Morph(NamedTuple):
    """A piece of a word. `base` is its restored form where that differs: `carry` for `carri`."""

    text: str
    role: Role
    base: str | None = None


class Details(NamedTuple):
    """What only some engines know of a word."""

    bases: tuple[tuple[int, str], ...] = ()  # (start of the morph, its restored form)
    chain: tuple[str, ...] = ()
    percents: bytes | None = None  # the chance of a boundary before each letter


NO_DETAILS = Details()


class Lemmatizer(Protocol):
    """What an analysis asks, when its lemma or its members are wanted. The word is as it was written."""

    def lemma(self, word: str) -> str: ...
    def members(self, word: str) -> tuple[str, ...]: ...


class Answers:
    """A `Lemmatizer` for one word, which a pickle holds in the model's place."""

    def __init__(self, lemma: str, members: tuple[str, ...]) -> None:
        self._lemma, self._members = lemma, members

    def lemma(self, word: str) -> str:
        return self._lemma

    def members(self, word: str) -> tuple[str, ...]:
        return self._members


Lemma = Lemmatizer | None  # with None, the lemma is the written stem


def details_with(words: Strings, percents: Array) -> list[Details]:
    """The details of words of which only the percents are known."""
    return with_last(NO_DETAILS, words.offsets, percents)


class Analysis:
    """One segmentation of a word, as `Model.segment` returns it. The morphs spell the word exactly."""

    __slots__ = ("_details", "_lemma", "_spelling", "_tags", "_word")

    def __init__(
        self,
        word: str,
        tags: bytes,
        details: Details = NO_DETAILS,
        spelling: Spelling | None = None,
        lemma: Lemma = None,
    ) -> None:
        self._word = word
        self._tags = tags
        self._details = details
        self._spelling = spelling  # None if the word is folded already
        self._lemma = lemma

    @property
    def word(self) -> str:
        """The word as it was given."""
        return self._word

    @property
    def morphs(self) -> tuple[Morph, ...]:
        """The morphs, in order."""
        tags, bases = self._tags, self._details.bases
        morphs = list(map(Morph, pieces(self._word, tags), map(ROLES.__getitem__, tags.replace(b"\0", b""))))
        for start, base in bases:
            at = start - tags.count(0, 0, start)
            morphs[at] = morphs[at]._replace(base=base)
        return tuple(morphs)

    @property
    def stem(self) -> str:
        """The word from its first stem through its last, case-folded, with the last stem restored."""
        _, first, last, end = _shape(self._tags)
        bases = self._details.bases
        base = dict(bases).get(last) if bases else None
        spelled = self._word[first : end if base is None else last]
        return (self._spelling.fold(spelled) if self._spelling else spelled) + (base or "")

    @property
    def lemma(self) -> str:
        """The word's dictionary form, as a dictionary spells it: `Haus` for `Häusern`. It needs no engine."""
        return self.stem if self._lemma is None else self._lemma.lemma(self._word)

    @property
    def members(self) -> tuple[str, ...]:
        """A compound's members, each as its lemma: `krank` and `Haus` for `Krankenhäusern`. It needs no engine."""
        return () if self._lemma is None else self._lemma.members(self._word)

    @property
    def chain(self) -> tuple[str, ...]:
        """The folded word and each root that it derives from. Empty unless the engine is `parama`."""
        return self._details.chain

    @property
    def probabilities(self) -> tuple[float, ...] | None:
        """The chance of a boundary in each gap between characters. None unless the engine is `tagger`."""
        percents = self._details.percents
        return None if percents is None else tuple(percent / 100 for percent in percents[1:])

    def __reduce__(self) -> tuple[Any, ...]:
        lemma = None if self._lemma is None else Answers(self.lemma, self.members)
        return Analysis, (self._word, self._tags, self._details, self._spelling, lemma)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Analysis) and self.morphs == other.morphs

    def __hash__(self) -> int:
        return hash(self.morphs)

    def __repr__(self) -> str:
        return f"Analysis({' + '.join(f'{morph.text}/{morph.role}' for morph in self.morphs)})"


class _Deferred(Analysis):
    """An analysis whose morphs are found when they are first used. It takes them from its place in a batch."""

    __slots__ = ("_batch", "_place")

    def __init__(self, word: str, lemma: Lemma, batch: Callable[[], list[Analysis]], place: int) -> None:
        self._word, self._lemma, self._batch, self._place = word, lemma, batch, place

    @property
    def _tags(self) -> bytes:  # type: ignore[override]
        return tags_of(self._batch()[self._place])

    @property
    def _details(self) -> Details:  # type: ignore[override]
        return details_of(self._batch()[self._place])

    @property
    def _spelling(self) -> Spelling | None:  # type: ignore[override]
        return self._batch()[self._place]._spelling  # noqa: SLF001


def deferred(words: Sequence[str], analyze: Callable[[], list[Analysis]], lemma: Lemma) -> list[Analysis]:
    """Return the analyses that `analyze` will give the words. It is called when the morphs of one are first used.

    Threads that ask at the same moment may each call it, and get the same answer.
    """
    made: list[list[Analysis]] = []

    def batch() -> list[Analysis]:
        if not made:
            made.append(analyze())
        return made[0]

    return [_Deferred(word, lemma, batch, place) for place, word in enumerate(words)]


class Tagging(NamedTuple):
    """The analyses of many words, before any becomes an object."""

    tags: Array
    details: Callable[[], Iterable[Details]] = lambda: repeat(NO_DETAILS)  # deferred: most callers want only tags

    def analyses(self, words: Sequence[str], packed: Strings, lemma: Lemma = None) -> list[Analysis]:
        return make_analyses(Analysis, words, packed.offsets, self.tags, self.details(), lemma)


@lru_cache(_REMEMBERED_SHAPES)
def _shape(tags: bytes) -> tuple[tuple[str, ...], int, int, int]:
    """Return the roles' names, the start of the first stem, and the start and end of the last.

    For `haus+tür+en` the offsets are 0, 4 and 7. Many words have the same tags, so the answer is remembered.
    """
    last = tags.rfind(STEM)
    end = len(tags) - len(tags[last + 1 :].lstrip(b"\0"))
    return tuple([_ROLE_NAMES[tag] for tag in tags if tag]), max(tags.find(STEM), 0), last, end


def tags_of(analysis: Analysis) -> bytes:
    """One tag a letter. It is a function, like those below, to stay off the class that users see."""
    return analysis._tags  # noqa: SLF001


def details_of(analysis: Analysis) -> Details:
    return analysis._details  # noqa: SLF001


def with_lemma(analysis: Analysis, lemma: Lemma) -> Analysis:
    """Give its lemma to an analysis that nobody else has seen yet, and return it."""
    analysis._lemma = lemma  # noqa: SLF001
    return analysis


def texts(analysis: Analysis) -> list[str]:
    """The morphs as strings, without the cost of building `Morph` objects."""
    return pieces(analysis._word, analysis._tags)  # noqa: SLF001


def stem_end(analysis: Analysis) -> int:
    """The offset at which the word's last stem ends."""
    return _shape(analysis._tags)[3]  # noqa: SLF001


def role_names(analysis: Analysis) -> tuple[str, ...]:
    """The roles as plain strings, which any serializer takes."""
    return _shape(analysis._tags)[0]  # noqa: SLF001


def with_stem(tags: bytes) -> bytes:
    """The tags of a part of a word, mended so that it can be a word of its own."""
    return tags if tags[0] and STEM in tags else bytes([STEM]) + tags[1:]


def whole(word: str) -> Analysis:
    """The analysis of a word that is one stem."""
    return Analysis(word, bytes([STEM]).ljust(len(word), b"\0") if word else b"")


def respell(
    analysis: Analysis, word: str, places: dict[int, int] | None, spelling: Spelling, lemma: Lemma = None
) -> Analysis:
    """Carry the analysis of a folded word over to its surface form.

    `places` maps offsets in the folded word to offsets in `word`; None means that they are the same.
    """
    tags, details = analysis._tags, analysis._details  # noqa: SLF001
    if places is not None:
        moved, start = bytearray(len(word)), 0
        for at, tag in enumerate(tags):
            if tag and at in places:
                start = places[at]
                moved[start] = tag
            elif tag == STEM:  # a cut inside one character, such as the ss of ß, joins its two morphs
                moved[start] = STEM
        percents = details.percents
        if percents is not None:
            chances = {to: percents[at] for at, to in places.items()}
            percents = bytes(chances.get(at, 0) for at in range(len(word)))
        bases = tuple((places[at], base) for at, base in details.bases if at in places and tags[at])
        tags, details = bytes(moved), Details(bases, details.chain, percents)
    return Analysis(word, tags, details, spelling, lemma)
