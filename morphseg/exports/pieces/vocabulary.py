"""From a model to a SentencePiece model of a given size."""

import string
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from morphseg.errors import InputError
from morphseg.exports.pieces.forms import Forms, blend, listed_forms, written_forms
from morphseg.exports.pieces.scoring import Scorer
from morphseg.exports.pieces.selection import choose, extra_steps, largest
from morphseg.files.sentencepiece import RESERVED, WORD_START, serialize_lossless
from morphseg.log import notice, progress
from morphseg.model import Model, core_of
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Strings

DEFAULT_SIZE = 8000  # as in the library
SMALLEST, LARGEST = 300, 500_000

_MIN_WORDS = 100_000  # this many of the commonest words are used, or one for each id
_FORMS_A_WORD = 3  # on average: the rarest ways to write them are left out
_SURPLUS = 1.2  # pieces chosen for each one kept
_RARE_LETTER = 1e-6  # uses a word, below which a letter is left to its bytes
_SIGNS = [*string.digits, *string.punctuation, *"‘’“”„«»–—…", *(WORD_START + sign for sign in '("“„«-–')]
_LAST_ALPHABET = 0x6FF  # Latin, Greek, Cyrillic, Armenian, Hebrew and Arabic stand below it


def _folded_away(letters: set[str], spelling: Spelling) -> list[str]:
    """Return the small letters that text has and a model's words lack, such as ß."""
    others = (letter for letter in map(chr, range(_LAST_ALPHABET)) if letter.islower() and letter not in letters)
    return [letter for letter in others if (folded := spelling.fold(letter)) and set(folded) <= letters]


def _alphabet(morphs: dict[str, float], words: float, spelling: Spelling) -> list[str]:
    """Return the letters and signs that deserve a piece, the most deserving first."""
    uses: dict[str, float] = defaultdict(float)
    for morph, weight in morphs.items():
        for letter in morph:
            uses[letter] += weight
    common = [
        letter for letter in sorted(uses, key=lambda letter: -uses[letter]) if uses[letter] >= _RARE_LETTER * words
    ]
    extras = [*_SIGNS, *string.ascii_letters, *_folded_away(set(common), spelling)]
    return list(dict.fromkeys([WORD_START, *common, *extras]))


def _scorer(pieces: Strings, forms: Forms) -> Scorer:
    words = Strings.of(list(map("".join, forms)))
    cuts = np.zeros(len(words.codes), bool)
    cuts[Strings.of([morph for form in forms for morph in form]).starts] = True
    return Scorer(pieces, words, cuts, np.array(list(forms.values()), float))


def _scored_pieces(forms: Forms, spelling: Spelling, size: int) -> list[tuple[str, float]]:
    """Return at most `size` pieces, the best first."""
    morphs: dict[str, float] = defaultdict(float)
    for form, weight in forms.items():
        for morph in form:
            morphs[morph] += weight
    alphabet = _alphabet(morphs, sum(forms.values()), spelling)[: size // 2]
    room = size - len(alphabet)
    progress.info("Pieces: choosing")
    longer = choose(Strings.of(morphs), np.array(list(morphs.values())), alphabet, int(_SURPLUS * room))

    progress.info("Pieces: fitting scores")
    in_bytes = sorted(set("".join(morphs)) - set(alphabet))
    pieces = Strings.of([*longer, *alphabet, *in_bytes])
    scorer = _scorer(pieces, forms)
    scorer.fit()
    # Fitting disables the pieces that too often straddle a boundary. The surplus takes their places.
    kept = np.arange(len(pieces)) >= len(longer)
    kept[largest(scorer.uses() * extra_steps(pieces), ~kept, room)] = True
    scorer.keep(kept)
    scorer.fit()
    scored = [(piece, score) for piece, score, keep in zip([*longer, *alphabet], scorer.scores.tolist(), kept) if keep]
    return sorted(scored, key=lambda item: -item[1])


def sentencepiece_model(model: Model, size: int = DEFAULT_SIZE, text: Iterable[str] | None = None) -> bytes:
    """Return the file of a model with exactly `size` ids.

    The lines of `text` show how words are written, and how often.
    """
    if not SMALLEST <= size <= LARGEST:
        raise InputError(
            f"The size must be from {SMALLEST} to {LARGEST:,}, not {size}. It includes {RESERVED} bytes and marks."
        )
    limit = max(_MIN_WORDS, size)
    progress.info("Pieces: cutting words")
    written = {} if text is None else written_forms(model, text, limit)
    if text is not None and not written:
        raise InputError("The sample of text has no words. Check the file, or leave out --text.")
    forms = blend(written, listed_forms(model, limit))
    if len(forms) > _FORMS_A_WORD * limit:
        forms = dict(sorted(forms.items(), key=lambda item: -item[1])[: _FORMS_A_WORD * limit])
    if not forms:
        raise InputError("The model has no word that pieces could be made of. Give some running text with --text.")
    pieces = _scored_pieces(forms, core_of(model).spelling, size - RESERVED)
    if RESERVED + len(pieces) < size:
        notice.warning("The words fill only %d of the %d ids. The rest are unused.", RESERVED + len(pieces), size)
    return serialize_lossless(pieces, size)
