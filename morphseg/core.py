"""What a model is made of. The rest of the project uses this, and users see only `Model`."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from morphseg.analysis import (
    NO_DETAILS,
    STEM,
    SUFFIX,
    Analysis,
    Details,
    Lemma,
    Tagging,
    details_of,
    tags_of,
    with_stem,
)
from morphseg.annotations import Bases
from morphseg.counts import WordCounts
from morphseg.engines.base import Engine
from morphseg.files.archive import VERSION
from morphseg.lexicon.base import Lexicon
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings, ranges
from morphseg.text.words import MAX_WORD_LENGTH

BATCH = 20_000  # words between two returns to Python, where Ctrl-C is seen
_CERTAIN = 100  # percent


def _packed(tags: Mapping[str, bytes]) -> tuple[Strings, Array]:
    return Strings.of(tags), np.frombuffer(b"".join(tags.values()), np.uint8)


def _one_morph(first: int, size: int) -> bytes:
    return bytes([first]).ljust(size, b"\0")


def _with_suffix(details: Details, word: str) -> Details:
    """The details of a word, given those of its host."""
    percents = details.percents
    if percents is not None:
        percents += _one_morph(_CERTAIN, len(word) - len(percents))
    return Details(details.bases, (word, *details.chain) if details.chain else (), percents)


class Source(NamedTuple):
    """The credit for a word list or a dictionary that taught a model."""

    name: str
    version: str
    terms: str


@dataclass(frozen=True)
class Made:
    """A `Core.make_engine` for an engine that exists already, so that nothing need be put off to spare it."""

    engine: Engine[Any]

    def __call__(self) -> Engine[Any]:
        return self.engine


@dataclass(frozen=True, eq=False)
class _LexiconSeams:
    """A model's `Seams`. Its lexicon is not made until they are asked for."""

    core: "Core"

    def seams(self, words: Strings) -> Array:
        found = self.core.lexicon.seams(self.core.spelling.from_engine_many(words))
        return np.zeros(len(words.codes), np.uint8) if found is None else found

    def is_compound(self, word: str) -> bool:
        return bool(self.core.lexicon.members(self.core.spelling.from_engine(word)))


