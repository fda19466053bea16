"""Morphs parted as in the Leipzig glossing rules: `ev-ler-de`, `ev -ler =de`, `vi- tabu`, `s<um>ulat`, `bi~bili`."""

import re
from collections.abc import Sequence

from morphseg.annotations import Annotation
from morphseg.readers.glossed.alignment import aligned, spelled
from morphseg.text.spelling import Spelling
from morphseg.text.words import HYPHEN

AFFIX_MARKS = "-=~‐‑–"  # the side on which one stands gives the role; word processors make the last three
_MARKS = re.compile(f"[{AFFIX_MARKS}+<>‹›⟨⟩]+")
_ZEROS = {"Ø", "ø", "∅", "0"}


def has_marks(analysis: str) -> bool:
    return bool(_MARKS.search(analysis))


def has_infix(analysis: str) -> bool:
    """Return whether the analysis has an infix: `<um>`, or `-um-` as Toolbox and FLEx write it."""
    return bool(re.search(r"[<‹⟨]|(?<!\S)-[^\s-]+-(?!\S)", analysis))


def _category(token: str, size: int) -> str | None:
    """Return the category of the token's morphs: `SUF` for `-ler`, and None for `ev-ler`, which marks no stem."""
    if token[0] in AFFIX_MARKS:
        return "SUF"
    if token[-1] in AFFIX_MARKS:
        return "PRE"
    return "STM" if size == 1 else None


def forms_of(analysis: str) -> list[tuple[str, str | None]]:
    """Return each form with its category, if that is marked."""
    forms = []
    for token in analysis.split():
        parts = [part for part in _MARKS.split(token) if part]
        forms += [(part, _category(token, len(parts))) for part in parts]
    return forms


def _annotation(pieces: Sequence[str], forms: Sequence[str], categories: Sequence[str | None]) -> Annotation:
    """Return the annotation that has these pieces as its morphs. A hyphen between two becomes a morph too."""
    morphs: list[tuple[str, str | None, str | None]] = []
    for piece, form, category in zip(pieces, forms, categories):
        if piece[0] == HYPHEN != form[0]:
            morphs.append((HYPHEN, "ZZZ", None))
            piece = piece[1:]
        morphs.append((piece, category, None if form in (piece, piece.removeprefix("'")) else form))
    texts, roles, bases = zip(*morphs)
    has_roles = all(roles) and "STM" in roles and ("PRE" in roles or "SUF" in roles)
    return Annotation(texts, roles if has_roles else None, bases if any(bases) else None)


def placed(
    word: str, forms: Sequence[tuple[str, str | None]], spelling: Spelling, *, underlying: bool
) -> Annotation | None:
    """Return the folded word cut into the forms. Unless they may be `underlying`, they must spell it."""
    overt = [pair for pair in forms if pair[0] not in _ZEROS]
    attempts = [(spelled, forms), (spelled, overt)]  # in Danish, ø is a morph like any other
    if underlying:
        attempts.append((aligned, overt))
    for place, chosen in attempts:
        folded = spelling.fold_many([form for form, _ in chosen])
        texts = [text for text in folded if text]
        if texts and (pieces := place(word, texts)):
            return _annotation(pieces, texts, [category for text, (_, category) in zip(folded, chosen) if text])
    return None
