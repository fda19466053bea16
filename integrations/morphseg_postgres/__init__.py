"""PostgreSQL: `tsvector` and `tsquery` values, to pass as parameters through any driver."""

from itertools import pairwise

from morphseg import Analyzer, InputError
from morphseg.api.positions import check_analyzer, query_words, shortened, words_of
from morphseg.files.lines import excerpt
from morphseg.log import notice

__all__ = ["tsquery", "tsvector"]

_MAX_LEXEME_BYTES = 2046
_LAST_POSITION = 16_383
_MAX_POSITIONS = 255  # of one lexeme
_MAX_BYTES = (1 << 20) - 1  # of a value's lexemes and positions
_POSITION_BYTES = 2
# The server recurses once for each operator. Its default stack holds a phrase of twice this, but not of four times.
_MAX_QUERY_TERMS = 4096


def tsvector(analyzer: Analyzer, text: str) -> str:
    """A document's terms with their positions, to pass as `%s::tsvector`.

    Where PostgreSQL cannot hold all the positions, a warning is logged. Where it cannot hold all the terms,
    `InputError` is raised.
    """
    check_analyzer(analyzer, "PostgreSQL")
    words = words_of(analyzer, text)
    found: dict[str, set[int]] = {}
    for word in words:
        for term in word.terms:
            found.setdefault(_lexeme(term), set()).add(min(word.position + 1, _LAST_POSITION))
    kept = {lexeme: sorted(positions)[:_MAX_POSITIONS] for lexeme, positions in found.items()}
    _check_size(text, sum(_entry_size(lexeme, len(positions)) for lexeme, positions in kept.items()))

    if words and words[-1].position >= _LAST_POSITION:
        notice.warning(
            "The text %s has more than %d words, so the later ones share PostgreSQL's last position."
            " They are found, but phrases among them are not. Split the text into several rows.",
            excerpt(text),
            _LAST_POSITION,
        )
    if crowded := [lexeme for lexeme, positions in found.items() if len(positions) > _MAX_POSITIONS]:
        notice.warning(
            "The text %s has %s more than %d times, and PostgreSQL keeps no more positions. Phrases and ranking"
            " miss the later ones. Use a stoplist, or split the text into several rows.",
            excerpt(text),
            ", ".join(map(excerpt, crowded)),
            _MAX_POSITIONS,
        )
    return " ".join(f"{_quoted(lexeme)}:{','.join(map(str, kept[lexeme]))}" for lexeme in sorted(kept))


def tsquery(analyzer: Analyzer, text: str, *, match: str = "all") -> str:
    """A user's text as a query, to pass as `%s::tsquery`. Nothing in the text is an operator.

    Args:
        match: `all` the words, `any` of them or of their parts, or the `phrase`.
    """
    check_analyzer(analyzer, "PostgreSQL")
    words = query_words(analyzer, text, match)
    lexemes = [_lexeme(term) for word in words for term in word.terms]
    if match != "phrase":
        lexemes = list(dict.fromkeys(lexemes))
    if len(lexemes) > _MAX_QUERY_TERMS:
        raise InputError(
            f"The query {excerpt(text)} has {len(lexemes):,} terms, which could exhaust PostgreSQL's stack."
            f" Give at most {_MAX_QUERY_TERMS:,}."
        )
    _check_size(text, sum(len(lexeme.encode()) + 1 for lexeme in lexemes))  # each ends in a NUL
    operands = list(map(_quoted, lexemes))
    if match == "phrase" and words:
        return _phrase(text, operands, [word.position for word in words])
    return (" | " if match == "any" else " & ").join(operands)


def _phrase(text: str, operands: list[str], positions: list[int]) -> str:
    if positions[-1] - positions[0] >= _LAST_POSITION:
        raise InputError(
            f"The phrase {excerpt(text)} spans more than PostgreSQL's {_LAST_POSITION:,} positions. Give a shorter one."
        )
    distances = [after - before for before, after in pairwise(positions)]
    return operands[0] + "".join(f" <{distance}> {operand}" for distance, operand in zip(distances, operands[1:]))


def _lexeme(term: str) -> str:
    return shortened(term, _MAX_LEXEME_BYTES)


def _quoted(lexeme: str) -> str:
    return "'" + lexeme.replace("\\", "\\\\").replace("'", "''") + "'"


def _entry_size(lexeme: str, positions: int) -> int:
    """The bytes of a lexeme in a vector: its text, padded to an even length, its positions and their number."""
    size = len(lexeme.encode())
    return size + size % 2 + _POSITION_BYTES * (positions + 1)


def _check_size(text: str, size: int) -> None:
    if size > _MAX_BYTES:
        raise InputError(
            f"The terms of {excerpt(text)} take {size:,} bytes, and a PostgreSQL value holds {_MAX_BYTES:,}."
            " Split the text."
        )
