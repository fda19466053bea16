"""How each script and language is folded. A change here reaches new models only."""

import functools
from unicodedata import category, decimal, decomposition, normalize

from morphseg.text.rules import Pairs


def _span(first: int, last: int) -> str:
    return "".join(map(chr, range(first, last + 1)))


_LAST_WITH_VARIANTS = 0x1FFFF  # later planes have no digits and no compatibility forms

# Characters that steer line breaks, joining, direction or the choice of a glyph, and spell nothing
_JOINING = "\u00ad\u034f\u200c\u200d\u2060\ufeff\u0640\u07fa\u20e3"
_DIRECTION = "\u061c\u200e\u200f" + _span(0x202A, 0x202E) + _span(0x2066, 0x2069)
_VARIATION = _span(0x180B, 0x180F) + _span(0xFE00, 0xFE0F) + _span(0xE0100, 0xE01EF)

_ARMENIAN_INTONATION = "\u055b\u055c\u055e"  # emphasis, exclamation and question, written after the stressed vowel

_PUNCTUATION = {
    **dict.fromkeys(_ARMENIAN_INTONATION, ""),
    **dict.fromkeys("’‘ʼ＇\u05f3\u00b4\u1ffd", "'"),  # the last two are the acute, which many keyboards offer first
    **dict.fromkeys("‐‑", "-"),
    "\u05f4": '"',  # gershayim, like geresh above, is nearly always typed as its lookalike
    "”": '"',  # what word processors make of that
    "\u066b": ".",
    "\u066c": ",",
    "．": ".",
    "\u0387": "·",  # these two are what composing makes of them, and are listed for the scanner
    "\u037e": ";",
}

# Thai and Lao write these as one letter, and a lone Hangul letter must not fuse with the syllable before it.
_NOT_VARIANTS = "\u0e33\u0eb3\u0edc\u0edd" + _span(0x3131, 0x318E) + _span(0xFFA0, 0xFFDC)
_ALL_LANGUAGES = {"İ": "i", "ٱ": "ا", "װ": "וו", "ױ": "וי", "ײ": "יי"}

# Letters that are typed as the pieces that they seem to be made of. Each item is the pieces, and then the letter.
_IN_PIECES = (
    "अाेओ अाैऔ अाॅऑ अाआ अोओ अौऔ अॉऑ अॅॲ आेओ आैऔ आॅऑ एेऐ एॅऍ ाेो ाैौ ाॅॉ",  # Devanagari
    "অাআ",  # Bengali
    "ਅਾਆ ਅੈਐ ਅੌਔ ੲਿਇ ੲੀਈ ੲੇਏ ੳੁਉ ੳੂਊ ੳੋਓ",  # Gurmukhi
    "અાેઓ અાૈઔ અાઆ અેએ અૈઐ અોઓ અૌઔ આેઓ આૈઔ ાેો ાૈૌ",  # Gujarati
    "ଅାଆ",  # Oriya
    "เเแ ເເແ",  # Thai and Lao
)
_MALAYALAM_NTA = ("\u0d28\u0d4d\u200d\u0d31", "\u0d7b\u0d4d\u0d31", "\u0d7b\u0d31")

# Those, and letters that were written as sequences before Unicode had them. Of two that start alike, the first holds.
_SEQUENCES = {
    **{item[:-1]: item[-1] for script in _IN_PIECES for item in script.split()},
    **dict.fromkeys(_MALAYALAM_NTA, "\u0d28\u0d4d\u0d31"),
    "\u0bb6\u0bcd\u0bb0\u0bc0": "\u0bb8\u0bcd\u0bb0\u0bc0",  # Tamil shri
    **{f"\u0e4d{tone}\u0e32": f"{tone}\u0e33" for tone in _span(0x0E48, 0x0E4B)},
    "\u09a4\u09cd\u200d": "\u09ce",  # khanda ta
    **{f"{letter}\u0d4d\u200d": chillu for letter, chillu in zip("ണനരലളക", "ൺൻർൽൾൿ")},
    "\u0e4d\u0e32": "\u0e33",
    "\u0ecd\u0eb2": "\u0eb3",
    "\u06cc\u0654": "\u0626",  # Persian yeh with hamza
}
# The eyelash ra has two encodings. Nepali often writes a plain ra for it, which is what dropping the joiner leaves.
_SEQUENCES_IN = {
    **dict.fromkeys(["mr", "kok"], (("\u0930\u094d\u200d", "\u0931\u094d"),)),
    "ne": (("\u0931\u094d", "\u0930\u094d"),),
}

