"""Snowball, the stemmer that ours is compared with."""

_NAMES = {"nb": "no", "nn": "no"}


def has_snowball(language: str | None) -> bool:
    import Stemmer

    try:
        return bool(language and Stemmer.Stemmer(_NAMES.get(language, language)))
    except KeyError:
        return False


def snowball_stems(language: str, words: list[str]) -> list[str]:
    import Stemmer

    # A stemmer is not thread-safe, and making one is cheap. Some stem a word to nothing.
    stems = Stemmer.Stemmer(_NAMES.get(language, language), 0).stemWords(words)
    return [stem or word for word, stem in zip(words, stems)]
