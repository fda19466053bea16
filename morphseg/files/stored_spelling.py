"""A `Spelling` as part of a model file. The file holds the rules themselves, so no later table can move its terms."""

from typing import Any

from morphseg.files.archive import State, require
from morphseg.text.rules import DIGIT, EITHER, LETTER, Join, Pairs, Rules, Suffix
from morphseg.text.spelling import STAND_INS, Spelling
from morphseg.text.strings import Strings
from morphseg.text.words import MAX_WORD_LENGTH

_MAX_RULES = 1000  # of one kind, other than the table of characters
_MAX_REPLACEMENT = 18  # characters, as in Unicode's longest compatibility form


def state_of(spelling: Spelling) -> dict[str, Any]:
    rules = spelling.rules
    return {
        "keep_marks": spelling.keep_marks,
        "word_characters": spelling.word_characters,
        "sequences": _pairs_state(rules.sequences),
        "characters": _pairs_state(rules.characters),
        "accents": _pairs_state(rules.accents),
        "unspaced": rules.unspaced,
        "joins": [join._asdict() for join in rules.joins],
        "suffixes": [suffix._asdict() for suffix in rules.suffixes],
        "own_letters": rules.own_letters,
    }


def _pairs_state(pairs: Pairs) -> dict[str, Strings]:
    return {"keys": Strings.of([key for key, _ in pairs]), "values": Strings.of([value for _, value in pairs])}


def _pairs(state: State, shortest_value: int) -> Pairs:
    keys, values = state.strings("keys"), state.strings("values", shortest_value)
    require(len(keys) == len(values), "a table of its spelling has the wrong length")
    return tuple(zip(keys, values))


def _require_settled(replacements: Pairs) -> None:
    """Refuse replacements that never end, such as `a` to `aa`. Folding repeats them, which would fill memory."""
    growing = {old[0] for old, new in replacements if len(new) > len(old)}
    for old, new in replacements:
        require(len(new) <= _MAX_REPLACEMENT and "\n" not in old + new, "its spelling has an impossible replacement")
        require(len(new) < 2 or growing.isdisjoint(new + new.casefold()), "its spelling's replacements never end")


def _ranges(state: State, key: str) -> str:
    ranges = state.value(key, str)
    is_ordered = all(first <= last for first, last in zip(ranges[::2], ranges[1::2]))
    require(len(ranges) % 2 == 0 and len(ranges) <= _MAX_RULES and is_ordered, f"{key} is no list of ranges")
    return ranges


def _texts(state: State, key: str) -> tuple[str, ...]:
    texts = state.value(key, list)
    require(all(isinstance(text, str) and 0 < len(text) <= 2 * MAX_WORD_LENGTH for text in texts), f"{key} is not text")
    return tuple(texts)


def _mark(state: State) -> str:
    mark = state.value("mark", str)
    require(len(mark) == 1 and not mark.isspace(), "a mark of its spelling is not one character")
    return mark


def _each(state: State, key: str) -> list[State]:
    rules = state.value(key, list)
    require(len(rules) <= _MAX_RULES and all(isinstance(rule, dict) for rule in rules), f"{key} is no list of rules")
    return [State(rule, {}, f"spelling/{key}/") for rule in rules]


def _join(state: State) -> Join:
    before, after = state.value("before", str), state.value("after", str)
    require({before, after} <= {LETTER, DIGIT, EITHER}, "a join of its spelling has an unknown side")
    lists = {key: _texts(state, key) for key in ("heads", "endings", "elided")}
    return Join(_mark(state), before, after, _ranges(state, "script"), **lists)


def _suffix(state: State) -> Suffix:
    script, shortest = _ranges(state, "script"), state.value("shortest_host", int)
    require(script and 1 <= shortest <= MAX_WORD_LENGTH, "a suffix rule of its spelling is out of range")
    return Suffix(_mark(state), script, _texts(state, "endings"), shortest, _texts(state, "inside"))


def from_state(state: State, language: str | None) -> Spelling:
    rules = Rules(
        sequences=_pairs(state.part("sequences"), 0),
        characters=_pairs(state.part("characters"), 0),
        accents=_pairs(state.part("accents"), 1),
        unspaced=_ranges(state, "unspaced"),
        joins=tuple(map(_join, _each(state, "joins"))),
        suffixes=tuple(map(_suffix, _each(state, "suffixes"))),
        own_letters=state.value("own_letters", str),
    )
    require(all(len(old) == 1 for old, _ in rules.characters), "its spelling's table has a key of several characters")
    require(max(len(rules.sequences), len(rules.accents)) <= _MAX_RULES, "its spelling has too many rules")
    _require_settled(rules.characters + rules.sequences)
    word_characters = state.value("word_characters", str)
    require(set(word_characters) <= set(rules.own_letters), "its word characters are not among its letters")
    require(len(set(rules.own_letters)) == len(rules.own_letters) <= len(STAND_INS), "its own letters are too many")
    return Spelling(language, state.value("keep_marks", bool), word_characters, rules)
