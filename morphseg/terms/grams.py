"""Character n-grams. Saved indexes depend on every constant here."""

from unicodedata import east_asian_width

from morphseg.text.words import MAX_WORD_LENGTH

_SUFFIX_GRAM_WEIGHT = 0.6
_LENGTH_DAMPING = 0.35  # without it, a long word would outvote a short one by its number of grams


def is_wide(word: str) -> bool:
    """Whether the word is in a script such as Hangul or Han, where a character says as much as two letters."""
    return word >= "\u1100" and east_asian_width(word[0]) == "W"


def grams(word: str, size: int = 4) -> list[str]:
    """The character n-grams of `_word_`. An overlong word, such as a base64 blob, stays whole."""
    if len(word) > MAX_WORD_LENGTH:
        return [word]
    padded = f"_{word}_"
    return [padded[at : at + size] for at in range(max(1, len(padded) - size + 1))]


def weighted_grams(word: str, suffixes_from: int, weight: float = 1.0) -> list[tuple[str, float]]:
    """A word's grams. Those that lie mostly in its suffixes weigh less."""
    size = 2 if is_wide(word) else 4
    found = grams(word, size)
    inner = min(len(found), suffixes_from + 2 - size // 2)
    scale = weight * (inner + (len(found) - inner) * _SUFFIX_GRAM_WEIGHT**2) ** -_LENGTH_DAMPING
    return list(zip(found, [scale] * inner + [scale * _SUFFIX_GRAM_WEIGHT] * (len(found) - inner)))