_DOTLESS = {"I": "ı", "ș": "ş"}
_PERSIAN = {"ي": "ی", "ى": "ی", "ك": "ک"}
_ARABIC = {"ی": "ي", "ک": "ك"}
_ROMANIAN = {"ş": "ș", "ţ": "ț"}
_VARIANTS = {
    **dict.fromkeys(["tr", "az", "crh", "gag"], _DOTLESS),
    **dict.fromkeys(["fa", "prs", "ckb", "ku", "pa", "pnb", "azb"], _PERSIAN),
    **dict.fromkeys(["ro", "mo"], _ROMANIAN),
    **dict.fromkeys(["ar", "arb", "arz", "ary"], _ARABIC),
    "ur": _PERSIAN | {"\u0647": "\u06c1", "\u0629": "\u06c3", "\u06c0": "\u06c2"},  # and Urdu's own hehs
    "ps": {"ك": "ک"},  # Pashto and Uyghur tell their yehs apart
    "ug": {"ک": "ك"},
    "uz": {"ʻ": "'"},
}

# Marks that writers may omit
_ARABIC_VOWELS = _span(0x064B, 0x0658) + "\u0670"
_RECITATION = _span(0x0610, 0x061A) + _span(0x06D6, 0x06DC) + _span(0x06DF, 0x06E8) + _span(0x06EA, 0x06ED)
_MORE_RECITATION = _span(0x08D3, 0x08E1) + _span(0x08F0, 0x08F3)
_CANTILLATION = _span(0x0591, 0x05AF) + "\u05bd\u05c4\u05c5"
_HEBREW_POINTS = _span(0x05B0, 0x05BC) + "\u05bf\u05c1\u05c2\u05c7\ufb1e"
_SYRIAC_POINTS = _span(0x0730, 0x074A)
_VEDIC_STRESS = "\u0951\u0952"
_OPTIONAL = _ARABIC_VOWELS + _RECITATION + _MORE_RECITATION + _CANTILLATION + _HEBREW_POINTS
_OPTIONAL += _SYRIAC_POINTS + _VEDIC_STRESS
_MARKED_LETTERS = {"أ": "ا", "إ": "ا", "ѐ": "е", "ѝ": "и"}
_MARKED_IN = {
    **dict.fromkeys(["ar", "arb", "arz", "ary"], (("آ", "ا"),)),
    **dict.fromkeys(["fa", "prs"], (("ۀ", "ه"),)),
    "ru": (("ё", "е"),),
    "tr": (("â", "a"), ("î", "i"), ("û", "u")),
}
# Where the same marks make letters
_SPELLED_IN = {"yi": _HEBREW_POINTS, "ks": _ARABIC_VOWELS + "أإ", "mk": "ѐѝ", "bg": "ѝ"}

_CYRILLIC_STRESS = ("аеиоуыэюяёєіїъѣѵәөүұр", "\u0300\u0301\u030f\u0311")  # Serbian stresses р too
_GREEK_ACCENTS = ("αεηιουωρ", "\u0300\u0301\u0304\u0306\u0308\u0313\u0314\u0342")
_DOTTED_I = ("i", "\u0307")  # what `str.lower` makes of İ


@functools.cache
def _unicode_variants() -> dict[str, str]:
    """Digits of other scripts, and the compatibility forms of letters and digits."""
    found = {}
    for character in map(chr, range(0x80, _LAST_WITH_VARIANTS + 1)):
        if character.isdecimal():
            found[character] = str(decimal(character))
        elif decomposition(character) and character.isalnum() and character not in _NOT_VARIANTS:
            plain = normalize("NFKC", character).replace(" ", "")
            is_word = all(category(each)[0] in "LNM" or each == "·" for each in plain)  # unlike ½ or ⑴
            if is_word and plain != normalize("NFC", character):
                found[character] = plain
    return found


def _bare_greek() -> dict[str, str]:
    letters, accents = _GREEK_ACCENTS
    found = {}
    for character in _span(0x0370, 0x03FF) + _span(0x1F00, 0x1FFF):
        letter, *marks = list(normalize("NFD", character))
        if letter in letters and marks and set(marks) <= set(accents):
            found[character] = letter
    return found


def _optional_marks(language: str | None) -> dict[str, str]:
    found = dict.fromkeys(_OPTIONAL, "") | _MARKED_LETTERS | _bare_greek() | dict(_MARKED_IN.get(language or "", ()))
    return {old: new for old, new in found.items() if old not in _SPELLED_IN.get(language or "", "")}


def characters(language: str | None, keep_marks: bool) -> Pairs:
    table = dict.fromkeys(_JOINING + _DIRECTION + _VARIATION, "") | _PUNCTUATION | _ALL_LANGUAGES
    table |= _VARIANTS.get(language or "", {})
    if not keep_marks:
        table |= _optional_marks(language)
    further = str.maketrans(table)
    variants = {old: new.translate(further) for old, new in _unicode_variants().items()}
    return tuple(sorted((variants | table).items()))


def sequences(language: str | None) -> Pairs:
    return (*_SEQUENCES.items(), *_SEQUENCES_IN.get(language or "", ()))


def accents(keep_marks: bool) -> Pairs:
    """The marks that have no composed form with their letter, and that other scripts need."""
    return (_DOTTED_I,) if keep_marks else (_DOTTED_I, _CYRILLIC_STRESS, _GREEK_ACCENTS)
