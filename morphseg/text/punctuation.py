"""Which punctuation each language writes inside a word. A change here reaches new models only."""

from collections.abc import Iterable
from itertools import product

from morphseg.text.rules import DIGIT, EITHER, Join, Suffix

APOSTROPHE = "'"
_LATIN = "az\u00df\u02af\u1e00\u1eff"
_HEBREW = "\u05d0\u05f2\ufb1d\ufb4f"

UNSPACED = (
    "\u0e01\u0e4e\u0e81\u0ece\u0edc\u0edf"  # Thai and Lao, without their digits
    "\u1000\u103f\u1050\u108f\u1780\u17dd"  # Myanmar and Khmer, likewise
    "\u1100\u11ff\ua960\ua97f\uac00\ud7ff"  # Hangul
    "\u3005\u31ff\uff66\uffdc"  # kana, Bopomofo and lone Hangul letters
    "\u3400\u9fff\uf900\ufaff\U00020000\U0003ffff"  # Han
)

# Elision is open-ended in these languages, so an apostrophe always parts words.
_PARTING = {"it", "ca", "oc", "co", "sc", "scn", "vec", "fur", "rm", "wa", "lb", "el"}
# These elide a few words, and `aujourd'hui` is none of them.
_FRENCH_ELIDED = ("c", "ç", "d", "j", "l", "m", "n", "s", "t", "qu", "jusqu", "lorsqu", "puisqu", "quoiqu")
_ITALIAN_ELIDED = ("all", "coll", "dall", "dell", "nell", "sull", "un", "quell", "quest", "anch", "com", "cos", "dov")
_ELIDED: dict[str | None, tuple[str, ...]] = {
    None: _FRENCH_ELIDED + _ITALIAN_ELIDED,
    "fr": _FRENCH_ELIDED,
    **dict.fromkeys(["pt", "gl", "es"], ("d", "l")),
    **dict.fromkeys(["ga", "gd"], ("b", "d", "m")),
}

_NAME_STARTS = (" o'", " d'", " l'")  # O'Brien, d'Artagnan
_ANY_ENDING = Suffix(APOSTROPHE, _LATIN, inside=(*_NAME_STARTS, "n't "))
_POSSESSIVE = Suffix(APOSTROPHE, _LATIN, endings=("s",))
_APOSTROPHE_SUFFIXES: dict[str | None, Suffix] = {
    # Where the language is unknown, an early apostrophe is more likely a letter: k'aslemal, ng'ombe.
    None: _ANY_ENDING._replace(shortest_host=3),
    "en": Suffix(APOSTROPHE, _LATIN, endings=("s", "d", "m", "ll", "re", "ve", "d've", "ll've")),
    # Between like vowels it stands for a lost k: vaa'an.
    "fi": _ANY_ENDING._replace(inside=(*_ANY_ENDING.inside, *(f"{vowel}'{vowel}" for vowel in "aeiouyäö"))),
    "nl": _ANY_ENDING._replace(inside=(*_ANY_ENDING.inside, " m'n ", " z'n ", " zo'n ")),
    **dict.fromkeys(["tr", "az", "crh", "gag", "et", "pl", "de", "da", "sv", "no", "nb", "nn"], _ANY_ENDING),
    **dict.fromkeys(["fr", "es", "pt", "gl", "ro", "cs", "sk", "sl", "hr", "hu", "lt", "lv", "is", "id"], _POSSESSIVE),
}


_FINNISH_CASES = ("n", "A", "tA", "ttA", "ssA", "stA", "llA", "ltA", "lle", "nA", "ksi")
_FINNISH_POSSESSIVES_AND_CLITICS = ("ni", "si", "nsA", "mme", "nne", "hAn", "pA", "kO")


def _in_harmony(endings: Iterable[tuple[str, str]]) -> tuple[str, ...]:
    """Each pair joined, once with back vowels and once with front ones: A stands for a or ä, and O for o or ö."""
    harmonies = [str.maketrans("AO", "ao"), str.maketrans("AO", "äö")]
    return tuple(sorted({"".join(pair).translate(vowels) for pair in endings for vowels in harmonies}))


def _finnish_endings() -> tuple[str, ...]:
    """What most often follows an abbreviation or a number."""
    cases = _FINNISH_CASES
    illatives = [form for vowel in "aeiouyäö" for form in (f"h{vowel}n", f"{vowel}{vowel}n")]
    plurals = ["t", "iA", "jA", "ien", "jen", "iden", "itA", "ihin", *(f"i{case}" for case in cases[4:])]
    ordinals = ["s", "nen", "nnen", "ttA", "nteen", *(f"nne{case}" for case in cases[4:]), "ntenA"]
    return _in_harmony(product([*cases, "AA", *illatives, *plurals, *ordinals], ["", "kin", "kAAn"]))


# A colon also parts words that lack a space, as in `note:this`, so its endings are listed.
_SWEDISH_ENDINGS = ("s", "n", "t", "a", "e", "r", "en", "et", "er", "ar", "ns", "ts", "na", "erna", "arna", "ens")
_COLON_ENDINGS = {
    None: tuple(ending for ending in _finnish_endings() if len(ending) > 2 or ending in ("n", "s")),
    "fi": _finnish_endings()
    + _in_harmony([("", "kin"), ("", "kAAn"), *product(["", *_FINNISH_CASES], _FINNISH_POSSESSIVES_AND_CLITICS)]),
    "sv": _SWEDISH_ENDINGS,
}


def has_apostrophe_rules(language: str | None) -> bool:
    """Whether the language is known to use the apostrophe for something other than a letter."""
    return language in _PARTING or language in _ELIDED or language in _APOSTROPHE_SUFFIXES


def joins(language: str | None) -> tuple[Join, ...]:
    found = [Join(".", DIGIT, DIGIT), Join(",", DIGIT, DIGIT), Join("·", script="llLL"), Join('"', script=_HEBREW)]
    if language not in _PARTING:
        found.append(Join(APOSTROPHE, before=EITHER, elided=_ELIDED.get(language, ())))
    if language in _COLON_ENDINGS:
        found.append(Join(":", before=EITHER, endings=_COLON_ENDINGS[language]))
    return tuple(found)


def suffixes(language: str | None) -> tuple[Suffix, ...]:
    found = [_APOSTROPHE_SUFFIXES[language]] if language in _APOSTROPHE_SUFFIXES else []
    if language in _COLON_ENDINGS:
        found.append(Suffix(":", _LATIN, endings=_COLON_ENDINGS[language]))
    return tuple(found)
