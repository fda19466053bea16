"""The one place where text becomes words, and words become the folded forms that models see."""

import functools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any
from unicodedata import category

from morphseg.errors import InputError
from morphseg.text import _cache, _scanner, letters, punctuation
from morphseg.text.folding import Folder
from morphseg.text.rules import DIGIT, Rules, Suffix, any_of, literal, range_class
from morphseg.text.scanning import make_scanner, word_pattern
from morphseg.text.strings import Strings
from morphseg.text.words import MAX_WORD_LENGTH, language_code

MAX_FOLDED = 4 * MAX_WORD_LENGTH  # characters; composing a longer run of marks takes quadratic time
# What engines see for `Rules.own_letters`: capitals, which no folded word has, and none that an engine's messages use
STAND_INS = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ"
_DIGIT_STAND_INS = "０１"  # likewise for the point and the comma of a number
MAX_WORD_CHARACTERS = 20
CACHE_SIZE = 500_000  # words
_REMEMBERED_CHARACTERS = 10_000
_NEGATION = "n't"  # stoplists for tokenizers that cut it off list it alone


@dataclass(frozen=True)
class Spelling:
    """How a model splits and folds words. `rules` decide; the other fields say what they were made from.

    >>> spelling = Spelling.of("tr")
    >>> spelling.split("ISPARTA’ya, 3.14")
    ['ISPARTA’ya', '3.14']
    >>> spelling.fold("ISPARTA’ya"), spelling.host("ısparta'ya")
    ("ısparta'ya", 'ısparta')
    """

    language: str | None
    keep_marks: bool
    word_characters: str
    rules: Rules = field(repr=False)

    @staticmethod
    def of(language: str | None = None, keep_marks: bool = False, word_characters: str = "") -> "Spelling":
        """This release's rules for a language."""
        if not isinstance(keep_marks, bool):
            raise InputError(f"keep_marks is True or False, not {keep_marks!r}.")
        if not isinstance(word_characters, str):
            raise InputError(f'word_characters is a string such as "\':", not {word_characters!r}.')
        return _resolve(language_code(language), keep_marks, word_characters)

    @property
    def keeps_marks_by_choice(self) -> bool:
        """Whether the user asked for the optional marks, so that retraining must keep them too."""
        return self.keep_marks

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(getattr(self, each.name) for each in fields(self))  # without what is cached

    @cached_property
    def scanner(self) -> _scanner.Scanner:
        return make_scanner(self.rules, self.word_characters)

    def spans(self, text: str) -> list[tuple[int, int]]:
        """The start and end of each word."""
        return self.scanner.spans(text)

    def split(self, text: str) -> list[str]:
        """The words that `spans` finds, as they are written."""
        return self.scanner.split(text)

    def is_word(self, text: str) -> bool:
        """Return whether the text is one word that a model can learn: `don't` is, and `mind-reader` is not."""
        return len(text) <= MAX_WORD_LENGTH and self.split(text) == [text]

    def word_cache(
        self,
        resolve: Callable[[list[str]], Sequence[object]],
        capacity: int = CACHE_SIZE,
        shortcut: _cache.Shortcut | None = None,
    ) -> _cache.WordCache:
        """A thread-safe cache that calls `resolve` on the words of a text that neither it nor `shortcut` knows."""
        return _cache.WordCache(resolve, self.scanner, capacity, shortcut)

    def word_pattern(self) -> str:
        """A Java regular expression that finds what `spans` does."""
        return word_pattern(self.rules, self.word_characters)

    @cached_property
    def _folder(self) -> Folder:
        return Folder(self.rules)

    @cached_property
    def _fold_text(self) -> Callable[[str], str]:
        return self._folder.fold

    def plain_fold(self, character: str) -> str | None:
        """What the character folds to, if it is plain: a word of such characters folds letter by letter."""
        return self._folder.fold(character) if self._folder.ignores_neighbours(character) else None

    def fold(self, word: str) -> str:
        """The one form of all the ways to write the word."""
        return word.casefold() if len(word) > MAX_FOLDED else self._fold_text(word)

    def fold_many(self, words: Sequence[str]) -> list[str]:
        """`fold` of each word, at a fraction of the cost a word."""
        if words and max(map(len, words)) <= MAX_FOLDED:
            joined = "\n".join(words)
            folded = self._fold_text(joined)
            if folded == joined:
                return list(words)
            parts = folded.split("\n")
            if len(parts) == len(words):
                return parts
        return list(map(self.fold, words))

    @cached_property
    def _fold_character(self) -> Callable[[str], str]:
        return functools.lru_cache(_REMEMBERED_CHARACTERS)(self._fold_text)

    def align(self, word: str, folded: str) -> dict[int, int] | None:
        """Map each offset where `folded` can be cut to the same place in `word`. None if they are equal."""
        if len(word) == len(folded) and word.isascii():
            return None
        pieces = list(map(self._fold_character, word))
        if "".join(pieces) != folded:
            return self._align_by_halves(word, folded)
        if len(word) == len(folded) and all(pieces):
            return None
        places, done = {}, 0
        for at, piece in enumerate(pieces):
            if piece:
                places[done] = at
                done += len(piece)
        return places | {0: 0}

    def _align_by_halves(self, word: str, folded: str) -> dict[int, int]:
        places = {0: 0}
        for at in range(1, len(word)):
            left, right = self.fold(word[:at]), self.fold(word[at:])
            if left and right and left + right == folded:
                places[len(left)] = at
        return places

    @cached_property
    def suffix_marks(self) -> str:
        return "".join(suffix.mark for suffix in self.rules.suffixes)

    def suffix_pattern(self) -> str:
        """A regular expression, for Python and Java, for all of a folded word that follows its host."""
        return f"(?:{'|'.join(map(_suffix_start, self.rules.suffixes)) or '(?!)'}).*"

    @cached_property
    def _suffix(self) -> re.Pattern[str]:
        return re.compile(self.suffix_pattern())

    def host(self, folded: str) -> str:
        """The word without a suffix that an apostrophe or a colon sets off."""
        for mark in self.suffix_marks:
            if mark in folded:
                found = self._suffix.search(folded)
                return folded[: found.start()] if found else folded
        return folded

    @cached_property
    def joining_marks(self) -> str:
        """The punctuation that stands inside words without being one of the user's letters."""
        return "".join(join.mark for join in self.rules.joins)

    def stopped_by(self, stoplist: frozenset[str]) -> frozenset[str]:
        """The entries, and the words that they are in running text: `l'` is `l`, and `do` with `n't` is `don't`."""
        parts = [part for word in stoplist if punctuation.APOSTROPHE in word for part in self.split(word)]
        negated = [word + _NEGATION for word in stoplist] if _NEGATION in stoplist else []
        return stoplist.union(parts, negated)

    @cached_property
    def _stand_ins(self) -> dict[str, str]:
        in_numbers = [join.mark for join in self.rules.joins if join.before == join.after == DIGIT]
        return dict(zip(in_numbers, _DIGIT_STAND_INS)) | dict(zip(self.rules.own_letters, STAND_INS))

    def to_engine(self, folded: str) -> str:
        """Engines cut at punctuation, so they see a letter or a digit where it stands for one."""
        for mark, stand_in in self._stand_ins.items():
            if mark in folded:
                place = literal(mark) if mark in self.rules.own_letters else f"(?<=[0-9]){literal(mark)}(?=[0-9])"
                folded = re.sub(place, stand_in, folded)
        return folded

    def to_engine_many(self, words: Strings) -> Strings:
        if not any((words.codes == ord(mark)).any() for mark in self._stand_ins):
            return words
        return Strings.of(list(map(self.to_engine, words)))

    def from_engine(self, text: str) -> str:
        for mark, stand_in in self._stand_ins.items():
            text = text.replace(stand_in, mark)
        return text

    def from_engine_many(self, words: Strings) -> Strings:
        highest = chr(words.codes.max(initial=0))
        if not any(stand_in <= highest and ord(stand_in) in words.codes for stand_in in self._stand_ins.values()):
            return words
        return Strings.of(list(map(self.from_engine, words)))