@dataclass(frozen=True, eq=False)
class Core:
    """The insides of a model: how it spells words, the engine that cuts them, and the lexicon that stems them.

    Every word that it takes or holds is folded. `compat/` has a subclass for each older format, which changes the
    class attributes below.
    """

    format_version: ClassVar[int] = VERSION
    own_schemes: ClassVar[Mapping[str, Callable[..., Any]]] = {}  # term schemes that differ from today's, by name
    refused_schemes: ClassVar[Mapping[str, str]] = {}  # those that it cannot serve, with the message for the user
    keeps_addresses: ClassVar[bool] = True  # whether URLs stay whole, and a token with spaces is taken word by word
    stems_are_words: ClassVar[bool] = True  # `haus` for `häuser`, and no cut-off `häus`
    spells_lemmas: ClassVar[bool] = True  # `Straße` for `Straßen`, where a stem is `strasse`
    has_members: ClassVar[bool] = True  # whether its lexicon knows the seams, at which the default engine cuts

    engine_name: str
    make_engine: Callable[[], Engine[Any]]
    spelling: Spelling
    vocabulary: WordCounts
    annotated: Mapping[str, bytes]  # the tags of the annotated words, which overrule the engine
    make_lexicon: Callable[[], Lexicon]
    annotated_bases: Mapping[str, Bases] = field(default_factory=dict)  # of the annotated words that have any
    sources: tuple[Source, ...] = ()
    ready: str | None = None  # a language's code, if this is exactly its ready model
    labelled: Mapping[str, bytes] = field(default_factory=dict)  # the tags of the ready language's labelled words
    cuts_at_seams: bool = True  # no file keeps this: see `model.draft`

    @property
    def has_engine(self) -> bool:
        """Whether asking for `engine` costs nothing."""
        return isinstance(self.make_engine, Made) or "engine" in vars(self)

    @cached_property
    def engine(self) -> Engine[Any]:
        """It is made on first use, since stems need none."""
        follows_lexicon = self.cuts_at_seams and self.has_members
        return self.make_engine().cutting_at(_LexiconSeams(self) if follows_lexicon else None)

    @cached_property
    def lexicon(self) -> Lexicon:
        """It is made on first use, so that tuning, and segmenting with a published engine, do not pay for it."""
        return self.make_lexicon()

    def lemma(self, word: str) -> str:
        """Return the lemma of a word as it is written, not folded: `Haus` for `Häusern`."""
        return self.lexicon.lemma(word, self.spelling)

    def members(self, word: str) -> tuple[str, ...]:
        """Return the lemmas of a compound's members, given the word as it is written."""
        return self.lexicon.member_lemmas(word, self.spelling)

    @property
    def lemma_source(self) -> Lemma:
        """What this model's analyses ask for their lemmas and members."""
        return self

    def tags(self, words: Strings) -> Array:
        """Return for each letter the role of the morph that starts there, or 0."""
        return words.in_batches(lambda batch: self._tagging(batch).tags, BATCH)

    def analyze(self, words: Sequence[str]) -> list[Analysis]:
        packed = Strings.of(words)
        return self._tagging(packed).analyses(words, packed, self.lemma_source)

    def analyze_one(self, word: str) -> Analysis:
        """`analyze` for one word. Most need none of its array work, which costs the same for one as for hundreds."""
        if not self.asks_engine(word):
            return self.analyze([word])[0]
        shown = self.engine_form(word)
        found = self.engine.analyze_one(shown)
        return found if shown == word else self.of_word(word, found)

    def asks_engine(self, word: str) -> bool:
        """Return whether the engine decides this word's analysis."""
        host = self.spelling.host(word)
        return 0 < len(host) <= MAX_WORD_LENGTH and word not in self._overruled and host not in self._overruled

    def alternatives(self, word: str, limit: int, hidden: Collection[int] = ()) -> list[tuple[Analysis, float]]:
        """`Engine.alternatives`, for a word that asks the engine."""
        found = self.engine.alternatives(self.engine_form(word), limit, hidden)
        return [(self.of_word(word, analysis), cost) for analysis, cost in found]

    def engine_form(self, word: str) -> str:
        """Return what the engine is asked about in the word's place: `ankara` for `ankara'ya`."""
        return self.spelling.to_engine(self.spelling.host(word))

    def of_word(self, word: str, analysis: Analysis) -> Analysis:
        """Return the word's analysis, given that of its `engine_form`."""
        suffix_size = len(word) - len(analysis.word)
        details = self._in_own_letters(details_of(analysis))
        if not suffix_size:
            return Analysis(word, tags_of(analysis), details)
        return Analysis(word, tags_of(analysis) + _one_morph(SUFFIX, suffix_size), _with_suffix(details, word))

    def _tagging(self, words: Strings) -> Tagging:
        """Return the words' tags: the engine's for their hosts, overruled by the annotations."""
        sizes = self._host_sizes(words)
        if sizes is None:
            return self._as_annotated(words, self._with_stand_ins(words))
        hosts = words.spans(words.starts, words.starts + sizes)
        found = self._as_annotated(hosts, self._with_stand_ins(hosts))
        suffixed = sizes < words.lengths
        tags = np.zeros(len(words.codes), np.uint8)
        tags[ranges(words.starts, sizes)] = found.tags
        tags[(words.starts + sizes)[suffixed]] = SUFFIX

        def details() -> Iterable[Details]:
            for at, (has_suffix, each) in enumerate(zip(suffixed.tolist(), found.details())):
                yield _with_suffix(each, words[at]) if has_suffix else each

        return self._as_annotated(words, Tagging(tags, details))

    def _host_sizes(self, words: Strings) -> Array | None:
        """Return the length of each word's host, or None if no word has a mark that could set off a suffix."""
        marks = [np.flatnonzero(words.codes == ord(mark)) for mark in self.spelling.suffix_marks]
        if not any(map(len, marks)):
            return None
        marked = np.unique(np.searchsorted(words.offsets, np.concatenate(marks), "right") - 1)
        sizes = words.lengths
        sizes[marked] = [len(self.spelling.host(word)) for word in words.take(marked)]
        return sizes

    def _with_stand_ins(self, words: Strings) -> Tagging:
        shown = self.spelling.to_engine_many(words)
        found = self._by_engine(shown)
        if shown is words:
            return found
        return Tagging(found.tags, lambda: map(self._in_own_letters, found.details()))

    def _in_own_letters(self, details: Details) -> Details:
        if not (details.bases or details.chain):
            return details
        restore = self.spelling.from_engine
        bases = tuple((start, restore(base)) for start, base in details.bases)
        return Details(bases, tuple(map(restore, details.chain)), details.percents)

    def _by_engine(self, words: Strings) -> Tagging:
        """Return the engine's tags. It sees no empty word, and no overlong one, which is one stem."""
        fits = (words.lengths > 0) & (words.lengths <= MAX_WORD_LENGTH)
        if fits.all():
            return self.engine.tagging(words)
        chosen = np.flatnonzero(fits)
        found = self.engine.tagging(words.take(chosen))
        tags = np.zeros(len(words.codes), np.uint8)
        tags[words.starts[words.lengths > 0]] = STEM
        tags[words.letters_of(chosen)] = found.tags

        def details() -> Iterable[Details]:
            known = iter(found.details())
            return [next(known) if fit else NO_DETAILS for fit in fits.tolist()]

        return Tagging(tags, details)

    @cached_property
    def annotated_arrays(self) -> tuple[Strings, Array]:
        """`annotated` as packed words and their letters' tags."""
        return _packed(self.annotated)

    @cached_property
    def _overruled(self) -> Mapping[str, bytes]:
        """The annotated words, and the words that running text makes of them: `mind-reader` is two."""
        parts: dict[str, bytes] = {}
        for word, tags in self.annotated.items():
            for start, end in self.spelling.spans(word):
                parts.setdefault(word[start:end], with_stem(tags[start:end]))
        return {**parts, **self.annotated}

    @cached_property
    def _overruled_bases(self) -> Mapping[str, Bases]:
        """A part of an annotated word has the bases of the word that gave it its tags."""
        if not self.annotated_bases:
            return {}
        parts: dict[str, Bases] = {}
        for word in self.annotated:
            bases = self.annotated_bases.get(word, ())
            for start, end in self.spelling.spans(word):
                parts.setdefault(word[start:end], tuple((at - start, base) for at, base in bases if start <= at < end))
        return parts | {word: self.annotated_bases.get(word, ()) for word in self.annotated}

    @cached_property
    def _overruled_arrays(self) -> tuple[Strings, Array]:
        return _packed(self._overruled)

    def _as_annotated(self, words: Strings, found: Tagging) -> Tagging:
        if not self.annotated:
            return found
        annotated, their_tags = self._overruled_arrays
        ids = annotated.find(words)
        chosen = np.flatnonzero(ids >= 0)
        if not len(chosen):
            return found
        found.tags[words.letters_of(chosen)] = their_tags[annotated.letters_of(ids[chosen])]

        def details() -> Iterable[Details]:
            for at, (id, each) in enumerate(zip(ids.tolist(), found.details())):
                yield each if id < 0 else self._annotated_details(words[at], each)

        return Tagging(found.tags, details)

    def _annotated_details(self, word: str, details: Details) -> Details:
        if details.percents is not None:
            details = details._replace(percents=bytes(_CERTAIN if tag else 0 for tag in self._overruled[word]))
        bases = self._overruled_bases.get(word)
        return details._replace(bases=bases) if bases else details
