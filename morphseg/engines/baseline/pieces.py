"""A Baseline lexicon as the pieces of a SentencePiece unigram model."""

import numpy as np

from morphseg.engines.baseline import UNKNOWN_LETTER, Baseline
from morphseg.files.sentencepiece import WORD_START

_START_SCORE = -1.0  # of the mark that starts a word
_LETTER_SCORE = -UNKNOWN_LETTER / 10  # of a letter that is no morph, so that it is a last resort
_FUSION_BONUS = 1e-4  # breaks the tie between a fused first morph and the mark followed by that morph


def unigram_pieces(engine: Baseline) -> dict[str, float]:
    """A lexicon as SentencePiece's pieces and scores, such that it cuts words where the model does."""
    lexicon = engine.lexicon
    scores = dict(zip(lexicon.morphs, (-lexicon.costs).tolist()))
    scores = dict.fromkeys(sorted(set(lexicon.morphs.text())), _LETTER_SCORE) | scores
    scores = {
        piece: score for piece, score in scores.items() if piece.isprintable() and not {" ", WORD_START} & set(piece)
    }
    # Every word pays for its start mark once, so fusing the mark with a first morph moves no cut.
    tokens = engine.corpus.words.cut(engine.cuts)
    firsts = tokens.take(np.searchsorted(tokens.starts, engine.corpus.words.starts))
    return (
        scores
        | {WORD_START + morph: scores[morph] + _START_SCORE + _FUSION_BONUS for morph in firsts if morph in scores}
        | {WORD_START: _START_SCORE}
    )