def _suffix_start(suffix: Suffix) -> str:
    pattern = f"{literal(suffix.mark)}(?=[{range_class(suffix.script)}])"
    pattern += f"(?:(?<=.{{{suffix.shortest_host + 1}}})|(?<=[0-9].))"
    if suffix.endings:
        pattern += f"(?={any_of(suffix.endings)}$)"
    for spelled in suffix.inside:
        head, _, rest = spelled.strip().partition(suffix.mark)
        start, end = "^" * spelled.startswith(" "), "$" * spelled.endswith(" ")
        pattern += f"(?!(?<={start}{literal(head)}.){literal(rest)}{end})"
    return pattern


def _own_characters(given: str, folder: Folder) -> str:
    """The folded characters among those given that are not letters or digits already."""
    found = set()
    for character in given:
        folded = folder.fold(character)
        if character.isspace() or category(character)[0] in "CM" or not folded:
            raise InputError(
                f"{character!r} cannot be a word character. Give punctuation or symbols, with nothing between"
                ' them, such as "\':". To keep accents and vowel marks, use --keep-marks.'
            )
        found |= {each for each in folded if category(each)[0] in "PS"}
    if len(found) > MAX_WORD_CHARACTERS:
        raise InputError(f"There are {len(found)} word characters. Give at most {MAX_WORD_CHARACTERS}.")
    return "".join(sorted(found))


@functools.lru_cache(32)
def _resolve(language: str | None, keep_marks: bool, word_characters: str) -> Spelling:
    folding = Rules(letters.sequences(language), letters.characters(language, keep_marks), letters.accents(keep_marks))
    own = _own_characters(word_characters, Folder(folding)) if word_characters else ""
    inner = "" if punctuation.has_apostrophe_rules(language) else punctuation.APOSTROPHE
    rules = folding._replace(
        unspaced=punctuation.UNSPACED,
        joins=tuple(join for join in punctuation.joins(language) if join.mark not in own),
        suffixes=tuple(suffix for suffix in punctuation.suffixes(language) if suffix.mark not in own),
        own_letters="".join(sorted({*own, *inner})),
    )
    return Spelling(language, keep_marks, own, rules)
